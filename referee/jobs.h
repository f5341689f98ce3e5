/* An instance, as files hold it: a list of [release, size], in any order. If the policy uses predictions,
 * each job is [release, size, prediction]. */
#pragma once
#include "referee/model.h"
#include "referee/place.h"

typedef struct {
    mpq_t release, size, prediction;
    size_t row; /* It is the job's position in the file, which breaks ties. */
} listed_job;

/* The jobs are in order of release, and then of row. */
typedef struct {
    listed_job *at;
    size_t count;
} sorted_jobs;

void sorted_jobs_init(sorted_jobs *self);
void sorted_jobs_clear(sorted_jobs *self);

/* Fills a fresh list. There must be at least one job, and each must be one that the claim's model admits.
 * Returns whether the file is still free of objections. */
bool sorted_jobs_read(sorted_jobs *self, const claim *claim, json_place instance);

mpq_srcptr sorted_jobs_last_release(const sorted_jobs *self);
