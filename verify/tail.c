/* Bounds the flow times of a head with a tail, and chooses a good tail. */
#include "verify/tail.h"

enum { WITHIN = 1000 }; /* A chosen tail comes within one part in this many of its limit. */

void tail_init(tail *self) {
    mpq_inits(self->start, self->size, NULL);
    mpz_init(self->count);
}

void tail_clear(tail *tail) {
    mpq_clears(tail->start, tail->size, NULL);
    mpz_clear(tail->count);
}

void tail_copy(tail *to, const tail *from) {
    mpq_set(to->start, from->start);
    mpq_set(to->size, from->size);
    mpz_set(to->count, from->count);
}

/* The jobs that one schedule holds at the tail's start. */
typedef struct {
    size_t jobs;
    mpq_t least; /* The least work that one of them has left. */
    mpq_t flow;  /* The flow time up to then, plus SRPT's on the work that is left. */
} backlog;

static void backlog_init(backlog *self) {
    self->jobs = 0;
    mpq_inits(self->least, self->flow, NULL);
}

static void backlog_clear(backlog *self) { mpq_clears(self->least, self->flow, NULL); }

static int compare_work(const void *a, const void *b) { return mpq_cmp(a, b); }

static void find_backlog(backlog *backlog, const policy *policy, const instance *head, mpq_srcptr start) {
    mpq_ptr left = exact_array_new(head->jobs);
    reference_run_until(left, backlog->flow, policy, head, start);
    qsort(left, head->jobs, sizeof *left, compare_work);
    SCOPED(mpq_t, wait); /* From the start until SRPT would complete the job. */
    for (size_t j = 0; j < head->jobs; j++) {
        if (mpq_sgn(left + j) == 0)
            continue;
        if (backlog->jobs == 0)
            mpq_set(backlog->least, left + j);
        backlog->jobs++;
        mpq_add(wait, wait, left + j);
        mpq_add(backlog->flow, backlog->flow, wait);
    }
    exact_array_free(left, head->jobs);
}

static void find_backlogs(backlog *alg, backlog *opt, const claim *claim, const instance *head,
                          mpq_srcptr start) {
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    find_backlog(alg, &claim->policy, head, start);
    find_backlog(opt, &srpt, head, start);
}

/* While the tail lasts, the backlog waits, and one job of the tail is active too. */
static void flow_with_tail(mpq_ptr flow, const backlog *backlog, const tail *tail) {
    mpq_set_z(flow, tail->count);
    mpz_mul_ui(mpq_numref(flow), mpq_numref(flow), backlog->jobs + 1);
    mpq_mul(flow, flow, tail->size);
    mpq_add(flow, flow, backlog->flow);
}

bool tail_bound(mpq_ptr alg, mpq_ptr opt, const claim *claim, const instance *head, const tail *tail,
                failure *failure) {
    assert(head->jobs > 0 && tail_exists(tail) && mpq_sgn(tail->size) > 0);
    if (!tail_suits(claim))
        return failure_set(
            failure, "a batch has no tail, and nor has a faster machine; leave out --batch and --speed");
    if (instance_released_by(head, tail->start) < head->jobs)
        return failure_set(failure, "the tail starts before the last release; give it a later start");
    SCOPED(backlog, of_alg, of_opt);
    find_backlogs(&of_alg, &of_opt, claim, head, tail->start);
    if (of_alg.jobs > 0 && mpq_cmp(tail->size, of_alg.least) > 0)
        return failure_set(
            failure, "the tail's jobs are larger than the least work that this policy has left at its start, "
                     "so its bound does not apply; give the policy and eps that it was made for");
    flow_with_tail(alg, &of_alg, tail);
    flow_with_tail(opt, &of_opt, tail);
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

/* The ratio that the tail must pass: nearly its limit, or the goal if that lies between. */
static void find_wanted_ratio(mpq_ptr wanted, const backlog *alg, const backlog *opt, mpq_srcptr goal) {
    mpq_set_ui(wanted, (alg->jobs + 1) * (WITHIN - 1), (opt->jobs + 1) * WITHIN);
    mpq_canonicalize(wanted);
    if (goal != NULL && mpq_cmp(goal, wanted) > 0 && mpq_cmp_ui(goal, alg->jobs + 1, opt->jobs + 1) < 0)
        mpq_set(wanted, goal);
}

static bool passes_ratio(const tail *tail, const backlog *alg, const backlog *opt, mpq_srcptr wanted) {
    SCOPED(mpq_t, ratio, flow_opt);
    flow_with_tail(ratio, alg, tail);
    flow_with_tail(flow_opt, opt, tail);
    mpq_div(ratio, ratio, flow_opt);
    return mpq_cmp(ratio, wanted) > 0;
}

bool tail_choose(tail *tail, const claim *claim, const instance *head, mpq_srcptr start, mpq_srcptr goal) {
    mpz_set_ui(tail->count, 0);
    if (!tail_suits(claim))
        return false;
    SCOPED(backlog, alg, opt);
    find_backlogs(&alg, &opt, claim, head, start);
    if (alg.jobs <= opt.jobs)
        return false;
    mpq_set(tail->start, start);
    round_down(tail->size, alg.least);
    SCOPED(mpq_t, wanted);
    find_wanted_ratio(wanted, &alg, &opt, goal);
    mpz_set_ui(tail->count, 10);
    while (!passes_ratio(tail, &alg, &opt, wanted))
        mpz_mul_ui(tail->count, tail->count, 10);
    return true;
}

/* Whether (alg + 1) / (opt + 1) is greater at the event than at the best moment so far. */
static bool has_greater_limit(const event *event, const moment *best) {
    return (event->alg + 1ULL) * (best->opt + 1ULL) > (best->alg + 1ULL) * (event->opt + 1ULL);
}

void tail_best_start(moment *best, checker *checker, const instance *head) {
    SCOPED(outcome, unused);
    schedule alg;
    schedule opt;
    schedule_init(&alg, head->jobs);
    schedule_init(&opt, head->jobs);
    checker_run_schedules(checker, &unused, head, &alg, &opt);
    mpq_ptr release = instance_list_releases(head);
    mpq_srcptr last_release = release + head->jobs - 1;
    size_t count;
    owned event *events = outcome_list_events(&count, release, &alg, &opt);
    best->alg = 0;
    best->opt = UINT32_MAX;
    for (const event *at = events; at < events + count; at++)
        if (mpq_cmp(at->time, last_release) >= 0 && has_greater_limit(at, best))
            moment_set(best, at->time, at->alg, at->opt);
    exact_array_free(release, head->jobs);
    schedule_clear(&alg);
    schedule_clear(&opt);
}
