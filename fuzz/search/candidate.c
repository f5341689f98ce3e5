/* Compares, scales and converts candidates, and keeps them in range and in the model. */
#include "fuzz/search/candidate.h"
#include "base/memory.h"

#include <string.h>

/* This keeps the product of a size and a term of the error within 63 bits. */
enum { ERROR_BITS = 20 };

/* A refined candidate's largest size has about FINE_BITS bits. Its other numbers may have SPARE_BITS more. */
enum { FINE_BITS = 32, SPARE_BITS = 4 };

static int64_t lesser(int64_t a, int64_t b) { return a < b ? a : b; }
static int64_t greater(int64_t a, int64_t b) { return a > b ? a : b; }

/* The nearest number from `least` to CANDIDATE_MOST_TICKS. */
static int64_t clamp(int64_t value, int64_t least) {
    if (value < least)
        return least;
    return lesser(value, CANDIDATE_MOST_TICKS);
}

void candidate_copy(candidate *to, const candidate *from) { memmove(to, from, candidate_bytes(from)); }

candidate *candidate_clone(const candidate *from) {
    candidate *clone = memory_resize(NULL, 1, sizeof *clone);
    candidate_copy(clone, from);
    return clone;
}

static int64_t sum_of_numbers(const candidate *self) {
    int64_t sum = 0;
    for (size_t j = 0; j < self->jobs; j++)
        sum += self->job[j].release + self->job[j].size + self->job[j].prediction;
    return sum;
}

static int compare_numbers(int64_t a, int64_t b) {
    if (a == b)
        return 0;
    return a < b ? -1 : 1;
}

static int compare_jobs(const candidate_job *a, const candidate_job *b) {
    if (a->release != b->release)
        return compare_numbers(a->release, b->release);
    if (a->size != b->size)
        return compare_numbers(a->size, b->size);
    return compare_numbers(a->prediction, b->prediction);
}

int candidate_compare(const candidate *a, const candidate *b) {
    if (a->jobs != b->jobs)
        return a->jobs < b->jobs ? -1 : 1;
    int order = compare_numbers(sum_of_numbers(a), sum_of_numbers(b));
    for (size_t j = 0; order == 0 && j < a->jobs; j++)
        order = compare_jobs(&a->job[j], &b->job[j]);
    return order;
}

candidate_job candidate_job_scaled(candidate_job job, double release, double factor) {
    job.release = candidate_ticks(release);
    job.size = candidate_ticks((double)job.size * factor);
    if (job.prediction != 0)
        job.prediction = greater(1, candidate_ticks((double)job.prediction * factor));
    return job;
}

/* Insertion sort is stable, and quick on jobs that are almost in order. */
void candidate_tidy(candidate *self) {
    for (size_t j = 0; j < self->jobs; j++) {
        candidate_job job = {clamp(self->job[j].release, 0), clamp(self->job[j].size, 1),
                             clamp(self->job[j].prediction, 0)};
        size_t at = j;
        for (; at > 0 && self->job[at - 1].release > job.release; at--)
            self->job[at] = self->job[at - 1];
        self->job[at] = job;
    }
}

static bool is_short(mpq_srcptr value) {
    return mpz_sizeinbase(mpq_numref(value), 2) <= ERROR_BITS &&
           mpz_sizeinbase(mpq_denref(value), 2) <= ERROR_BITS;
}

bool candidate_suits(const claim *claim, failure *failure) {
    if (!claim->has_error)
        return true;
    if (!is_short(claim->least_error) || !is_short(claim->most_error))
        return failure_set(failure,
                           "--error: the search takes fractions of whole numbers below %d; round LO and HI",
                           1 << ERROR_BITS);
    return true;
}

static int64_t numerator(mpq_srcptr value) { return mpz_get_si(mpq_numref(value)); }
static int64_t denominator(mpq_srcptr value) { return mpz_get_si(mpq_denref(value)); }
static int64_t divide_up(int64_t a, int64_t b) { return (a + b - 1) / b; }

static void fit_error(candidate_job *job, const claim *claim) {
    int64_t a = numerator(claim->least_error);
    int64_t b = denominator(claim->least_error);
    int64_t least = divide_up(job->size * a, b);
    int64_t most = job->size * numerator(claim->most_error) / denominator(claim->most_error);
    if (least <= lesser(most, CANDIDATE_MOST_TICKS)) {
        job->prediction = clamp(lesser(job->prediction, most), least);
        return;
    }
    /* No prediction is within the error. But for a size that is a multiple of b, the least one is an integer.
     */
    int64_t multiple = lesser(divide_up(job->size, b), CANDIDATE_MOST_TICKS / greater(a, b));
    job->size = multiple * b;
    job->prediction = multiple * a;
}

void candidate_fit(candidate *self, const claim *claim) {
    for (candidate_job *job = self->job; job < self->job + self->jobs; job++) {
        if (claim->batch)
            job->release = 0;
        if (!claim->policy.predicts)
            job->prediction = 0;
        else if (job->prediction == 0)
            job->prediction = job->size;
        if (claim->has_error)
            fit_error(job, claim);
    }
}

void candidate_insert(candidate *self, size_t at, candidate_job job) {
    assert(at <= self->jobs && self->jobs < CANDIDATE_MOST_JOBS);
    memmove(self->job + at + 1, self->job + at, (self->jobs - at) * sizeof job);
    self->job[at] = job;
    self->jobs++;
}

void candidate_remove(candidate *self, size_t at) {
    assert(at < self->jobs);
    self->jobs--;
    memmove(self->job + at, self->job + at + 1, (self->jobs - at) * sizeof *self->job);
}

void candidate_shift(candidate *self, size_t first, int64_t by) {
    for (size_t j = first; j < self->jobs; j++)
        self->job[j].release += by;
}

void candidate_scale(candidate *self, double factor) {
    for (candidate_job *job = self->job; job < self->job + self->jobs; job++)
        *job = candidate_job_scaled(*job, (double)job->release * factor, factor);
    candidate_tidy(self);
}

int64_t candidate_largest_size(const candidate *self) {
    int64_t largest = 1;
    for (size_t j = 0; j < self->jobs; j++)
        largest = greater(largest, self->job[j].size);
    return largest;
}

/* `a` is above 0. */
static mp_limb_t gcd(mp_limb_t a, mp_limb_t b) { return b == 0 ? a : mpn_gcd_1(&a, 1, b); }

void candidate_reduce(candidate *self) {
    assert(self->jobs > 0);
    mp_limb_t divisor = self->job[0].size;
    for (size_t j = 0; j < self->jobs && divisor > 1; j++) {
        divisor = gcd(divisor, self->job[j].size);
        divisor = gcd(divisor, self->job[j].release);
        divisor = gcd(divisor, self->job[j].prediction);
    }
    if (divisor > 1)
        candidate_scale(self, 1 / (double)divisor);
}

static double power_of_two(int exponent) { return (double)(INT64_C(1) << exponent); }

void candidate_refine(candidate *self) {
    assert(self->jobs > 0);
    int64_t longest = candidate_largest_size(self);
    longest = greater(longest, self->job[self->jobs - 1].release >> SPARE_BITS);
    for (size_t j = 0; j < self->jobs; j++)
        longest = greater(longest, self->job[j].prediction >> SPARE_BITS);
    int bits = 64 - __builtin_clzll(longest);
    if (bits < FINE_BITS)
        candidate_scale(self, power_of_two(FINE_BITS - bits));
    else if (bits > FINE_BITS + SPARE_BITS)
        candidate_scale(self, 1 / power_of_two(bits - FINE_BITS - SPARE_BITS));
}

void candidate_to_instance(instance *instance, const candidate *self) {
    instance_reset(instance);
    instance->predicted = candidate_is_predicted(self);
    instance_reserve(instance, self->jobs);
    instance->jobs = self->jobs;
    for (size_t j = 0; j < self->jobs; j++) {
        instance->release[j] = self->job[j].release;
        instance->size[j] = self->job[j].size;
        if (instance->predicted)
            instance->prediction[j] = self->job[j].prediction;
    }
}

/* How many low bits must go for no value to be above CANDIDATE_MOST_TICKS. */
static size_t excess_bits(const instance *instance) {
    SCOPED(mpz_t, ticks);
    size_t longest = CANDIDATE_BITS;
    for (size_t j = 0; j < instance->jobs; j++) {
        for (int which = 0; which < instance_values(instance); which++) {
            instance_ticks(ticks, instance, j, which);
            mpz_sub_ui(ticks, ticks, 1); /* The power of two itself is allowed. */
            size_t bits = mpz_sizeinbase(ticks, 2);
            if (bits > longest)
                longest = bits;
        }
    }
    return longest - CANDIDATE_BITS;
}

bool candidate_from_instance(candidate *self, const instance *instance) {
    if (instance->jobs == 0 || instance->jobs > CANDIDATE_MOST_JOBS)
        return false;
    size_t excess = excess_bits(instance);
    SCOPED(mpz_t, ticks);
    self->jobs = instance->jobs;
    for (size_t j = 0; j < instance->jobs; j++) {
        int64_t values[JOB_VALUES] = {0};
        for (int which = 0; which < instance_values(instance); which++) {
            instance_ticks(ticks, instance, j, which);
            mpz_fdiv_q_2exp(ticks, ticks, excess);
            values[which] = mpz_get_si(ticks);
        }
        if (instance->predicted)
            values[JOB_PREDICTION] = greater(1, values[JOB_PREDICTION]);
        self->job[j] = (candidate_job){values[JOB_RELEASE], values[JOB_SIZE], values[JOB_PREDICTION]};
    }
    candidate_tidy(self);
    return true;
}
