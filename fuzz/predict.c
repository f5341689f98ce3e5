#include "fuzz/predict.h"
#include "base/memory.h"
#include "fuzz/random.h"
#include "verify/checker.h"

enum { JOBS_RUN = 400000, LEAST_TRIALS = 32, MOST_TRIALS = 10000, TICKS_APART = 4 };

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
    predict_least(least, size, claim), predict_most(most, size, claim);
    if (mpz_cmp(prediction, least) < 0)
        mpz_set(prediction, least);
    if (mpz_cmp(prediction, most) > 0)
        mpz_set(prediction, most);
    return mpz_cmp(least, most) <= 0;
}

/* Some go by a pivot, which is any one job. */
typedef enum { LEAST, MOST, SMALL_SEEM_LARGE, NEAR_PIVOT, EITHER_END, PATTERNS } pattern;

static void apply(instance *jobs, size_t first, size_t end, pattern pattern, const claim *claim, rng *rng) {
    SCOPED(mpz_t, size, prediction, pivot);
    instance_ticks(pivot, jobs, rng_below(rng, jobs->jobs),
                   pattern == NEAR_PIVOT ? JOB_PREDICTION : JOB_SIZE);
    for (size_t j = first; j < end; j++) {
        instance_size_ticks(size, jobs, j);
        if (pattern == NEAR_PIVOT) {
            mpz_add_ui(prediction, pivot, rng_below(rng, 3));
            mpz_sub_ui(prediction, prediction, 1);
            predict_within(prediction, size, claim);
        } else if (pattern == MOST || (pattern == SMALL_SEEM_LARGE && mpz_cmp(size, pivot) < 0) ||
                   (pattern == EITHER_END && rng_one_in(rng, 2))) {
            predict_most(prediction, size, claim);
        } else {
            predict_least(prediction, size, claim);
        }
        instance_predict_ticks(jobs, j, prediction);
    }
}

/* OPT is the same in both. The local ratio is mostly flat, so the flow time breaks its ties. */
static bool is_as_bad(const outcome *a, const outcome *b, const claim *claim) {
    uint64_t left = (uint64_t)a->peak.alg * b->peak.opt, right = (uint64_t)b->peak.alg * a->peak.opt;
    return claim->has_bound && left != right ? left > right : mpq_cmp(a->flow_alg, b->flow_alg) >= 0;
}

bool predict_adversely(instance *jobs, const claim *claim, monitor *monitor) {
    assert(claim->has_error && !jobs->predicted);
    SCOPED(mpz_t, ticks); /* fine enough for both ends of the error, and for values between */
    mpz_lcm(ticks, mpq_denref(claim->least_error), mpq_denref(claim->most_error));
    mpz_mul_ui(ticks, ticks, TICKS_APART);
    instance_refine(jobs, ticks);
    rng rng = {0};
    apply(jobs, 0, jobs->jobs, LEAST, claim, &rng);
    SCOPED(instance, trial);
    SCOPED(outcome, worst, outcome);
    outcome_reset(&worst);
    checker *checker = checker_new(claim);
    size_t count = jobs->jobs,
           trials = LEAST_TRIALS + (JOBS_RUN / count < MOST_TRIALS ? JOBS_RUN / count : MOST_TRIALS);
    progress stage = {.total = (double)trials, .unit = "trials", .detail = "choosing predictions"};
    bool broke = false;
    for (size_t i = 0; i < trials && !broke && monitor_advance(monitor, &stage, (double)i); i++) {
        size_t length = i < PATTERNS ? count : 1 + rng_small(&rng, count),
               first = rng_below(&rng, count - length + 1);
        instance_slice(&trial, jobs, 0, count);
        apply(&trial, first, first + length, i % PATTERNS, claim, &rng);
        checker_run(checker, &outcome, &trial);
        broke = outcome_violated(&outcome, claim);
        if (!broke && !is_as_bad(&outcome, &worst, claim))
            continue;
        worst.peak.alg = outcome.peak.alg, worst.peak.opt = outcome.peak.opt;
        mpq_set(worst.flow_alg, outcome.flow_alg);
        for (size_t j = first; j < first + length; j++) {
            instance_ticks(ticks, &trial, j, JOB_PREDICTION);
            instance_predict_ticks(jobs, j, ticks);
        }
    }
    checker_free(checker);
    return broke;
}
