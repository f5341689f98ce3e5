/* The order of shrinking: greedy steps, annealing, greedy steps again, and the reference engine's
 * confirmation. */
#include "fuzz/shrink.h"
#include "fuzz/shrink/annealing.h"
#include "fuzz/shrink/greedy.h"

/* The first greedy steps get USUAL_WORK, or enough for LEAST_TRIALS if that is more. */
enum { USUAL_WORK = 20000000, LEAST_TRIALS = 24, WORK_AFTER_ANNEALING = USUAL_WORK / 4 };

void shrink_quickly(instance *jobs, const claim *claim, measure violated, uint64_t effort) {
    enum { WIDE_COST = 16 };
    uint64_t trials = effort / jobs->jobs;
    if (jobs->wide)
        trials /= WIDE_COST;
    shrinker self;
    shrinker_init(&self, jobs, claim, violated);
    self.work_left = trials * shrinker_cost(&self, jobs);
    shrink_by_rounding(&self);
    shrink_greedily(&self);
    instance_slice(jobs, &self.best, 0, self.best.jobs);
    shrinker_clear(&self);
}

/* Annealing knows nothing of a second claim that must hold. So where there is one, its result is only a
 * trial. */
static void anneal(shrinker *self) {
    if (self->must_hold == NULL) {
        shrink_by_annealing(&self->best, self->claim, self->violated, &self->progress);
        return;
    }
    instance_slice(&self->trial, &self->best, 0, self->best.jobs);
    shrink_by_annealing(&self->trial, self->claim, self->violated, &self->progress);
    shrinker_end_trial(self);
}

static bool confirm_best(counterexample *smallest, shrinker *self) {
    failure unused;
    smallest->monitor = self->progress.monitor;
    checker_run(self->checker, &self->outcome, &self->best);
    verdict verdict = counterexample_confirm(smallest, self->claim, &self->best, &self->outcome, &unused);
    return verdict == VERDICT_VIOLATED;
}

/* Shrinks the jobs of `found`, without any tail. False unless `smallest` is confirmed. */
static bool shrink_jobs(counterexample *smallest, const counterexample *found, const claim *claim,
                        measure violated, checker *must_hold) {
    shrinker self;
    shrinker_init(&self, &found->instance, claim, violated);
    self.must_hold = must_hold;
    self.progress = (shrink_progress){.monitor = found->monitor, .stage = {.unit = "trials"}};
    self.work_left = LEAST_TRIALS * shrinker_cost(&self, &self.best);
    if (self.work_left < USUAL_WORK)
        self.work_left = USUAL_WORK;
    shrink_greedily(&self);
    self.work_left += WORK_AFTER_ANNEALING;
    anneal(&self);
    shrink_greedily(&self);
    bool confirmed = confirm_best(smallest, &self);
    shrinker_clear(&self);
    return confirmed;
}

/* A tail breaks the flow bound F from a moment at which ALG holds a jobs and OPT holds o, with
 * a + 1 > F (o + 1). So a head shrinks as a counterexample to the local claim a <= F o + F - 1. F is at least
 * 1, or the head would need no tail. The original local claim must go on holding, or it would be the one
 * violated. */
static bool shrink_head(counterexample *head, const counterexample *found, const claim *original) {
    SCOPED(mpq_t, additive);
    mpq_set_si(additive, -1, 1);
    mpq_add(additive, additive, original->flow_bound);
    claim local = *original; /* It borrows all its numbers, and is not cleared. */
    *local.bound = *original->flow_bound;
    *local.additive = *additive;
    local.has_bound = true;
    local.has_flow_bound = false;

    checker *must_hold = original->has_bound ? checker_new(original) : NULL;
    bool confirmed = shrink_jobs(head, found, &local, LOCAL, must_hold);
    if (must_hold != NULL)
        checker_free(must_hold);
    return confirmed;
}

/* False unless `smallest` is confirmed. */
static bool shrink_with_tail(counterexample *smallest, const counterexample *found, const claim *claim) {
    SCOPED(counterexample, head);
    if (!shrink_head(&head, found, claim))
        return false;
    failure unused;
    verdict verdict = counterexample_confirm_tail(smallest, claim, &head.instance, &unused);
    return verdict == VERDICT_VIOLATED && smallest->violated == FLOW;
}

void shrink(counterexample *smallest, const counterexample *found, const claim *claim) {
    smallest->violated = NEITHER;
    if (found->violated == NEITHER)
        return;
    bool confirmed;
    if (tail_exists(&found->tail))
        confirmed = shrink_with_tail(smallest, found, claim);
    else
        confirmed = shrink_jobs(smallest, found, claim, found->violated, NULL);
    if (confirmed)
        return;
    smallest->violated = NEITHER;
    if (!monitor_stopped(found->monitor)) /* What was found has been confirmed already, and stands. */
        counterexample_copy(smallest, found);
}
