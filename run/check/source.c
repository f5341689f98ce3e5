#include "run/check/source.h"
#include "input/load.h"
#include "report/document.h"
#include "run/replay.h"

#include <libgen.h>
#include <string.h>
#include <unistd.h>

/* A report on a larger file names it by its hash alone. */
enum { MOST_JOBS_LISTED = 10000 };

void job_source_init(job_source *self) {
    *self = (job_source){0};
    tail_init(&self->tail);
    input_init(&self->reading.input);
}

void job_source_clear(job_source *self) {
    tail_clear(&self->tail);
    input_clear(&self->reading.input);
    claim_free(self->reading.stated);
    shape_clear(&given_jobs_shape, &self->given);
}

static bool take_file(job_source *self, const char *path, bool may_lack_predictions) {
    self->given.source = job_file_read(&self->reading, path, may_lack_predictions);
    if (!self->given.source)
        return false;
    const input *input = &self->reading.input;
    self->given.skipped = input->skipped;
    if (input->tail) {
        mpq_set(self->tail.start, input->tail + TAIL_START);
        mpq_set(self->tail.size, input->tail + TAIL_SIZE);
        mpz_set(self->tail.count, mpq_numref(input->tail + TAIL_COUNT));
    }
    bool is_witness = self->reading.is_report || input->tail;
    self->given.source->has_load = !is_witness || request_text(self->reading.request, "load");
    return true;
}

static bool has_no_file_options(request *request) {
    EACH (setting, &request->settings) {
        const option *option = setting->option;
        if (setting->values.count > 0 && option->key && text_starts_with(option->key, JOB_FILE_OPTIONS))
            return failure_set(&request->failure, "--%s is for a file; leave it out", option->name);
    }
    return true;
}

/* As in a file, predictions that the policy does not use are passed over. */
static bool take_callers_jobs(job_source *self, request *request) {
    instance view = *request->jobs;
    if (!request->claims->policy.predicts)
        view.predicted = false;
    instance_slice(&self->reading.input.instance, &view, 0, view.jobs);
    instance_sort(&self->reading.input.instance);
    return has_no_file_options(request);
}

static const given_jobs *given_in(const report *stored) {
    return stored->kind == KIND_AUDIT ? &stored->audit.given : &stored->check.given;
}

static bool is_readable(const char *path) { return access(path, R_OK) == 0; }

/* Where the user says, or where it was, or beside the report; NULL if it is in none of these. */
static char *locate(const replay *replay, const char *name) {
    if (replay->input)
        return text_copy(replay->input);
    if (text_equals(name, "-"))
        return NULL;
    if (is_readable(name))
        return text_copy(name);
    owned char *report_path = text_copy(replay->path);
    const char *slash = strrchr(name, '/');
    owned char *beside = memory_format("%s/%s", dirname(report_path), slash ? slash + 1 : name);
    return is_readable(beside) ? text_copy(beside) : NULL;
}

static void replace_text(char **text, const char *other) {
    free(*text);
    *text = text_copy(other);
}

/* The file must have its hash, before any work is done on it. */
static bool take_file_again(job_source *self, request *request, const job_file *stored,
                            bool may_lack_predictions) {
    failure *failure = &request->failure;
    owned char *path = locate(request->replay, stored->name);
    if (!path)
        return failure_set(failure, "its jobs are in \"%s\", which is not here; name that file with --input",
                           stored->name);
    if (!take_file(self, path, may_lack_predictions))
        return false;
    job_file *file = self->given.source;
    replace_text(&file->name, stored->name);
    replace_text(&file->note, stored->note);
    replay_trust(request, "source.name source.note");
    file->has_load = stored->has_load;
    return document_compare("source.hash", &text_shape, &stored->hash, &file->hash, failure);
}

static void take_report_at_its_word(job_source *self, request *request) {
    const report *report = request->stored;
    const given_jobs *stored = given_in(report);
    replay_trust(request, stored->instance ? "source skipped" : "source.name source.note");
    if (stored->instance)
        instance_copy(&self->reading.input.instance, stored->instance);
    if (report->kind != KIND_AUDIT && report->check.at_least && report->check.tail)
        tail_copy(&self->tail, report->check.tail);
    self->given.jobs = stored->jobs;
    if (!stored->source)
        return;
    self->given.skipped = stored->skipped;
    self->given.source = NEW(job_file);
    shape_copy(&job_file_shape, self->given.source, stored->source);
    self->given.source->has_prediction_column = request->claims->policy.predicts;
}

static bool take_stored(job_source *self, request *request, bool may_lack_predictions) {
    failure *failure = &request->failure;
    const replay *replay = request->replay;
    const given_jobs *stored = given_in(request->stored);
    if (!stored->instance && stored->source && stored->jobs <= MOST_JOBS_LISTED)
        return failure_mismatch(failure, "instance is null, though the jobs are few enough to be listed");
    if (replay->input && !stored->source)
        return failure_set(failure, "--input is for a report made from a job file; leave it out");
    if (!stored->instance && !stored->source)
        return failure_set(failure, "an instance is missing, or not a list of [release, size]");
    bool needs_file = !stored->instance && replay->depth != REPLAY_IMPLIED;
    if (replay->input || needs_file)
        return take_file_again(self, request, stored->source, may_lack_predictions);
    take_report_at_its_word(self, request);
    return true;
}

static bool take(job_source *self, request *request, bool may_lack_predictions) {
    if (request->replay)
        return take_stored(self, request, may_lack_predictions);
    if (request->jobs)
        return take_callers_jobs(self, request);
    return take_file(self, request_file(request, 0), may_lack_predictions);
}

static bool fit_to_model(request *request, instance *jobs, predictor *predict) {
    bool lacks_predictions = request->claims->policy.predicts && !jobs->predicted;
    if (lacks_predictions && predict && !predict(request, jobs))
        return false;
    if (claim_admits(request->claims, jobs, &request->failure))
        return true;
    if (request_file(request, 0))
        failure_prepend(&request->failure, "%s: ", request_file(request, 0));
    return false;
}

static void describe_jobs(given_jobs *given, const instance *jobs) {
    job_file *file = given->source;
    given->jobs = jobs->jobs;
    if (!file || jobs->jobs <= MOST_JOBS_LISTED)
        given->instance = instance_new_copy(jobs);
    if (!file || !file->has_load)
        return;
    SCOPED(mpq_t, load);
    rational_free(file->load);
    file->load = load_measure(load, jobs) ? rational_new(load) : NULL;
}

bool job_source_take(job_source *self, request *request, predictor *predict) {
    self->reading.request = request;
    if (request->claim_count > 0 && !job_file_check_options(request))
        return false;
    if (!take(self, request, predict != NULL))
        return false;
    instance *jobs = &self->reading.input.instance;
    if (jobs->jobs > 0) {
        if (!fit_to_model(request, jobs, predict))
            return false;
        describe_jobs(&self->given, jobs);
        self->jobs = jobs;
    }
    if (!request->replay)
        return true;
    const given_jobs *stored = given_in(request->stored);
    if (!document_compare("instance", &instance_shape, &stored->instance, &self->given.instance,
                          &request->failure))
        return false;
    replay_announce(request, 1);
    return true;
}

void job_source_report(job_source *self, given_jobs *given, bool keeps_jobs) {
    *given = self->given;
    self->given = (given_jobs){0};
    request *request = self->reading.request;
    if (!keeps_jobs || !request_text(request, "svg"))
        return;
    request->examined = NEW(instance);
    *request->examined = self->reading.input.instance;
    instance_init(&self->reading.input.instance);
}

/* Without a report to carry it, the difference in the claims may be why there is none. */
void job_source_give_up(const job_source *self) {
    const request *request = self->reading.request;
    if (request->replay || !arguments_text(request->given, "eps"))
        return;
    owned char *remark = job_file_remark(&self->reading);
    if (remark)
        request_note(request, "%s", remark);
}
