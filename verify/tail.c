#include "verify/tail.h"

enum { WITHIN = 1000 };

void tail_init(tail *self) {
    mpq_inits(self->start, self->size, NULL);
    mpz_init(self->count);
}

void tail_clear(tail *tail) {
    mpq_clears(tail->start, tail->size, NULL);
    mpz_clear(tail->count);
}

void tail_copy(tail *to, const tail *from) {
    mpq_set(to->start, from->start), mpq_set(to->size, from->size), mpz_set(to->count, from->count);
}

/* One machine at the tail's start. */
typedef struct {
    mpq_t flow;  /* up to then, and SRPT's on the work that is left */
    mpq_t least; /* work left on any job, if it holds one */
    size_t holds;
} side;

static void side_init(side *self) { mpq_inits(self->flow, self->least, NULL); }
static void side_clear(side *side) { mpq_clears(side->flow, side->least, NULL); }

static int compare_work(const void *a, const void *b) { return mpq_cmp(a, b); }

static void stand_at(side *side, const policy *policy, const instance *head, mpq_srcptr start) {
    mpq_ptr left = exact_array_new(head->jobs);
    reference_stand_at(left, side->flow, policy, head, start);
    qsort(left, head->jobs, sizeof *left, compare_work);
    SCOPED(mpq_t, drained);
    side->holds = 0;
    for (size_t j = 0; j < head->jobs; j++) {
        if (mpq_sgn(left + j) && !side->holds++)
            mpq_set(side->least, left + j);
        mpq_add(drained, drained, left + j);
        mpq_add(side->flow, side->flow, drained);
    }
    exact_array_free(left, head->jobs);
}

static void stand_both_at(side *alg, side *opt, const claim *claim, const instance *head, mpq_srcptr start) {
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    stand_at(alg, &claim->policy, head, start), stand_at(opt, &srpt, head, start);
}

static void flow_with(mpq_ptr flow, const side *side, const tail *tail) {
    mpq_set_z(flow, tail->count);
    mpz_mul_ui(mpq_numref(flow), mpq_numref(flow), side->holds + 1);
    mpq_mul(flow, flow, tail->size);
    mpq_add(flow, flow, side->flow);
}

bool tail_bound(mpq_ptr alg, mpq_ptr opt, const claim *claim, const instance *head, const tail *tail,
                failure *failure) {
    assert(head->jobs && tail_exists(tail) && mpq_sgn(tail->size) > 0);
    if (!tail_suits(claim))
        return failure_set(
            failure, "a batch has no tail, and nor has a faster machine; leave out --batch and --speed");
    instance_release(alg, head, head->jobs - 1);
    if (mpq_cmp(tail->start, alg) < 0)
        return failure_set(failure, "the tail starts before the last release; give it a later start");
    SCOPED(side, of_alg, of_opt);
    stand_both_at(&of_alg, &of_opt, claim, head, tail->start);
    if (of_alg.holds && mpq_cmp(tail->size, of_alg.least) > 0)
        return failure_set(
            failure, "the tail's jobs are larger than the least work that this policy has left at its start, "
                     "so its bound does not apply; give the policy and eps that it was made for");
    flow_with(alg, &of_alg, tail), flow_with(opt, &of_opt, tail);
    return true;
}

/* The greatest power of ten that is at most `most`. */
static void round_down(mpq_ptr power, mpq_srcptr most) {
    mpq_set_ui(power, 1, 1);
    while (mpq_cmp(power, most) <= 0)
        mpz_mul_ui(mpq_numref(power), mpq_numref(power), 10);
    while (mpq_cmp(power, most) > 0) {
        mpz_mul_ui(mpq_denref(power), mpq_denref(power), 10);
        mpq_canonicalize(power);
    }
}

bool tail_choose(tail *tail, const claim *claim, const instance *head, mpq_srcptr start, mpq_srcptr goal) {
    SCOPED(side, alg, opt);
    if (tail_suits(claim))
        stand_both_at(&alg, &opt, claim, head, start);
    mpz_set_ui(tail->count, 0);
    if (!tail_suits(claim) || alg.holds <= opt.holds)
        return false;
    mpq_set(tail->start, start);
    round_down(tail->size, alg.least);
    SCOPED(mpq_t, wanted, ratio, below);
    mpq_set_ui(wanted, (alg.holds + 1) * (WITHIN - 1), (opt.holds + 1) * WITHIN);
    mpq_canonicalize(wanted);
    if (goal && mpq_cmp(goal, wanted) > 0 && mpq_cmp_ui(goal, alg.holds + 1, opt.holds + 1) < 0)
        mpq_set(wanted, goal);
    mpz_set_ui(tail->count, 1);
    do {
        mpz_mul_ui(tail->count, tail->count, 10);
        flow_with(ratio, &alg, tail), flow_with(below, &opt, tail);
        mpq_div(ratio, ratio, below);
    } while (mpq_cmp(ratio, wanted) <= 0);
    return true;
}

void tail_best_start(moment *best, checker *checker, const instance *head) {
    SCOPED(outcome, unused);
    schedule alg, opt;
    schedule_init(&alg, head->jobs), schedule_init(&opt, head->jobs);
    checker_run_schedules(checker, &unused, head, &alg, &opt);
    mpq_ptr release = exact_array_new(head->jobs);
    for (size_t j = 0; j < head->jobs; j++)
        instance_release(release + j, head, j);
    size_t count;
    owned event *events = outcome_list_events(&count, release, &alg, &opt);
    best->alg = 0, best->opt = UINT32_MAX;
    for (const event *at = events; at < events + count; at++) {
        if (mpq_cmp(at->time, release + head->jobs - 1) >= 0 &&
            (at->alg + 1ULL) * (best->opt + 1ULL) > (best->alg + 1ULL) * (at->opt + 1ULL))
            mpq_set(best->time, at->time), best->alg = at->alg, best->opt = at->opt;
    }
    exact_array_free(release, head->jobs);
    schedule_clear(&alg), schedule_clear(&opt);
}
