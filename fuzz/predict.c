/* Keeps predictions within the error, and looks for the worst of them by hill climbing. */
#include "fuzz/predict.h"
#include "base/memory.h"
#include "fuzz/random.h"
#include "sim/checker.h"
#include "verify/claim.h"

/* Beyond the least number of trials, there are as many as take about JOBS_RUN jobs in all. */
enum { LEAST_TRIALS = 32, MOST_EXTRA_TRIALS = 10000, JOBS_RUN = 400000 };

/* The ticks are this many times finer than the ends of the error need, to leave values between them. */
enum { EXTRA_TICKS = 4 };

void predict_least(mpz_ptr least, mpz_srcptr size, const claim *claim) {
    mpz_mul(least, size, mpq_numref(claim->least_error));
    mpz_cdiv_q(least, least, mpq_denref(claim->least_error));
}

static void predict_most(mpz_ptr most, mpz_srcptr size, const claim *claim) {
    mpz_mul(most, size, mpq_numref(claim->most_error));
    mpz_fdiv_q(most, most, mpq_denref(claim->most_error));
}

bool predict_within(mpz_ptr prediction, mpz_srcptr size, const claim *claim) {
    SCOPED(mpz_t, least, most);
    predict_least(least, size, claim);
    predict_most(most, size, claim);
    if (mpz_cmp(prediction, least) < 0)
        mpz_set(prediction, least);
    if (mpz_cmp(prediction, most) > 0)
        mpz_set(prediction, most);
    return mpz_cmp(least, most) <= 0;
}

/* The ways to predict a range of jobs. The pivot is one job, picked at random. */
typedef enum {
    ALL_LEAST,
    ALL_MOST,
    SMALL_SEEM_LARGE, /* the most for jobs smaller than the pivot, and the least for the others */
    NEAR_PIVOT,       /* within one tick of the pivot's prediction */
    EITHER_END,       /* the least or the most, at random */
    PATTERNS
} pattern;

static bool predicts_most(pattern pattern, mpz_srcptr size, mpz_srcptr pivot_size, rng *rng) {
    if (pattern == SMALL_SEEM_LARGE)
        return mpz_cmp(size, pivot_size) < 0;
    if (pattern == EITHER_END)
        return rng_one_in(rng, 2);
    return pattern == ALL_MOST;
}

static void apply_pattern(instance *jobs, size_t first, size_t end, pattern pattern, const claim *claim,
                          rng *rng) {
    SCOPED(mpz_t, size, prediction, pivot);
    size_t pivot_job = rng_below(rng, jobs->jobs);
    instance_ticks(pivot, jobs, pivot_job, pattern == NEAR_PIVOT ? JOB_PREDICTION : JOB_SIZE);
    for (size_t j = first; j < end; j++) {
        instance_size_ticks(size, jobs, j);
        if (pattern == NEAR_PIVOT) {
            mpz_add_ui(prediction, pivot, rng_below(rng, 3));
            mpz_sub_ui(prediction, prediction, 1);
            predict_within(prediction, size, claim);
        } else if (predicts_most(pattern, size, pivot, rng)) {
            predict_most(prediction, size, claim);
        } else {
            predict_least(prediction, size, claim);
        }
        instance_predict_ticks(jobs, j, prediction);
    }
}

/* OPT is the same in both. The local ratio is mostly flat, so the flow time breaks its ties. */
static bool is_as_bad(const outcome *a, const outcome *b, const claim *claim) {
    uint64_t left = (uint64_t)a->peak.alg * b->peak.opt;
    uint64_t right = (uint64_t)b->peak.alg * a->peak.opt;
    if (claim->has_bound && left != right)
        return left > right;
    return mpq_cmp(a->flow_alg, b->flow_alg) >= 0;
}

static void refine_for_predictions(instance *jobs, const claim *claim) {
    SCOPED(mpz_t, factor);
    mpz_lcm(factor, mpq_denref(claim->least_error), mpq_denref(claim->most_error));
    mpz_mul_ui(factor, factor, EXTRA_TICKS);
    instance_refine(jobs, factor);
}

static size_t count_trials(size_t jobs) {
    size_t extra = JOBS_RUN / jobs;
    return LEAST_TRIALS + (extra < MOST_EXTRA_TRIALS ? extra : MOST_EXTRA_TRIALS);
}

static void copy_predictions(instance *to, const instance *from, size_t first, size_t end) {
    SCOPED(mpz_t, prediction);
    for (size_t j = first; j < end; j++) {
        instance_ticks(prediction, from, j, JOB_PREDICTION);
        instance_predict_ticks(to, j, prediction);
    }
}

/* Each pattern is tried first on all jobs, and then on random ranges of them. */
bool predict_adversely(instance *jobs, const claim *claim, monitor *monitor) {
    assert(claim->has_error && !jobs->predicted);
    size_t count = jobs->jobs;
    rng rng = {0};
    refine_for_predictions(jobs, claim);
    apply_pattern(jobs, 0, count, ALL_LEAST, claim, &rng);

    SCOPED(instance, trial);
    SCOPED(outcome, worst, outcome);
    outcome_reset(&worst);
    checker *checker = checker_new(claim);
    size_t trials = count_trials(count);
    progress stage = {.total = (double)trials, .unit = "trials", .detail = "choosing predictions"};
    bool violated = false;
    for (size_t i = 0; i < trials && !violated; i++) {
        if (!monitor_advance(monitor, &stage, (double)i))
            break;
        size_t length = i < PATTERNS ? count : 1 + rng_small(&rng, count);
        size_t first = rng_below(&rng, count - length + 1);
        instance_slice(&trial, jobs, 0, count);
        apply_pattern(&trial, first, first + length, i % PATTERNS, claim, &rng);
        checker_run(checker, &outcome, &trial);
        violated = outcome_violated(&outcome, claim) != NEITHER;
        if (violated || is_as_bad(&outcome, &worst, claim)) {
            worst.peak.alg = outcome.peak.alg;
            worst.peak.opt = outcome.peak.opt;
            mpq_set(worst.flow_alg, outcome.flow_alg);
            copy_predictions(jobs, &trial, first, first + length);
        }
    }
    checker_free(checker);
    return violated;
}
