/* Submits a night with sbatch, and follows it with squeue. A job is named as sbatch names it: ID or
 * ID;CLUSTER. */
#include "campaign/slurm.h"
#include "campaign/shell.h"
#include "draw/say.h"
#include "run/deliver.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

enum {
    SPARE_MINUTES = 30,
    MILLISECONDS_IN_A_MINUTE = 60000,
    JOBS_OF_A_NIGHT = 2,
    LONGEST_JOB_NAME = 256,
    MOST_SILENT_SECONDS = 600,
    MOST_SECONDS_BETWEEN_LOOKS = 30,
    SECONDS_WAITED_FOR_A_LONGER_PAUSE = 30,
    MICROSECONDS_IN_A_NAP = 100000,
};

/* A client of the library is not the program, which the nodes need. */
static char *find_program(failure *failure) {
    owned char *own = realpath("/proc/self/exe", NULL);
    if (own && text_equals(strrchr(own, '/'), "/slfcheck"))
        return text_copy(own);
    owned char *found = shell_ask("command -v \"${SLFCHECK:-slfcheck}\"", failure);
    char *program = found ? realpath(found, NULL) : NULL;
    if (!program)
        failure_format(failure, "--slurm needs the program slfcheck; put it on the PATH, or set SLFCHECK");
    return program;
}

bool slurm_check(failure *failure) {
    owned char *sbatch = shell_ask("command -v sbatch", failure);
    if (!sbatch)
        return failure_set(failure, "--slurm needs sbatch; install slurm-client, or leave the option out");
    owned char *program = find_program(failure);
    return program != NULL;
}

static int id_length(const char *job) { return (int)strspn(job, "0123456789"); }

/* The option for the cluster that sbatch chose, or nothing. */
static char *cluster_option(const char *job) {
    const char *after_id = job + id_length(job);
    if (*after_id != ';')
        return text_copy("");
    owned char *cluster = text_for_shell(after_id + 1);
    return memory_format(" --clusters %s", cluster);
}

/* One and a half times the night's budget, and some more for what comes on top of it. */
static uint64_t minutes_allowed(const night *night) {
    uint64_t milliseconds = request_count(&night->plan, "seconds");
    return milliseconds * 3 / 2 / MILLISECONDS_IN_A_MINUTE + SPARE_MINUTES;
}

static char *sbatch_command(const night *night, const char *program, const char *stage, const char *options) {
    owned char *quoted_program = text_for_shell(program);
    owned char *dir = text_for_shell(night->dir);
    owned char *path = text_for_shell(night->path);
    owned char *line =
        memory_format("exec %s campaign --dir %s --night %s --stage %s", quoted_program, dir, path, stage);
    owned char *script = text_for_shell(line);
    int cores = request_text(&night->plan, "threads") ? night->plan.threads : 1;
    return memory_format("sbatch --parsable --requeue --open-mode append --chdir %s --cpus-per-task %d "
                         "--time \"${SBATCH_TIMELIMIT:-%" PRIu64 "}\" %s --wrap %s",
                         path, cores, minutes_allowed(night), options, script);
}

/* The job is on the last line of the answer, since warnings come before it. NULL if there is none. */
static char *run_sbatch(const char *command, failure *failure) {
    owned char *answer = shell_ask(command, failure);
    if (!answer)
        return NULL;
    const char *line_break = strrchr(answer, '\n');
    const char *last_line = line_break ? line_break + 1 : answer;
    if (id_length(last_line) > 0)
        return text_copy(last_line);
    failure_format(failure, "%s", answer);
    return NULL;
}

/* `noun` names the job to the user. */
static char *submit(const night *night, const char *stage, const char *noun, const char *options,
                    failure *failure) {
    owned char *program = find_program(failure);
    if (!program)
        return NULL;
    owned char *command = sbatch_command(night, program, stage, options);
    char *job = run_sbatch(command, failure);
    if (!job)
        failure_prepend(failure, "sbatch refused the %s; mend that, and add --resume: ", noun);
    return job;
}

static char *submit_array(const night *night, failure *failure) {
    owned char *options =
        memory_format("--job-name slfcheck --array 0-%zu --output parts/task-%%a.log", night->tasks - 1);
    return submit(night, "task", "tasks", options, failure);
}

static char *submit_merge(const night *night, const char *array, failure *failure) {
    owned char *cluster = cluster_option(array);
    owned char *options =
        memory_format("--job-name slfcheck-merge --dependency afterany:%.*s --output merge.log%s",
                      id_length(array), array, cluster);
    return submit(night, "merge", "merge job", options, failure);
}

static char *path_of_jobs(const char *dir) { return memory_format("%s/slurm-jobs", dir); }

/* `merge` is NULL until that job has been submitted. */
static bool save_jobs(const night *night, const char *array, const char *merge, failure *failure) {
    owned char *path = path_of_jobs(night->dir);
    owned char *text = merge ? memory_format("%s\n%s\n", array, merge) : memory_format("%s\n", array);
    return file_write_atomically(path, text, strlen(text), failure);
}

static void tell_of_jobs(const night *night, const char *array, const char *merge) {
    owned char *words =
        memory_format("Submitted the array %.*s and the merge job %.*s; the result will be in %s/merge.log",
                      id_length(array), array, id_length(merge), merge, night->path);
    request *caller = night->caller;
    if (!caller->output || request_flag(caller, "json")) {
        request_note(caller, "%s", words);
        return;
    }
    say(caller->output, "%s\n", words);
    deliver_output(caller);
}

bool slurm_submit(const night *night, failure *failure) {
    owned char *array = submit_array(night, failure);
    if (!array)
        return false;
    if (!save_jobs(night, array, NULL, failure))
        return false;
    owned char *merge = submit_merge(night, array, failure);
    if (!merge)
        return false;
    if (!save_jobs(night, array, merge, failure))
        return false;
    tell_of_jobs(night, array, merge);
    return true;
}

static void load_jobs(text_list *jobs, const char *path) {
    FILE *file = fopen(path, "re");
    if (!file)
        return;
    char line[LONGEST_JOB_NAME];
    while (jobs->count < JOBS_OF_A_NIGHT && fgets(line, sizeof line, file) && id_length(line) > 0) {
        line[strcspn(line, "\n")] = '\0';
        text_list_add(jobs, line);
    }
    fclose(file);
}

/* The numbers of all campaigns' jobs on the cluster of this job, one on a line. Without --all, squeue leaves
 * out hidden partitions; and the user's own variables may filter it. */
static char *read_queue(const char *job, failure *failure) {
    owned char *cluster = cluster_option(job);
    owned char *command =
        memory_format("unset $(env | sed -n 's/^\\(SQUEUE_[A-Z_]*\\)=.*/\\1/p') SQUEUE_; "
                      "squeue --all --name slfcheck,slfcheck-merge --noheader --format %%F%s",
                      cluster);
    return shell_ask(command, failure);
}

static bool is_queued(const char *job, const char *queue) {
    owned char *lines = memory_format("\n%s\n", queue);
    owned char *line = memory_format("\n%.*s\n", id_length(job), job);
    return strstr(lines, line) != NULL;
}

slurm_state slurm_ask(const char *dir, failure *failure) {
    owned char *path = path_of_jobs(dir);
    SCOPED(text_list, jobs);
    load_jobs(&jobs, path);
    if (jobs.count == 0)
        return SLURM_IDLE;
    owned char *queue = read_queue(jobs.items[0], failure);
    if (!queue) {
        failure_prepend(failure,
                        "cannot ask Slurm about the jobs in %s; try later, or remove that file: ", path);
        return SLURM_SILENT;
    }
    EACH (job, &jobs)
        if (is_queued(*job, queue))
            return SLURM_BUSY;
    unlink(path);
    return SLURM_IDLE;
}

/* The longer the jobs take, the less often Slurm is asked. */
static double pause_after(double seconds_waited) {
    return fmin(1 + seconds_waited / SECONDS_WAITED_FOR_A_LONGER_PAUSE, MOST_SECONDS_BETWEEN_LOOKS);
}

static void sleep_until(double time, const night *night) {
    while (!night_is_stopped(night) && monitor_seconds() < time)
        usleep(MICROSECONDS_IN_A_NAP);
}

bool slurm_wait(const night *night, failure *failure) {
    double started = monitor_seconds();
    double last_answer = started;
    while (!night_is_stopped(night)) {
        double now = monitor_seconds();
        slurm_state state = slurm_ask(night->dir, failure);
        if (state == SLURM_IDLE)
            return true;
        if (state == SLURM_BUSY)
            last_answer = now;
        if (now - last_answer > MOST_SILENT_SECONDS)
            return false;
        sleep_until(now + pause_after(now - started), night);
    }
    failure_format_as(failure, VERDICT_INTERRUPTED, "stopped waiting; the jobs go on, and scancel ends them");
    return false;
}
