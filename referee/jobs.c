/* Reads an instance, and checks that the model admits it. */
#include "referee/jobs.h"

void sorted_jobs_init(sorted_jobs *self) { *self = (sorted_jobs){0}; }

void sorted_jobs_clear(sorted_jobs *self) {
    for (size_t j = 0; j < self->count; j++)
        mpq_clears(self->at[j].release, self->at[j].size, self->at[j].prediction, NULL);
    free(self->at);
}

/* The size must be above 0. */
static bool is_within_error(const listed_job *job, const claim *claim) {
    SCOPED(mpq_t, error);
    mpq_div(error, job->prediction, job->size);
    return mpq_cmp(claim->least_error, error) <= 0 && mpq_cmp(error, claim->most_error) <= 0;
}

static bool is_of_model(const listed_job *job, const claim *claim) {
    if (mpq_sgn(job->release) < 0)
        return false;
    if (mpq_sgn(job->size) <= 0)
        return false;
    if (claim->batch && mpq_sgn(job->release) != 0)
        return false;
    if (claim->policy.predicts && mpq_sgn(job->prediction) <= 0)
        return false;
    return !claim->has_error || is_within_error(job, claim);
}

static void read_job(listed_job *job, const claim *claim, json_place row) {
    size_t expected_length = claim->policy.predicts ? 3 : 2;
    if (place_length(row) != expected_length)
        place_refuse(row, "the job is not of this model, as it has too many numbers or too few");
    place_number(job->release, place_item(row, 0));
    place_number(job->size, place_item(row, 1));
    if (claim->policy.predicts)
        place_number(job->prediction, place_item(row, 2));
    if (!is_of_model(job, claim))
        place_refuse(row, "the job is not of this model");
}

static int compare_jobs(const void *left, const void *right) {
    const listed_job *a = left;
    const listed_job *b = right;
    if (!mpq_equal(a->release, b->release))
        return mpq_cmp(a->release, b->release);
    if (a->row == b->row)
        return 0;
    return a->row < b->row ? -1 : 1;
}

bool sorted_jobs_read(sorted_jobs *self, const claim *claim, json_place instance) {
    self->count = place_length(instance);
    if (self->count == 0)
        place_refuse(instance, "there are no jobs");
    self->at = memory_new(self->count, sizeof(listed_job));
    for (size_t row = 0; row < self->count; row++) {
        listed_job *job = &self->at[row];
        mpq_inits(job->release, job->size, job->prediction, NULL);
        job->row = row;
        read_job(job, claim, place_item(instance, row));
    }
    qsort(self->at, self->count, sizeof(listed_job), compare_jobs);
    return !place_has_failed(instance);
}

mpq_srcptr sorted_jobs_last_release(const sorted_jobs *self) { return self->at[self->count - 1].release; }
