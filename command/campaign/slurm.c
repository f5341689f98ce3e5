#include "command/campaign/slurm.h"
#include "command/deliver.h"
#include "draw/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

enum { MOST_SILENT_SECONDS = 600, MOST_SECONDS_BETWEEN_LOOKS = 30 };

/* What a shell command prints; or NULL, with that as the failure. */
static char *ask(const char *command, failure *failure) {
    owned char *both = memory_format("{ %s; } 2>&1 </dev/null", command);
    FILE *pipe = popen(both, "re"); /* NOLINT(cert-env33-c): each word is quoted */
    text_stream text;
    memory_stream(&text);
    for (int byte; pipe && (byte = fgetc(pipe)) != EOF;)
        fputc(byte, text.stream);
    bool answered = pipe && !pclose(pipe);
    char *answer = memory_text(&text);
    while (text.length && answer[text.length - 1] == '\n')
        answer[--text.length] = 0;
    if (answered)
        return answer;
    failure_format(failure, "%s", *answer ? answer : "no answer");
    free(answer);
    return NULL;
}

/* A client of the library is not the program, which the nodes need. */
static char *find_program(failure *failure) {
    char *own = realpath("/proc/self/exe", NULL);
    if (own && !strcmp(strrchr(own, '/'), "/slfcheck"))
        return own;
    free(own);
    owned char *found = ask("command -v \"${SLFCHECK:-slfcheck}\"", failure);
    char *program = found ? realpath(found, NULL) : NULL;
    if (!program)
        failure_format(failure, "--slurm needs the program slfcheck; put it on the PATH, or set SLFCHECK");
    return program;
}

bool slurm_check(failure *failure) {
    owned char *sbatch = ask("command -v sbatch", failure), *program = sbatch ? find_program(failure) : NULL;
    return sbatch
               ? program != NULL
               : failure_set(failure, "--slurm needs sbatch; install slurm-client, or leave the option out");
}

/* Returns ID or ID;CLUSTER, from the last line: warnings come before it. */
static char *submit(const night *self, const char *stage, const char *options, failure *failure) {
    owned char *found = find_program(failure);
    if (!found)
        return NULL;
    owned char *program = text_for_shell(found), *dir = text_for_shell(self->dir),
               *path = text_for_shell(self->path);
    owned char *line =
        memory_format("exec %s campaign --dir %s --night %s --stage %s", program, dir, path, stage);
    owned char *script = text_for_shell(line);
    owned char *command =
        memory_format("sbatch --parsable --requeue --open-mode append --chdir %s --cpus-per-task %d "
                      "--time \"${SBATCH_TIMELIMIT:-%" PRIu64 "}\" %s --wrap %s",
                      path, request_text(&self->plan, "threads") ? self->plan.threads : 1,
                      request_count(&self->plan, "seconds") / 40000 + 30, options, script);
    owned char *answer = ask(command, failure);
    const char *last = answer && strrchr(answer, '\n') ? strrchr(answer, '\n') + 1 : answer;
    if (last && isdigit((unsigned char)*last))
        return memory_format("%s", last);
    if (last)
        failure_format(failure, "%s", answer);
    failure_prepend(failure, "sbatch refused the %s; mend that, and add --resume: ",
                    strcmp(stage, "task") ? "merge job" : "tasks");
    return NULL;
}

static bool note_jobs(const night *self, const char *array, const char *merge, failure *failure) {
    owned char *path = memory_format("%s/slurm-jobs", self->dir),
               *text = memory_format("%s\n%s%s", array, merge ?: "", merge ? "\n" : "");
    return file_write_atomically(path, text, strlen(text), failure);
}

static int id_length(const char *job) { return (int)strspn(job, "0123456789"); }

/* The option for the cluster that sbatch chose, or nothing. */
static char *cluster_of(const char *job) {
    const char *name = job + id_length(job);
    owned char *plain = *name == ';' ? memory_format("%.*s", (int)strcspn(name + 1, "\n"), name + 1) : NULL;
    owned char *quoted = plain ? text_for_shell(plain) : NULL;
    return memory_format("%s%s", quoted ? " --clusters " : "", quoted ?: "");
}

bool slurm_submit(const night *self, failure *failure) {
    owned char *tasks =
        memory_format("--job-name slfcheck --array 0-%zu --output parts/task-%%a.log", self->tasks - 1);
    owned char *array = submit(self, "task", tasks, failure);
    if (!array || !note_jobs(self, array, NULL, failure))
        return false;
    owned char *cluster = cluster_of(array),
               *last =
                   memory_format("--job-name slfcheck-merge --dependency afterany:%.*s --output merge.log%s",
                                 id_length(array), array, cluster);
    owned char *merge = submit(self, "merge", last, failure);
    if (!merge || !note_jobs(self, array, merge, failure))
        return false;
    owned char *words =
        memory_format("Submitted the array %.*s and the merge job %.*s; the result will be in %s/merge.log",
                      id_length(array), array, id_length(merge), merge, self->path);
    request *caller = self->caller;
    if (caller->output && !request_flag(caller, "json"))
        say(caller->output, "%s\n", words), deliver_output(caller);
    else
        request_note(caller, "%s", words);
    return true;
}

bool slurm_is_busy(bool *busy, const char *dir, failure *failure) {
    owned char *path = memory_format("%s/slurm-jobs", dir);
    char jobs[2][256] = {"", ""};
    FILE *file = fopen(path, "re");
    for (size_t i = 0; file && i < COUNT(jobs) && fgets(jobs[i], sizeof jobs[i], file);)
        i++;
    if (file)
        fclose(file);
    *busy = false;
    if (!id_length(*jobs))
        return true;
    /* Without --all, squeue leaves out hidden partitions; and the user's own variables may filter it. */
    owned char *cluster = cluster_of(*jobs),
               *command =
                   memory_format("unset $(env | sed -n 's/^\\(SQUEUE_[A-Z_]*\\)=.*/\\1/p') SQUEUE_; "
                                 "squeue --all --name slfcheck,slfcheck-merge --noheader --format %%F%s",
                                 cluster),
               *queued = ask(command, failure);
    if (!queued)
        return failure_prefix(
            failure, "cannot ask Slurm about the jobs in %s; try later, or remove that file: ", path);
    owned char *lines = memory_format("\n%s\n", queued);
    for (size_t i = 0; i < COUNT(jobs) && id_length(jobs[i]); i++) {
        owned char *line = memory_format("\n%.*s\n", id_length(jobs[i]), jobs[i]);
        *busy |= strstr(lines, line) != NULL;
    }
    if (!*busy)
        unlink(path);
    return true;
}

bool slurm_wait(const night *self, failure *failure) {
    const monitor *monitor = self->caller->monitor;
    double started = monitor_seconds(), heard = started;
    for (bool busy; !monitor_stopped(monitor);) {
        double now = monitor_seconds(), pause = 1 + (now - started) / 30;
        if (slurm_is_busy(&busy, self->dir, failure)) {
            if (!busy)
                return true;
            heard = now;
        } else if (now - heard > MOST_SILENT_SECONDS) {
            return false;
        }
        while (!monitor_stopped(monitor) && monitor_seconds() - now < pause &&
               monitor_seconds() - now < MOST_SECONDS_BETWEEN_LOOKS)
            usleep(100000);
    }
    failure_format_as(failure, VERDICT_INTERRUPTED, "stopped waiting; the jobs go on, and scancel ends them");
    return false;
}
