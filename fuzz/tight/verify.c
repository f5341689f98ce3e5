/* Finds the exact flow times of SLF and SRPT on a head and its tail.
 *
 * A tail may be far too long to simulate. But SLF and SRPT decide by the sizes, the remaining work and the
 * order of their active jobs alone. So once both hold the same before one tail job as before the next, every
 * further job adds the same to each flow time, shows no new pair of counts, and leaves the same to drain. */
#include "fuzz/tight.h"
#include "fuzz/tight/goal.h"

enum { MOST_TAIL_JOBS_SIMULATED = 16 };

enum { UNDER_SLF, UNDER_SRPT, SCHEDULERS };

/* The head with the first few jobs of the tail, as the reference engine runs it. */
typedef struct {
    size_t tail_jobs;
    instance instance;
    outcome outcome;
    mpq_ptr remaining[SCHEDULERS]; /* what is left of each job when the next job of the tail is due */
} prefix;

static mpq_ptr remaining_at(const schedule *schedule, const instance *instance, mpq_srcptr time) {
    mpq_ptr remaining = exact_array_new(instance->jobs);
    for (size_t j = 0; j < instance->jobs; j++)
        instance_size(remaining + j, instance, j);
    SCOPED(mpq_t, work);
    for (size_t i = 0; i < schedule->service_count; i++) {
        const service *service = &schedule->services[i];
        if (mpq_cmp(service->from, time) >= 0)
            break;
        mpq_srcptr end = mpq_cmp(service->to, time) < 0 ? service->to : time;
        mpq_sub(work, end, service->from);
        mpq_mul(work, work, service->rate);
        mpq_sub(remaining + service->job, remaining + service->job, work);
    }
    return remaining;
}

static prefix *prefix_new(const tight *tight, const claim *claim, size_t tail_jobs) {
    prefix *self = memory_new(1, sizeof *self);
    self->tail_jobs = tail_jobs;
    instance_init(&self->instance);
    instance_slice(&self->instance, &tight->head, 0, tight->head.jobs);
    SCOPED(mpq_t, due);
    mpq_set(due, tight->tail.start);
    for (size_t j = 0; j < tail_jobs; j++) {
        instance_add(&self->instance, due, tight->tail.size);
        mpq_add(due, due, tight->tail.size);
    }
    schedule alg, opt;
    reference_trace(&alg, &opt, &claim->policy, &self->instance, NULL);
    self->remaining[UNDER_SLF] = remaining_at(&alg, &self->instance, due);
    self->remaining[UNDER_SRPT] = remaining_at(&opt, &self->instance, due);
    outcome_init(&self->outcome);
    outcome_of_schedules(&self->outcome, claim, &self->instance, &alg, &opt);
    schedule_clear(&alg);
    schedule_clear(&opt);
    return self;
}

static void prefix_free(prefix *self) {
    if (self == NULL)
        return;
    exact_array_free(self->remaining[UNDER_SLF], self->instance.jobs);
    exact_array_free(self->remaining[UNDER_SRPT], self->instance.jobs);
    outcome_clear(&self->outcome);
    instance_clear(&self->instance);
    free(self);
}

/* The first job from `job` on that has work left, or else the number of jobs. */
static size_t next_active(const prefix *prefix, int scheduler, size_t job) {
    while (job < prefix->instance.jobs && mpq_sgn(prefix->remaining[scheduler] + job) == 0)
        job++;
    return job;
}

static bool same_queue(const prefix *a, const prefix *b, int scheduler) {
    SCOPED(mpq_t, size_a, size_b);
    size_t i = next_active(a, scheduler, 0);
    size_t j = next_active(b, scheduler, 0);
    while (i < a->instance.jobs && j < b->instance.jobs) {
        instance_size(size_a, &a->instance, i);
        instance_size(size_b, &b->instance, j);
        if (!mpq_equal(size_a, size_b))
            return false;
        if (!mpq_equal(a->remaining[scheduler] + i, b->remaining[scheduler] + j))
            return false;
        i = next_active(a, scheduler, i + 1);
        j = next_active(b, scheduler, j + 1);
    }
    return i == a->instance.jobs && j == b->instance.jobs;
}

typedef struct {
    prefix *last;   /* the longest prefix that was simulated */
    prefix *before; /* has one job less; NULL if `last` is the head alone */
    bool repeats;   /* Both end in the same state. */
} tail_simulation;

static bool covers_tail(const prefix *prefix, const tail *tail) {
    return mpz_cmp_ui(tail->count, prefix->tail_jobs) == 0;
}

/* Adds one job of the tail at a time, until the state repeats or, unless it is to be lengthened, the tail
 * ends. */
static tail_simulation simulate_tail(const tight *tight, const claim *claim, bool lengthen) {
    tail_simulation self = {.last = prefix_new(tight, claim, 0)};
    while (!self.repeats && self.last->tail_jobs < MOST_TAIL_JOBS_SIMULATED) {
        if (!lengthen && covers_tail(self.last, &tight->tail))
            break;
        prefix_free(self.before);
        self.before = self.last;
        self.last = prefix_new(tight, claim, self.before->tail_jobs + 1);
        self.repeats =
            same_queue(self.before, self.last, UNDER_SLF) && same_queue(self.before, self.last, UNDER_SRPT);
    }
    return self;
}

/* Each further job adds the same gain to the surplus. The count is the least at which that is 0 or more. */
static void choose_count(mpz_ptr count, const tail_simulation *simulation, mpq_srcptr goal) {
    SCOPED(mpq_t, surplus, surplus_before, gain);
    goal_surplus(surplus, &simulation->last->outcome, goal);
    goal_surplus(surplus_before, &simulation->before->outcome, goal);
    mpq_sub(gain, surplus, surplus_before);
    mpz_set_ui(count, 0);
    if (mpq_sgn(surplus) < 0 && mpq_sgn(gain) > 0) {
        SCOPED(mpq_t, further);
        mpq_div(further, surplus, gain);
        mpq_neg(further, further);
        mpz_cdiv_q(count, mpq_numref(further), mpq_denref(further));
    }
    mpz_add_ui(count, count, simulation->last->tail_jobs);
}

/* Each of `further` jobs adds as much to the flow time as the last one did. */
static void extend_flow(mpq_ptr flow, mpq_srcptr flow_before, mpq_srcptr further) {
    SCOPED(mpq_t, added);
    mpq_sub(added, flow, flow_before);
    mpq_mul(added, added, further);
    mpq_add(flow, flow, added);
}

static void extend_to_end_of_tail(tight *self, const tail_simulation *simulation) {
    SCOPED(mpq_t, further);
    mpz_sub_ui(mpq_numref(further), self->tail.count, simulation->last->tail_jobs);
    extend_flow(self->outcome.flow_alg, simulation->before->outcome.flow_alg, further);
    extend_flow(self->outcome.flow_opt, simulation->before->outcome.flow_opt, further);
}

/* Fills the outcome from the checker, which must agree with the reference engine. */
static verdict check_prefix(tight *self, const claim *claim, const prefix *prefix, failure *mismatch) {
    checker *checker = checker_new(claim);
    checker_run(checker, &self->outcome, &prefix->instance);
    checker_free(checker);
    if (!outcome_equal(&self->outcome, &prefix->outcome)) {
        failure_format(mismatch, "the kernel and the reference engine differ");
        return VERDICT_MISMATCH;
    }
    return counterexample_confirm(&self->found, claim, &prefix->instance, &self->outcome, mismatch);
}

verdict tight_verify(tight *tight, const claim *claim, mpq_srcptr goal, bool lengthen, failure *mismatch) {
    if (mpq_sgn(tight->tail.size) == 0)
        lengthen = false;
    tail_simulation simulation = simulate_tail(tight, claim, lengthen);
    verdict verdict = check_prefix(tight, claim, simulation.last, mismatch);
    if (simulation.repeats) {
        if (lengthen)
            choose_count(tight->tail.count, &simulation, goal);
        extend_to_end_of_tail(tight, &simulation);
    } else if (!covers_tail(simulation.last, &tight->tail)) {
        failure_format(mismatch, "the state does not repeat within %zu jobs of the tail",
                       simulation.last->tail_jobs);
        verdict = VERDICT_MISMATCH;
    }
    prefix_free(simulation.before);
    prefix_free(simulation.last);
    if (verdict != VERDICT_HOLDS)
        return verdict;
    return goal_demand(&tight->outcome, goal, mismatch);
}
