#include "sim/instance.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(long) == sizeof(int64_t), "ticks pass through GMP as long");

void instance_init(instance *self) {
    *self = (instance){0};
    mpz_init_set_ui(self->scale, 1);
}

#define EACH_VALUE(instance) for (int which = 0; which < instance_values(instance); which++)

void instance_reset(instance *instance) {
    for (int which = 0; instance->wide && which < instance_values(instance); which++) {
        for (size_t j = 0; j < instance->jobs; j++)
            mpz_clear(instance->wide_values[which] + j);
        free(instance->wide_values[which]);
        instance->wide_values[which] = NULL;
    }
    free(instance->row);
    instance->row = NULL;
    instance->jobs = 0;
    instance->wide = instance->predicted = false;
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
    if (jobs <= instance->capacity && (instance->prediction || !instance->predicted))
        return;
    instance->release = memory_reserve(instance->release, &instance->capacity, jobs, sizeof(int64_t));
    instance->size = memory_resize(instance->size, instance->capacity, sizeof(int64_t));
    if (instance->prediction || instance->predicted)
        instance->prediction = memory_resize(instance->prediction, instance->capacity, sizeof(int64_t));
    for (int which = 0; instance->wide && which < instance_values(instance); which++)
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
    for (int which = 0; !instance->wide && which < instance_values(instance); which++)
        widen_value(instance, which);
    instance->wide = true;
}

void instance_add_ticks(instance *instance, int64_t release, int64_t size) {
    instance_reserve(instance, instance->jobs + 1);
    size_t job = instance->jobs++;
    const int64_t values[JOB_VALUES] = {release, size, 0};
    EACH_VALUE(instance) {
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
    EACH_VALUE(instance) {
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
    EACH_VALUE(instance) {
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

void instance_start_at_zero(instance *instance) {
    int64_t length;
    if (instance->jobs && !instance->wide &&
        __builtin_sub_overflow(instance->release[instance->jobs - 1], instance->release[0], &length))
        widen(instance);
    for (size_t j = instance->jobs; j--;) {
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

void instance_add(instance *instance, mpq_srcptr release, mpq_srcptr size) {
    SCOPED(mpz_t, factor, release_ticks, size_ticks);
    mpz_lcm(factor, mpq_denref(release), mpq_denref(size));
    if (!mpz_divisible_p(instance->scale, factor)) {
        mpz_lcm(factor, factor, instance->scale);
        mpz_divexact(factor, factor, instance->scale);
        instance_refine(instance, factor);
    }
    time_to_ticks(release_ticks, release, instance->scale);
    time_to_ticks(size_ticks, size, instance->scale);
    instance_add_wide_ticks(instance, release_ticks, size_ticks);
}

void instance_predict(instance *instance, size_t job, mpq_srcptr prediction) {
    SCOPED(mpz_t, ticks);
    if (!mpz_divisible_p(instance->scale, mpq_denref(prediction))) {
        mpz_gcd(ticks, instance->scale, mpq_denref(prediction));
        mpz_divexact(ticks, mpq_denref(prediction), ticks);
        instance_refine(instance, ticks);
    }
    time_to_ticks(ticks, prediction, instance->scale);
    instance_predict_ticks(instance, job, ticks);
}

static int compare_rows(const void *left, const void *right, void *context) {
    const instance *instance = context;
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    int order = instance->wide ? mpz_cmp(instance->wide_release + a, instance->wide_release + b)
                               : (instance->release[a] > instance->release[b]) -
                                     (instance->release[a] < instance->release[b]);
    return order ? order : (a > b) - (a < b);
}

static void *reordered(void *values, size_t size, const instance *instance) {
    char *sorted = memory_resize(NULL, instance->capacity, size);
    for (size_t j = 0; j < instance->jobs; j++)
        __builtin_memcpy(sorted + j * size, (char *)values + instance->row[j] * size, size);
    free(values);
    return sorted;
}

enum { RADIX_BITS = 9, RADIX = 1 << RADIX_BITS };

/* Sorts `release` and `row` together, lowest digit first, which keeps equal releases in their order. */
static void radix_sort(instance *instance) {
    assert(instance->jobs && !instance->wide);
    uint64_t least = instance->release[0], spread = 0;
    for (size_t j = 0; j < instance->jobs; j++)
        least = instance->release[j] < (int64_t)least ? (uint64_t)instance->release[j] : least;
    for (size_t j = 0; j < instance->jobs; j++)
        spread |= instance->release[j] - least;
    owned int64_t *release = memory_resize(NULL, instance->capacity, sizeof *release);
    owned uint32_t *row = memory_resize(NULL, instance->jobs, sizeof *row);
    for (int shift = 0; shift < 64 && spread >> shift; shift += RADIX_BITS) {
        int64_t *old_release = instance->release;
        uint32_t *old_row = instance->row, start[RADIX + 1] = {0};
        for (size_t j = 0; j < instance->jobs; j++)
            start[((old_release[j] - least) >> shift) % RADIX + 1]++;
        for (int digit = 1; digit < RADIX; digit++)
            start[digit] += start[digit - 1];
        for (size_t j = 0; j < instance->jobs; j++) {
            uint32_t place = start[((old_release[j] - least) >> shift) % RADIX]++;
            release[place] = old_release[j];
            row[place] = old_row[j];
        }
        instance->release = release;
        instance->row = row;
        release = old_release;
        row = old_row;
    }
}

void instance_sort(instance *instance) {
    assert(instance->jobs <= UINT32_MAX);
    uint32_t job = 1;
    while (job < instance->jobs && compare_rows(&(uint32_t){job - 1}, &job, instance) < 0)
        job++;
    if (job >= instance->jobs)
        return;
    instance->row = memory_resize(instance->row, instance->jobs, sizeof *instance->row);
    for (job = 0; job < instance->jobs; job++)
        instance->row[job] = job;
    bool by_radix = !instance->wide && instance->jobs >= RADIX;
    if (by_radix)
        radix_sort(instance);
    else
        qsort_r(instance->row, instance->jobs, sizeof *instance->row, compare_rows, instance);
    for (int which = by_radix ? JOB_SIZE : JOB_RELEASE; which < instance_values(instance); which++) {
        if (instance->wide)
            instance->wide_values[which] = reordered(instance->wide_values[which], sizeof(mpz_t), instance);
        else
            instance->narrow[which] = reordered(instance->narrow[which], sizeof(int64_t), instance);
    }
}

void instance_add_job_of(instance *to, const instance *from, size_t job) {
    to->predicted |= from->predicted && !to->jobs;
    assert(to->predicted == from->predicted);
    if (from->wide)
        instance_add_wide_ticks(to, from->wide_release + job, from->wide_size + job);
    else
        instance_add_ticks(to, from->release[job], from->size[job]);
    if (from->predicted && from->wide)
        instance_predict_ticks(to, to->jobs - 1, from->wide_prediction + job);
    else if (from->predicted && to->wide)
        mpz_set_si(to->wide_prediction + to->jobs - 1, from->prediction[job]);
    else if (from->predicted)
        to->prediction[to->jobs - 1] = from->prediction[job];
}

void instance_slice(instance *part, const instance *whole, size_t first, size_t end) {
    assert(part != whole && first <= end && end <= whole->jobs);
    instance_reset(part);
    instance_reserve(part, end - first);
    mpz_set(part->scale, whole->scale);
    for (size_t j = first; j < end; j++)
        instance_add_job_of(part, whole, j);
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
    size_t job = first;
    do {
        instance_size_ticks(ticks, instance, job++);
        mpz_add(busy_until, busy_until, ticks);
        if (job < instance->jobs)
            instance_release_ticks(ticks, instance, job);
    } while (job < instance->jobs && mpz_cmp(ticks, busy_until) < 0);
    return job;
}
