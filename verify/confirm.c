#include "verify/confirm.h"
#include "opt/optimum.h"
#include "verify/checker.h"

enum { LARGE_JOBS = 1000, MOST_PARTS = 16 };

void counterexample_init(counterexample *counterexample) {
    counterexample->violated = NEITHER;
    counterexample->monitor = NULL;
    instance_init(&counterexample->unthinned);
    instance_init(&counterexample->instance);
    outcome_init(&counterexample->outcome);
    tail_init(&counterexample->tail);
}

void counterexample_clear(counterexample *counterexample) {
    instance_clear(&counterexample->instance);
    instance_clear(&counterexample->unthinned);
    outcome_clear(&counterexample->outcome);
    tail_clear(&counterexample->tail);
}

static void moment_copy(moment *to, const moment *from) {
    mpq_set(to->time, from->time), to->alg = from->alg, to->opt = from->opt;
}

void counterexample_copy(counterexample *to, const counterexample *from) {
    to->violated = from->violated;
    instance_slice(&to->instance, &from->instance, 0, from->instance.jobs);
    instance_slice(&to->unthinned, &from->unthinned, 0, from->unthinned.jobs);
    tail_copy(&to->tail, &from->tail);
    mpq_set(to->outcome.flow_alg, from->outcome.flow_alg),
        mpq_set(to->outcome.flow_opt, from->outcome.flow_opt);
    moment_copy(&to->outcome.peak, &from->outcome.peak);
    moment_copy(&to->outcome.violation, &from->outcome.violation);
    to->outcome.events = from->outcome.events;
}

static size_t released_by(const instance *instance, mpq_srcptr time) {
    SCOPED(mpq_t, release);
    size_t low = 0, high = instance->jobs;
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

/* A faster ALG is idle whenever OPT is, so OPT's busy periods stand alone at any speed. */
static void cut(instance *part, const instance *whole, const outcome *outcome, measure violated) {
    size_t first = 0, end = violated == LOCAL ? released_by(whole, outcome->violation.time) : whole->jobs;
    for (size_t next; violated == LOCAL && (next = instance_period_end(whole, first)) < end;)
        first = next;
    instance_slice(part, whole, first, end ? end : 1);
}

static void leave_out(instance *rest, const instance *whole, size_t first, size_t end) {
    instance_slice(rest, whole, 0, first);
    for (size_t j = end; j < whole->jobs; j++)
        instance_add_job_of(rest, whole, j);
}

/* The reference engine would take hours on a long queue. So the checker first drops halves, quarters and so
 * on while the claim still breaks. `claimed` becomes its outcome on what is left. */
static void thin_out(instance *jobs, outcome *claimed, const claim *claim, measure violated,
                     monitor *monitor) {
    checker *checker = checker_new(claim);
    SCOPED(instance, rest);
    progress stage = {.unit = "trials"};
    for (size_t parts = 2, part = 0; parts <= MOST_PARTS && jobs->jobs > LARGE_JOBS;) {
        snprintf(stage.detail, sizeof stage.detail, "cutting a counterexample down: %zu jobs", jobs->jobs);
        if (!monitor_advance(monitor, &stage, stage.done + 1))
            break;
        leave_out(&rest, jobs, jobs->jobs * (parts - part - 1) / parts, jobs->jobs * (parts - part) / parts);
        checker_run(checker, claimed, &rest);
        if (outcome_violated(claimed, claim) == violated) {
            cut(jobs, &rest, claimed, violated);
            parts = 2, part = 0;
        } else if (++part == parts) {
            parts *= 2, part = 0;
        }
    }
    checker_run(checker, claimed, jobs);
    checker_free(checker);
}

static bool agree(const outcome *claimed, const outcome *confirmed, measure violated) {
    if (violated == FLOW)
        return outcome_equal(claimed, confirmed);
    const moment *a = &claimed->violation, *b = &confirmed->violation;
    return a->alg == b->alg && a->opt == b->opt && mpq_equal(a->time, b->time);
}

verdict counterexample_confirm(counterexample *found, const claim *claim, const instance *instance,
                               const outcome *claimed, failure *mismatch) {
    measure violated = outcome_violated(claimed, claim);
    found->violated = NEITHER;
    mpz_set_ui(found->tail.count, 0);
    if (violated == NEITHER)
        return outcome_is_possible(claimed, claim, mismatch) ? VERDICT_HOLDS : VERDICT_MISMATCH;
    if (!claim_admits(claim, instance, mismatch)) {
        failure_prepend(mismatch, "a violation is outside the model: ");
        return VERDICT_MISMATCH;
    }
    cut(&found->instance, instance, claimed, violated);
    SCOPED(outcome, thinned);
    instance_reset(&found->unthinned);
    if (found->instance.jobs > LARGE_JOBS) {
        instance_slice(&found->unthinned, &found->instance, 0, found->instance.jobs);
        thin_out(&found->instance, &thinned, claim, violated, found->monitor);
        claimed = &thinned;
    }
    schedule opt;
    schedule_init(&opt, found->instance.jobs);
    bool ran = outcome_of_reference_keeping(&found->outcome, &opt, claim, &found->instance, found->monitor);
    schedule_clear(&opt);
    if (!ran)
        return VERDICT_INTERRUPTED;
    bool confirmed =
        outcome_violated(&found->outcome, claim) == violated && agree(claimed, &found->outcome, violated);
    if (!confirmed) {
        failure_format(mismatch, "the reference engine does not confirm a violation of the %s claim",
                       violated == LOCAL ? "local" : "flow");
        return VERDICT_MISMATCH;
    }
    found->violated = violated;
    return VERDICT_VIOLATED;
}

verdict counterexample_confirm_with(counterexample *found, const claim *claim, const instance *head,
                                    const outcome *claimed, const tail *tail, failure *mismatch) {
    verdict alone = counterexample_confirm(found, claim, head, claimed, mismatch);
    if (alone != VERDICT_HOLDS || !tail_exists(tail) || !claim->has_flow_bound)
        return alone;
    outcome *outcome = &found->outcome;
    outcome_of_reference(outcome, claim, head);
    if (!(outcome_equal(claimed, outcome) || failure_set(mismatch, "the reference engine disagrees")) ||
        !claim_admits(claim, head, mismatch) ||
        !tail_bound(outcome->flow_alg, outcome->flow_opt, claim, head, tail, mismatch)) {
        failure_prepend(mismatch, "a head with a tail is not confirmed: ");
        return VERDICT_MISMATCH;
    }
    if (!(found->violated = outcome_violated(outcome, claim)))
        return VERDICT_HOLDS;
    instance_reset(&found->unthinned);
    instance_slice(&found->instance, head, 0, head->jobs);
    tail_copy(&found->tail, tail);
    return VERDICT_VIOLATED;
}

bool tail_can_break(moment *start, checker *checker, const claim *claim, const instance *head) {
    if (!claim->has_flow_bound || !tail_suits(claim))
        return false;
    tail_best_start(start, checker, head);
    return mpq_cmp_ui(claim->flow_bound, start->alg + 1UL, start->opt + 1UL) < 0;
}

verdict counterexample_confirm_tail(counterexample *found, const claim *claim, const instance *head,
                                    failure *mismatch) {
    SCOPED(outcome, alone);
    SCOPED(tail, tail);
    moment start;
    mpq_init(start.time);
    checker *checker = checker_new(claim);
    checker_run(checker, &alone, head);
    bool promised = !outcome_violated(&alone, claim) && tail_can_break(&start, checker, claim, head);
    if (promised)
        tail_choose(&tail, claim, head, start.time, claim->flow_bound);
    checker_free(checker);
    mpq_clear(start.time);
    verdict verdict = counterexample_confirm_with(found, claim, head, &alone, &tail, mismatch);
    if (!promised || verdict != VERDICT_HOLDS)
        return verdict;
    failure_format(mismatch, "the reference engine does not confirm that a tail breaks the flow claim");
    return VERDICT_MISMATCH;
}

bool cross_check(const outcome *fast, const claim *claim, const instance *instance, failure *mismatch) {
    SCOPED(outcome, slow);
    schedule opt;
    SCOPED(optimum, optimum);
    schedule_init(&opt, instance->jobs);
    outcome_of_reference_keeping(&slow, &opt, claim, instance, NULL);
    bool agreed = outcome_equal(fast, &slow)
                      ? optimum_check(&optimum, instance, &opt, OPTIMUM_QUICK, mismatch)
                      : failure_set(mismatch, "the kernel and the reference engine disagree");
    schedule_clear(&opt);
    return agreed;
}
