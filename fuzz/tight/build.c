/* Builds the staircase or the nested instance for SLF, as small as the formulas of docs/ratio.md allow.
 * Throughout, eps = a / b, the goal is p / q, and k = ceil(1/eps). */
#include "fuzz/tight.h"
#include "fuzz/tight/goal.h"

/* The staircase has no tail and small numbers, which is worth this many times the jobs. */
enum { STAIRCASE_ADVANTAGE = 4 };

/* The least n with (n + 1) / (2 + eps (n - 1)) >= goal, which is 1 + ceil(2 b (p - q) / (q b - p a)).
 * It is 0 if there is none within the limits. */
static size_t staircase_jobs(mpq_srcptr eps, mpq_srcptr goal) {
    mpz_srcptr a = mpq_numref(eps);
    mpz_srcptr b = mpq_denref(eps);
    mpz_srcptr p = mpq_numref(goal);
    mpz_srcptr q = mpq_denref(goal);
    if (mpz_cmp(p, q) <= 0)
        return 1;
    SCOPED(mpz_t, jobs, divisor);
    mpz_mul(divisor, q, b);
    mpz_submul(divisor, p, a);
    if (mpz_sgn(divisor) <= 0 || mpz_sizeinbase(b, 2) > TIGHT_MOST_BITS)
        return 0;
    mpz_sub(jobs, p, q);
    mpz_mul(jobs, jobs, b);
    mpz_mul_2exp(jobs, jobs, 1);
    mpz_cdiv_q(jobs, jobs, divisor);
    mpz_add_ui(jobs, jobs, 1);
    return count_within(jobs, TIGHT_MOST_JOBS);
}

/* The least m with (k m + 1) / (m + 1) > goal, which is 1 + floor((p - q) / (k q - p)). A long enough tail
 * then reaches the goal. It is 0 if there is none within the limits. */
static size_t nested_rounds(mpq_srcptr eps, mpq_srcptr goal, size_t k) {
    mpz_srcptr p = mpq_numref(goal);
    mpz_srcptr q = mpq_denref(goal);
    if (k == 0 || mpz_cmp(p, q) <= 0)
        return 0;
    SCOPED(mpz_t, needed, divisor);
    mpz_mul_ui(divisor, q, k);
    mpz_sub(divisor, divisor, p);
    if (mpz_sgn(divisor) <= 0)
        return 0;
    mpz_sub(needed, p, q);
    mpz_fdiv_q(needed, needed, divisor);
    mpz_add_ui(needed, needed, 1);
    size_t rounds = count_within(needed, TIGHT_MOST_JOBS / k);
    size_t bits = rounds * mpz_sizeinbase(mpq_denref(eps), 2);
    return bits <= TIGHT_MOST_BITS ? rounds : 0;
}

/* At most one of `stairs` and `rounds` is above 0. If neither is, the goal is out of reach. */
typedef struct {
    size_t stairs; /* the jobs of a staircase */
    size_t rounds; /* of a nested instance */
    size_t k;      /* the jobs in each round */
} tight_plan;

static bool is_possible(tight_plan plan) { return plan.stairs > 0 || plan.rounds > 0; }

static bool prefers_staircase(size_t stairs, size_t nested_jobs) {
    if (stairs == 0)
        return false;
    return nested_jobs == 0 || stairs <= STAIRCASE_ADVANTAGE * nested_jobs;
}

static tight_plan choose_plan(tight_family family, mpq_srcptr eps, mpq_srcptr within) {
    SCOPED(mpq_t, goal, bound);
    tight_goal(goal, eps, within);
    claim_theorem_bound(bound, eps);
    size_t k = count_within(mpq_numref(bound), TIGHT_MOST_JOBS);
    tight_plan staircase = {.stairs = staircase_jobs(eps, goal)};
    tight_plan nested = {.rounds = nested_rounds(eps, goal, k), .k = k};
    bool any_instance_will_do = staircase.stairs == 1;
    if (any_instance_will_do || family == TIGHT_STAIRCASE)
        return staircase;
    if (family == TIGHT_NESTED)
        return nested;
    return prefers_staircase(staircase.stairs, k * nested.rounds) ? staircase : nested;
}

/* The least `within` that is possible, to a millionth. */
static double least_within(tight_family family, mpq_srcptr eps) {
    enum { MILLION = 1000000 };
    SCOPED(mpq_t, within);
    unsigned long refused = 0;
    unsigned long possible = MILLION;
    while (possible - refused > 1) {
        unsigned long middle = (refused + possible) / 2;
        mpq_set_ui(within, middle, MILLION);
        mpq_canonicalize(within);
        if (is_possible(choose_plan(family, eps, within)))
            possible = middle;
        else
            refused = middle;
    }
    return (double)possible / MILLION;
}

static bool refuse(tight_family family, mpq_srcptr eps, mpq_srcptr within, failure *failure) {
    double least = least_within(family, eps);
    if (mpq_sgn(within) == 0)
        return failure_set(failure, "--within: no instance attains ceil(1/eps) itself; give %g or more",
                           least);
    const char *name = family == TIGHT_EITHER ? "staircase or nested" : tight_family_name(family);
    return failure_set(failure,
                       "--within: at this eps, no %s instance of up to %d jobs and %d bits a number comes so "
                       "near; give %g or more",
                       name, TIGHT_MOST_JOBS, TIGHT_MOST_BITS, least);
}

/* Jobs of size b, one every b - a. */
static void build_staircase(tight *self, mpq_srcptr eps, size_t jobs) {
    SCOPED(mpz_t, release);
    for (size_t j = 0; j < jobs; j++) {
        instance_add_wide_ticks(&self->head, release, mpq_denref(eps));
        mpz_add(release, release, mpq_denref(eps));
        mpz_sub(release, release, mpq_numref(eps));
    }
}

/* In units of 1 / b, sizes shrink by s = min(a, b - (k - 1) a), and a round lasts k b - (k - 1) a - s times
 * its size. A first size of b^rounds keeps all numbers integers. The tail goes where the next round would. */
static void build_nested(tight *self, mpq_srcptr eps, tight_plan plan) {
    mpz_srcptr a = mpq_numref(eps);
    mpz_srcptr b = mpq_denref(eps);
    SCOPED(mpz_t, s, duration);
    mpz_set(s, b);
    mpz_submul_ui(s, a, plan.k - 1);
    if (mpz_cmp(a, s) < 0)
        mpz_set(s, a);
    mpz_mul_ui(duration, b, plan.k);
    mpz_submul_ui(duration, a, plan.k - 1);
    mpz_sub(duration, duration, s);

    SCOPED(mpz_t, release, size, unit);
    mpz_pow_ui(size, b, plan.rounds);
    for (size_t round = 0; round < plan.rounds; round++) {
        for (size_t j = 0; j < plan.k; j++)
            instance_add_wide_ticks(&self->head, release, size);
        mpz_divexact(unit, size, b);
        mpz_addmul(release, unit, duration);
        mpz_mul(size, unit, s);
    }
    mpq_set_z(self->tail.start, release);
    mpq_set_z(self->tail.size, size);
}

bool tight_build(tight *tight, tight_family *family, mpq_srcptr eps, mpq_srcptr within, failure *failure) {
    tight_plan plan = choose_plan(*family, eps, within);
    if (!is_possible(plan))
        return refuse(*family, eps, within, failure);
    if (plan.stairs > 0) {
        *family = TIGHT_STAIRCASE;
        build_staircase(tight, eps, plan.stairs);
    } else {
        *family = TIGHT_NESTED;
        build_nested(tight, eps, plan);
    }
    return true;
}
