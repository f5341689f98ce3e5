/* Builds instances, and reads their values. One that starts narrow becomes wide when a value needs that. */
#include "sim/instance.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(long) == sizeof(int64_t), "ticks pass through GMP as long");

void instance_init(instance *self) {
    *self = (instance){0};
    mpz_init_set_ui(self->scale, 1);
}

static void free_wide_values(instance *instance) {
    for (int which = 0; which < instance_values(instance); which++) {
        for (size_t j = 0; j < instance->jobs; j++)
            mpz_clear(instance->wide_values[which] + j);
        free(instance->wide_values[which]);
        instance->wide_values[which] = NULL;
    }
}

void instance_reset(instance *instance) {
    if (instance->wide)
        free_wide_values(instance);
    free(instance->row);
    instance->row = NULL;
    instance->jobs = 0;
    instance->wide = false;
    instance->predicted = false;
    mpz_set_ui(instance->scale, 1);
}

void instance_clear(instance *instance) {
    instance_reset(instance);
    for (int which = 0; which < JOB_VALUES; which++)
        free(instance->narrow[which]);
    mpz_clear(instance->scale);
}

/* The room for predictions, once made, keeps up with the rest. */
void instance_reserve(instance *instance, size_t jobs) {
    if (jobs <= instance->capacity && (instance->prediction != NULL || !instance->predicted))
        return;
    instance->release = memory_reserve(instance->release, &instance->capacity, jobs, sizeof(int64_t));
    instance->size = memory_resize(instance->size, instance->capacity, sizeof(int64_t));
    if (instance->prediction != NULL || instance->predicted)
        instance->prediction = memory_resize(instance->prediction, instance->capacity, sizeof(int64_t));
    if (!instance->wide)
        return;
    for (int which = 0; which < instance_values(instance); which++)
        instance->wide_values[which] =
            memory_resize(instance->wide_values[which], instance->capacity, sizeof(mpz_t));
}

static void widen_value(instance *instance, int which) {
    instance->wide_values[which] =
        memory_resize(instance->wide_values[which], instance->capacity, sizeof(mpz_t));
    for (size_t j = 0; j < instance->jobs; j++)
        mpz_init_set_si(instance->wide_values[which] + j, instance->narrow[which][j]);
}

static void widen(instance *instance) {
    if (instance->wide)
        return;
    for (int which = 0; which < instance_values(instance); which++)
        widen_value(instance, which);
    instance->wide = true;
}

void instance_add_ticks(instance *instance, int64_t release, int64_t size) {
    instance_reserve(instance, instance->jobs + 1);
    size_t job = instance->jobs++;
    const int64_t values[JOB_VALUES] = {release, size, 0};
    for (int which = 0; which < instance_values(instance); which++) {
        if (instance->wide)
            mpz_init_set_si(instance->wide_values[which] + job, values[which]);
        else
            instance->narrow[which][job] = values[which];
    }
}

void instance_add_wide_ticks(instance *instance, mpz_srcptr release, mpz_srcptr size) {
    if (mpz_fits_slong_p(release) && mpz_fits_slong_p(size)) {
        instance_add_ticks(instance, mpz_get_si(release), mpz_get_si(size));
        return;
    }
    widen(instance);
    instance_add_ticks(instance, 0, 0);
    mpz_set(instance->wide_release + instance->jobs - 1, release);
    mpz_set(instance->wide_size + instance->jobs - 1, size);
}

void instance_predict_ticks(instance *instance, size_t job, mpz_srcptr prediction) {
    assert(job < instance->jobs);
    if (!instance->predicted) {
        instance->predicted = true;
        instance_reserve(instance, instance->jobs);
        memset(instance->prediction, 0, instance->jobs * sizeof *instance->prediction);
        if (instance->wide)
            widen_value(instance, JOB_PREDICTION);
    }
    if (!mpz_fits_slong_p(prediction))
        widen(instance);
    if (instance->wide)
        mpz_set(instance->wide_prediction + job, prediction);
    else
        instance->prediction[job] = mpz_get_si(prediction);
}

static bool stays_narrow(const instance *instance, size_t first, size_t end, mpz_srcptr factor) {
    if (instance->wide || !mpz_fits_slong_p(factor))
        return false;
    int64_t largest = INT64_MAX / mpz_get_si(factor);
    for (int which = 0; which < instance_values(instance); which++) {
        for (size_t j = first; j < end; j++)
            if (instance->narrow[which][j] > largest || instance->narrow[which][j] < -largest)
                return false;
    }
    return true;
}

void instance_multiply(instance *instance, size_t first, size_t end, mpz_srcptr factor) {
    assert(first <= end && end <= instance->jobs && mpz_sgn(factor) > 0);
    if (first < end && !stays_narrow(instance, first, end, factor))
        widen(instance);
    for (int which = 0; which < instance_values(instance); which++) {
        for (size_t j = first; j < end; j++) {
            if (instance->wide)
                mpz_mul(instance->wide_values[which] + j, instance->wide_values[which] + j, factor);
            else
                instance->narrow[which][j] *= mpz_get_si(factor);
        }
    }
}

void instance_refine(instance *instance, mpz_srcptr factor) {
    instance_multiply(instance, 0, instance->jobs, factor);
    mpz_mul(instance->scale, instance->scale, factor);
}

static bool span_fits_narrow(const instance *instance) {
    int64_t span;
    return !__builtin_sub_overflow(instance->release[instance->jobs - 1], instance->release[0], &span);
}

void instance_start_at_zero(instance *instance) {
    if (instance->jobs > 0 && !instance->wide && !span_fits_narrow(instance))
        widen(instance);
    /* The first job is shifted last, since all are shifted by its release. */
    for (size_t left = instance->jobs; left > 0; left--) {
        size_t j = left - 1;
        if (instance->wide)
            mpz_sub(instance->wide_release + j, instance->wide_release + j, instance->wide_release);
        else
            instance->release[j] -= instance->release[0];
    }
}

void time_to_ticks(mpz_ptr ticks, mpq_srcptr time, mpz_srcptr scale) {
    mpz_divexact(ticks, scale, mpq_denref(time));
    mpz_mul(ticks, ticks, mpq_numref(time));
}

void time_from_ticks(mpq_ptr time, mpz_srcptr ticks, mpz_srcptr scale) {
    assert(mpz_sgn(scale) > 0);
    mpq_set_num(time, ticks);
    mpq_set_den(time, scale);
    mpq_canonicalize(time);
}

/* Refines the ticks, if need be, so that a time with this denominator is a whole number of them. */
static void allow_denominator(instance *instance, mpz_srcptr denominator) {
    if (mpz_divisible_p(instance->scale, denominator))
        return;
    SCOPED(mpz_t, factor);
    mpz_gcd(factor, instance->scale, denominator);
    mpz_divexact(factor, denominator, factor);
    instance_refine(instance, factor);
}

void instance_add(instance *instance, mpq_srcptr release, mpq_srcptr size) {
    SCOPED(mpz_t, denominator, release_ticks, size_ticks);
    mpz_lcm(denominator, mpq_denref(release), mpq_denref(size));
    allow_denominator(instance, denominator);
    time_to_ticks(release_ticks, release, instance->scale);
    time_to_ticks(size_ticks, size, instance->scale);
    instance_add_wide_ticks(instance, release_ticks, size_ticks);
}

void instance_predict(instance *instance, size_t job, mpq_srcptr prediction) {
    allow_denominator(instance, mpq_denref(prediction));
    SCOPED(mpz_t, ticks);
    time_to_ticks(ticks, prediction, instance->scale);
    instance_predict_ticks(instance, job, ticks);
}

/* Gives the last job of `to` the prediction of a job of `from`. */
static void copy_prediction(instance *to, const instance *from, size_t job) {
    size_t last = to->jobs - 1;
    if (from->wide)
        instance_predict_ticks(to, last, from->wide_prediction + job);
    else if (to->wide)
        mpz_set_si(to->wide_prediction + last, from->prediction[job]);
    else
        to->prediction[last] = from->prediction[job];
}

void instance_add_job_of(instance *to, const instance *from, size_t job) {
    if (to->jobs == 0 && from->predicted)
        to->predicted = true;
    assert(to->predicted == from->predicted);
    if (from->wide)
        instance_add_wide_ticks(to, from->wide_release + job, from->wide_size + job);
    else
        instance_add_ticks(to, from->release[job], from->size[job]);
    if (from->predicted)
        copy_prediction(to, from, job);
}

void instance_slice(instance *part, const instance *source, size_t first, size_t end) {
    assert(part != source && first <= end && end <= source->jobs);
    instance_reset(part);
    instance_reserve(part, end - first);
    mpz_set(part->scale, source->scale);
    for (size_t j = first; j < end; j++)
        instance_add_job_of(part, source, j);
}

void instance_ticks(mpz_ptr ticks, const instance *instance, size_t job, int which) {
    assert(which < instance_values(instance));
    if (instance->wide)
        mpz_set(ticks, instance->wide_values[which] + job);
    else
        mpz_set_si(ticks, instance->narrow[which][job]);
}

void instance_value(mpq_ptr value, const instance *instance, size_t job, int which) {
    instance_ticks(mpq_numref(value), instance, job, which);
    mpz_set(mpq_denref(value), instance->scale);
    mpq_canonicalize(value);
}

mpq_ptr instance_list_releases(const instance *instance) {
    mpq_ptr releases = exact_array_new(instance->jobs);
    for (size_t j = 0; j < instance->jobs; j++)
        instance_release(releases + j, instance, j);
    return releases;
}

size_t instance_released_by(const instance *instance, mpq_srcptr time) {
    SCOPED(mpq_t, release);
    size_t low = 0;
    size_t high = instance->jobs;
    while (low < high) {
        size_t middle = (low + high) / 2;
        instance_release(release, instance, middle);
        if (mpq_cmp(release, time) <= 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

size_t instance_period_end(const instance *instance, size_t first) {
    assert(first < instance->jobs);
    SCOPED(mpz_t, busy_until, ticks);
    instance_release_ticks(busy_until, instance, first);
    for (size_t job = first; job + 1 < instance->jobs; job++) {
        instance_size_ticks(ticks, instance, job);
        mpz_add(busy_until, busy_until, ticks);
        instance_release_ticks(ticks, instance, job + 1);
        if (mpz_cmp(ticks, busy_until) >= 0)
            return job + 1;
    }
    return instance->jobs;
}
