#include "run/check/job_file.h"
#include "input/load.h"
#include "report/claims.h"

bool job_file_check_options(request *request) {
    if (request_text(request, "prediction-column") && !request->claims->policy.predicts)
        return failure_set(&request->failure,
                           "--prediction-column is for a policy that uses predictions; leave "
                           "it out, or give one that does, such as sprpt");
    return true;
}

/* Prints the options that would give the stated claim, where that is not the request's. Returns whether the
 * request has a part of the model that the stated claim lacks. */
static bool print_differences(FILE *stream, const request *request, const claim *stated) {
    SCOPED(claim_text, own, theirs);
    claim_spell(&own, request->claims);
    claim_spell(&theirs, stated);
    bool lacks_model = false;
    EACH_OPTION (row, request->command->options) {
        size_t part = claim_part_named(row->key);
        if (part == CLAIM_PARTS || text_equals(claim_text_get(&own, part), claim_text_get(&theirs, part)))
            continue;
        const char *text = claim_text_get(&theirs, part);
        if (!text && row->sparse) {
            lacks_model = true;
        } else if (row->kind == OPTION_FLAG) {
            fprintf(stream, " --%s", row->name);
        } else {
            owned char *word = text_for_shell(text_or(text, "none"));
            fprintf(stream, " --%s %s", row->name, word);
        }
    }
    return lacks_model;
}

char *job_file_remark(const job_reading *self) {
    const request *request = self->request;
    if (request->replay || !self->stated)
        return NULL;
    text_stream text;
    bool lacks_model = print_differences(memory_stream(&text), request, self->stated);
    owned char *options = memory_text(&text);
    bool has_options = options[0] != '\0';
    bool adopted = !arguments_text(request->given, "eps");
    if (!has_options && !lacks_model)
        return text_copy(adopted ? "the model, policy and claim are the report's" : NULL);
    return memory_format("the report differs: it has%s%s%s%s", options,
                         has_options && lacks_model ? " and" : "", lacks_model ? " the paper's model" : "",
                         adopted ? "" : "; leave out --eps to take its model, policy and claim");
}

static bool adopt_claim(request *request, const claim_text *stated) {
    if (!stated) /* this asks for --eps */
        return request_adopt(request, &(claim_text){0});
    if (!request_adopt(request, stated) || !job_file_check_options(request))
        return failure_prefix(&request->failure, "with the claim that it states: ");
    return true;
}

static void keep_stated_claim(job_reading *self, const claim_text *stated) {
    SCOPED(claim, claim);
    self->is_report = true;
    if (claim_parse(&claim, stated, &(failure){0}))
        self->stated = claim_new_copy(&claim);
}

/* The claim says whether predictions are read, and a report may have to give the claim. */
static bool prepare(input_options *options, const claim_text *stated) {
    job_reading *self = options->context;
    request *request = self->request;
    if (request->claim_count == 0 && !adopt_claim(request, stated))
        return false;
    if (stated)
        keep_stated_claim(self, stated);
    const claim *claim = request->claims;
    options->predicts = claim->policy.predicts;
    options->least_error = claim->has_error ? claim->least_error : NULL;
    options->most_error = claim->most_error;
    return true;
}

static bool read_jobs(job_reading *self, const char *path, bool may_lack_predictions) {
    request *request = self->request;
    failure *failure = &request->failure;
    const char *load_text = request_text(request, "load");
    input_options options = {.release_column = request_text(request, "release-column"),
                             .size_column = request_text(request, "size-column"),
                             .prediction_column = request_text(request, "prediction-column"),
                             .start_column = request_text(request, "start-column"),
                             .end_column = request_text(request, "end-column"),
                             .gap_column = request_text(request, "gap-column"),
                             .size_scale = request_text(request, "size-scale"),
                             .max_jobs = request_text(request, "max-jobs"),
                             .max_bytes = request_text(request, "max-bytes"),
                             .skip_missing = request_flag(request, "skip-missing"),
                             .rescaled = load_text != NULL,
                             .may_lack_predictions = may_lack_predictions,
                             .prepare = prepare,
                             .context = self};
    if (!load_text)
        return input_read(&self->input, path, &options, failure);
    if (options.size_scale)
        return failure_set(failure, "--load and --size-scale both scale the sizes; keep one");
    SCOPED(mpq_t, load);
    if (!load_parse(load, load_text, failure))
        return false;
    if (!input_read(&self->input, path, &options, failure))
        return false;
    return load_set(&self->input.instance, load, failure);
}

static char *join_notes(const char *first, const char *second) {
    if (first && second)
        return memory_format("%s; %s", first, second);
    return text_copy(text_or(first, second));
}

job_file *job_file_read(job_reading *self, const char *path, bool may_lack_predictions) {
    if (!read_jobs(self, path, may_lack_predictions))
        return NULL;
    const input *input = &self->input;
    owned char *remark = job_file_remark(self);
    job_file *file = NEW(job_file);
    file->name = text_copy(path);
    file->format = text_copy(input->format);
    file->hash = text_copy(input->hash);
    file->release_column = text_copy(input->release_column);
    file->size_column = text_copy(input->size_column);
    file->note = join_notes(remark, input->note);
    settings_copy(&file->options, &self->request->settings);
    file->has_prediction_column = self->request->claims->policy.predicts;
    file->prediction_column = text_copy(input->prediction_column);
    return file;
}
