/* Jobs, each a release time >= 0 and a size > 0, held as whole numbers of ticks.
 * Engines take a sorted instance, where a lower index means an earlier release, then an earlier row. */
#pragma once
#include "base/exact.h"

#include <assert.h>

enum { JOB_RELEASE, JOB_SIZE, JOB_PREDICTION, JOB_VALUES };

typedef struct {
    size_t jobs, capacity;
    mpz_t scale;    /* The ticks in one unit of time. */
    bool wide;      /* Some value needs more than 63 bits. Otherwise the instance is narrow. */
    bool predicted; /* Each job has a prediction of its size, above 0. */
    union {         /* The values in ticks, if it is narrow. */
        struct {
            int64_t *release, *size, *prediction;
        };
        int64_t *narrow[JOB_VALUES];
    };
    union { /* The same, if it is wide. */
        struct {
            mpz_ptr wide_release, wide_size, wide_prediction;
        };
        mpz_ptr wide_values[JOB_VALUES];
    };
    uint32_t *row; /* Where each job stood before sorting. It is NULL if none moved. */
} instance;

void instance_init(instance *self);
void instance_clear(instance *instance);

/* Leaves no jobs, no predictions, and a scale of 1. */
void instance_reset(instance *instance);

/* Makes room for `jobs`, for callers that fill the values themselves, and have set `predicted`. */
void instance_reserve(instance *instance, size_t jobs);

/* Appends a row, and refines the ticks if it needs that. Call `instance_sort` once, after the last. */
void instance_add(instance *instance, mpq_srcptr release, mpq_srcptr size);
void instance_add_ticks(instance *instance, int64_t release, int64_t size);
void instance_add_wide_ticks(instance *instance, mpz_srcptr release, mpz_srcptr size);

/* Sets one job's prediction, before sorting. The caller gives one to each. */
void instance_predict(instance *instance, size_t job, mpq_srcptr prediction);
void instance_predict_ticks(instance *instance, size_t job, mpz_srcptr prediction);

/* Appends a job of another instance that has the same scale. */
void instance_add_job_of(instance *to, const instance *from, size_t job);

/* Splits each tick into `factor` ticks. No time changes. */
void instance_refine(instance *instance, mpz_srcptr factor);

/* Multiplies all values of the jobs from `first` to before `end`. The scale stays. */
void instance_multiply(instance *instance, size_t first, size_t end, mpz_srcptr factor);

void instance_sort(instance *instance);

/* Shifts the releases of a sorted instance so that the first is 0. Until then they may be negative. */
void instance_start_at_zero(instance *instance);

/* `part` becomes the jobs from `first` to before `end`, with rows in that order. */
void instance_slice(instance *part, const instance *source, size_t first, size_t end);

/* How many values each job has: those before JOB_PREDICTION, or all. */
static inline int instance_values(const instance *instance) {
    return instance->predicted ? JOB_VALUES : JOB_PREDICTION;
}

void instance_value(mpq_ptr value, const instance *instance, size_t job, int which);
void instance_ticks(mpz_ptr ticks, const instance *instance, size_t job, int which);
#define instance_release(value, instance, job) instance_value(value, instance, job, JOB_RELEASE)
#define instance_size(value, instance, job) instance_value(value, instance, job, JOB_SIZE)
#define instance_prediction(value, instance, job) instance_value(value, instance, job, JOB_PREDICTION)
#define instance_release_ticks(ticks, instance, job) instance_ticks(ticks, instance, job, JOB_RELEASE)
#define instance_size_ticks(ticks, instance, job) instance_ticks(ticks, instance, job, JOB_SIZE)

/* These convert with `scale` ticks in one unit. A time that becomes ticks must be a whole number of them. */
void time_to_ticks(mpz_ptr ticks, mpq_srcptr time, mpz_srcptr scale);
void time_from_ticks(mpq_ptr time, mpz_srcptr ticks, mpz_srcptr scale);

static inline size_t instance_row(const instance *instance, size_t job) {
    return instance->row != NULL ? instance->row[job] : job;
}

/* All releases, as rationals. The caller frees them with `exact_array_free`. */
mpq_ptr instance_list_releases(const instance *instance);

/* How many jobs of a sorted instance are released at or before `time`. */
size_t instance_released_by(const instance *instance, mpq_srcptr time);

/* The first job after the busy period that `first` opens. A period ends when all earlier work is done,
 * even if a job arrives at that instant. */
size_t instance_period_end(const instance *instance, size_t first);
