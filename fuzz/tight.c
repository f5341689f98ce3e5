#include "fuzz/tight.h"

/* The reference engine is quadratic in the jobs, and numbers must stay readable as input. */
enum { MOST_JOBS = 10000, MOST_BITS = 6000 };

/* The staircase has no tail and small numbers, which is worth this many times the jobs. */
enum { STAIRCASE_ADVANTAGE = 4 };

const char *tight_family_name(tight_family family) { return family == TIGHT_NESTED ? "nested" : "staircase"; }

void tight_init(tight *self) {
    instance_init(&self->head);
    mpq_inits(self->start, self->size, NULL);
    mpz_init(self->count);
    outcome_init(&self->outcome);
    counterexample_init(&self->found);
}

void tight_clear(tight *tight) {
    instance_clear(&tight->head);
    mpq_clears(tight->start, tight->size, NULL);
    mpz_clear(tight->count);
    outcome_clear(&tight->outcome);
    counterexample_clear(&tight->found);
}

void tight_goal(mpq_ptr goal, mpq_srcptr eps, mpq_srcptr within) {
    mpq_t gap;
    mpq_init(gap);
    claim_theorem_bound(goal, eps);
    mpq_mul(gap, goal, within);
    mpq_sub(goal, goal, gap);
    mpq_clear(gap);
}

/* For eps = a / b and a goal of p / q. A size of 0 is past the limits, or out of the family's reach. */
typedef struct {
    mpz_srcptr a, b, p, q, k;
    mpz_t above, below;
} sizing;

static size_t size_within(mpz_srcptr size, size_t most) {
    return mpz_cmp_ui(size, most) <= 0 ? mpz_get_ui(size) : 0;
}

/* The least n with (n + 1) / (2 + eps (n - 1)) >= goal. */
static size_t staircase_jobs(sizing *s) {
    if (mpz_cmp(s->p, s->q) <= 0)
        return 1;
    mpz_mul(s->below, s->q, s->b);
    mpz_submul(s->below, s->p, s->a);
    if (mpz_sgn(s->below) <= 0 || mpz_sizeinbase(s->b, 2) > MOST_BITS)
        return 0;
    mpz_sub(s->above, s->p, s->q);
    mpz_mul(s->above, s->above, s->b);
    mpz_mul_2exp(s->above, s->above, 1);
    mpz_cdiv_q(s->above, s->above, s->below);
    mpz_add_ui(s->above, s->above, 1);
    return size_within(s->above, MOST_JOBS);
}

/* The least m with (k m + 1) / (m + 1) > goal, which a long enough tail then reaches. */
static size_t nested_rounds(sizing *s) {
    size_t k = size_within(s->k, MOST_JOBS);
    mpz_mul(s->below, s->k, s->q);
    mpz_sub(s->below, s->below, s->p);
    if (mpz_cmp(s->p, s->q) <= 0 || mpz_sgn(s->below) <= 0 || !k)
        return 0;
    mpz_sub(s->above, s->p, s->q);
    mpz_fdiv_q(s->above, s->above, s->below);
    mpz_add_ui(s->above, s->above, 1);
    size_t rounds = size_within(s->above, MOST_JOBS / k);
    return rounds * mpz_sizeinbase(s->b, 2) <= MOST_BITS ? rounds : 0;
}

typedef struct {
    size_t stairs, rounds, k; /* at most one of the first two is not 0 */
} plan;

static plan choose(tight_family family, mpq_srcptr eps, mpq_srcptr within) {
    mpq_t goal, k;
    mpq_inits(goal, k, NULL);
    tight_goal(goal, eps, within);
    claim_theorem_bound(k, eps);
    sizing s = {.a = mpq_numref(eps),
                .b = mpq_denref(eps),
                .p = mpq_numref(goal),
                .q = mpq_denref(goal),
                .k = mpq_numref(k)};
    mpz_inits(s.above, s.below, NULL);
    plan plan = {staircase_jobs(&s), nested_rounds(&s), size_within(s.k, MOST_JOBS)};
    mpz_clears(s.above, s.below, NULL);
    mpq_clears(goal, k, NULL);
    if (plan.stairs == 1) /* any instance will do */
        return plan;
    if (family == TIGHT_NESTED ||
        (family == TIGHT_EITHER && plan.rounds && plan.stairs > STAIRCASE_ADVANTAGE * plan.k * plan.rounds))
        plan.stairs = 0;
    if (family == TIGHT_STAIRCASE || plan.stairs)
        plan.rounds = 0;
    return plan;
}

/* The least number of millionths that `within` can be. */
static unsigned long nearest_possible(tight_family family, mpq_srcptr eps) {
    mpq_t within;
    mpq_init(within);
    unsigned long refused = 0, possible = 1000000;
    while (possible - refused > 1) {
        unsigned long middle = (refused + possible) / 2;
        mpq_set_ui(within, middle, 1000000);
        mpq_canonicalize(within);
        plan plan = choose(family, eps, within);
        *(plan.stairs || plan.rounds ? &possible : &refused) = middle;
    }
    mpq_clear(within);
    return possible;
}

/* Jobs of size b, one every b - a. */
static void build_staircase(tight *self, mpq_srcptr eps, size_t jobs) {
    mpz_t release;
    mpz_init(release);
    for (size_t j = 0; j < jobs; j++) {
        instance_add_wide_ticks(&self->head, release, mpq_denref(eps));
        mpz_add(release, release, mpq_denref(eps));
        mpz_sub(release, release, mpq_numref(eps));
    }
    mpz_clear(release);
}

/* In units of 1 / b, sizes shrink by s = min(a, b - (k - 1) a), and a round lasts k b - (k - 1) a - s times
 * its size. A first size of b^rounds keeps all whole. */
static void build_nested(tight *self, mpq_srcptr eps, plan plan) {
    mpz_srcptr a = mpq_numref(eps), b = mpq_denref(eps);
    mpz_ptr release = mpq_numref(self->start), size = mpq_numref(self->size);
    mpz_t s, lasts;
    mpz_init_set(s, b);
    mpz_submul_ui(s, a, plan.k - 1);
    mpz_init_set(lasts, s);
    if (mpz_cmp(a, s) < 0)
        mpz_set(s, a);
    mpz_addmul_ui(lasts, b, plan.k - 1);
    mpz_sub(lasts, lasts, s);
    mpz_pow_ui(size, b, plan.rounds);
    for (size_t round = 0; round < plan.rounds; round++) {
        for (size_t j = 0; j < plan.k; j++)
            instance_add_wide_ticks(&self->head, release, size);
        mpz_divexact(size, size, b);
        mpz_addmul(release, size, lasts);
        mpz_mul(size, size, s);
    }
    mpz_clears(s, lasts, NULL);
}

bool tight_build(tight *tight, tight_family *family, mpq_srcptr eps, mpq_srcptr within, failure *failure) {
    plan plan = choose(*family, eps, within);
    if (!plan.stairs && !plan.rounds) {
        double nearest = (double)nearest_possible(*family, eps) / 1e6;
        if (!mpq_sgn(within))
            return failure_set(failure, "--within: no instance attains ceil(1/eps) itself; give %g or more",
                               nearest);
        return failure_set(
            failure,
            "--within: at this eps, no %s instance of up to %d jobs and %d bits a number comes so "
            "near; give %g or more",
            *family == TIGHT_EITHER ? "staircase or nested" : tight_family_name(*family), MOST_JOBS,
            MOST_BITS, nearest);
    }
    *family = plan.stairs ? TIGHT_STAIRCASE : TIGHT_NESTED;
    if (plan.stairs)
        build_staircase(tight, eps, plan.stairs);
    else
        build_nested(tight, eps, plan);
    return true;
}
