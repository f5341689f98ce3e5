/* Confirms counterexamples with the reference engine, and cross-checks outcomes with it and with GLPK. */
#include "verify/confirm.h"
#include "opt/optimum.h"
#include "sim/checker.h"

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

void counterexample_copy(counterexample *to, const counterexample *from) {
    to->violated = from->violated;
    instance_slice(&to->instance, &from->instance, 0, from->instance.jobs);
    instance_slice(&to->unthinned, &from->unthinned, 0, from->unthinned.jobs);
    tail_copy(&to->tail, &from->tail);
    outcome_copy(&to->outcome, &from->outcome);
}

/* The first job of the busy period of the job before `end`. */
static size_t start_of_last_period(const instance *jobs, size_t end) {
    size_t first = 0;
    for (;;) {
        size_t next = instance_period_end(jobs, first);
        if (next >= end)
            return first;
        first = next;
    }
}

/* Keeps the jobs that the violation needs: all for the flow claim, and for the local claim those of its busy
 * period that are released by then. ALG is idle whenever OPT is, so OPT's busy periods stand alone at any
 * speed.
 */
static void cut_to_violation(instance *part, const instance *jobs, const outcome *outcome, measure violated) {
    if (violated != LOCAL) {
        instance_slice(part, jobs, 0, jobs->jobs);
        return;
    }
    size_t end = instance_released_by(jobs, outcome->violation.time);
    if (end ==
        0) /* Only a faulty engine gives such a time, and the reference engine needs a job to say so. */
        end = 1;
    instance_slice(part, jobs, start_of_last_period(jobs, end), end);
}

/* Leaves out one of `parts` equal parts of the jobs, counted from the last. */
static void leave_out_part(instance *rest, const instance *jobs, size_t part, size_t parts) {
    size_t first = jobs->jobs * (parts - part - 1) / parts;
    size_t end = jobs->jobs * (parts - part) / parts;
    instance_slice(rest, jobs, 0, first);
    for (size_t j = end; j < jobs->jobs; j++)
        instance_add_job_of(rest, jobs, j);
}

/* The reference engine would take hours on a long queue. So the checker first drops halves, quarters and so
 * on while the claim still breaks. `claimed` becomes its outcome on what is left. */
static void thin_out(instance *jobs, outcome *claimed, const claim *claim, measure violated,
                     monitor *monitor) {
    checker *checker = checker_new(claim);
    SCOPED(instance, rest);
    progress stage = {.unit = "trials"};
    size_t parts = 2;
    size_t part = 0;
    while (parts <= MOST_PARTS && jobs->jobs > LARGE_JOBS) {
        snprintf(stage.detail, sizeof stage.detail, "cutting a counterexample down: %zu jobs", jobs->jobs);
        if (!monitor_advance(monitor, &stage, stage.done + 1))
            break;
        leave_out_part(&rest, jobs, part, parts);
        checker_run(checker, claimed, &rest);
        if (outcome_violated(claimed, claim) == violated) {
            cut_to_violation(jobs, &rest, claimed, violated);
            parts = 2;
            part = 0;
        } else if (part + 1 < parts) {
            part++;
        } else {
            parts *= 2;
            part = 0;
        }
    }
    checker_run(checker, claimed, jobs);
    checker_free(checker);
}

/* A local violation was cut out of a larger instance, so only its moment is the same in both outcomes. */
static bool is_same_violation(const outcome *claimed, const outcome *confirmed, measure violated) {
    if (violated == FLOW)
        return outcome_equal(claimed, confirmed);
    return moment_equal(&claimed->violation, &confirmed->violation);
}

/* Runs the reference engine on the counterexample's instance, and holds it against the claimed outcome. */
static verdict confirm_by_reference(counterexample *found, const claim *claim, const outcome *claimed,
                                    measure violated, failure *mismatch) {
    schedule opt;
    schedule_init(&opt, found->instance.jobs);
    bool finished =
        outcome_of_reference_keeping(&found->outcome, &opt, claim, &found->instance, found->monitor);
    schedule_clear(&opt);
    if (!finished)
        return VERDICT_INTERRUPTED;
    if (outcome_violated(&found->outcome, claim) != violated ||
        !is_same_violation(claimed, &found->outcome, violated)) {
        failure_format(mismatch, "the reference engine does not confirm a violation of the %s claim",
                       violated == LOCAL ? "local" : "flow");
        return VERDICT_MISMATCH;
    }
    found->violated = violated;
    return VERDICT_VIOLATED;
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
    cut_to_violation(&found->instance, instance, claimed, violated);
    instance_reset(&found->unthinned);
    if (found->instance.jobs <= LARGE_JOBS)
        return confirm_by_reference(found, claim, claimed, violated, mismatch);

    SCOPED(outcome, thinned);
    instance_slice(&found->unthinned, &found->instance, 0, found->instance.jobs);
    thin_out(&found->instance, &thinned, claim, violated, found->monitor);
    return confirm_by_reference(found, claim, &thinned, violated, mismatch);
}

/* Gives the head's outcome by the reference engine, with the tail's bounds as its flow times. */
static bool bound_with_tail(outcome *bounded, const claim *claim, const instance *head,
                            const outcome *claimed, const tail *tail, failure *mismatch) {
    outcome_of_reference(bounded, claim, head);
    if (!outcome_equal(claimed, bounded))
        return failure_set(mismatch, "the reference engine disagrees");
    if (!claim_admits(claim, head, mismatch))
        return false;
    return tail_bound(bounded->flow_alg, bounded->flow_opt, claim, head, tail, mismatch);
}

verdict counterexample_confirm_with(counterexample *found, const claim *claim, const instance *head,
                                    const outcome *claimed, const tail *tail, failure *mismatch) {
    verdict alone = counterexample_confirm(found, claim, head, claimed, mismatch);
    if (alone != VERDICT_HOLDS || !tail_exists(tail) || !claim->has_flow_bound)
        return alone;
    if (!bound_with_tail(&found->outcome, claim, head, claimed, tail, mismatch)) {
        failure_prepend(mismatch, "a head with a tail is not confirmed: ");
        return VERDICT_MISMATCH;
    }
    found->violated = outcome_violated(&found->outcome, claim);
    if (found->violated == NEITHER)
        return VERDICT_HOLDS;
    instance_reset(&found->unthinned);
    instance_slice(&found->instance, head, 0, head->jobs);
    tail_copy(&found->tail, tail);
    return VERDICT_VIOLATED;
}

verdict counterexample_confirm_stored(counterexample *found, const claim *claim, const instance *jobs,
                                      const tail *tail, failure *failure) {
    if (!claim_admits(claim, jobs, failure))
        return VERDICT_NONE;
    SCOPED(outcome, outcome);
    outcome_of_reference(&outcome, claim, jobs);
    if (!tail || outcome_violated(&outcome, claim) != NEITHER)
        return counterexample_confirm(found, claim, jobs, &outcome, failure);
    SCOPED(mpq_t, alg, opt);
    if (!tail_bound(alg, opt, claim, jobs, tail, failure))
        return VERDICT_NONE;
    return counterexample_confirm_with(found, claim, jobs, &outcome, tail, failure);
}

bool tail_can_break(moment *start, checker *checker, const claim *claim, const instance *head) {
    if (!claim->has_flow_bound || !tail_suits(claim))
        return false;
    tail_best_start(start, checker, head);
    return mpq_cmp_ui(claim->flow_bound, start->alg + 1UL, start->opt + 1UL) < 0;
}

/* Gives the head's outcome by the checker. If the head holds, and yet a tail breaks the claim, this also
 * gives that tail and returns true. */
static bool find_breaking_tail(tail *tail, outcome *alone, const claim *claim, const instance *head) {
    checker *checker = checker_new(claim);
    checker_run(checker, alone, head);
    SCOPED(moment, start);
    bool breaks = outcome_violated(alone, claim) == NEITHER && tail_can_break(&start, checker, claim, head);
    if (breaks)
        tail_choose(tail, claim, head, start.time, claim->flow_bound);
    checker_free(checker);
    return breaks;
}

verdict counterexample_confirm_tail(counterexample *found, const claim *claim, const instance *head,
                                    failure *mismatch) {
    SCOPED(outcome, alone);
    SCOPED(tail, tail);
    bool should_break = find_breaking_tail(&tail, &alone, claim, head);
    verdict verdict = counterexample_confirm_with(found, claim, head, &alone, &tail, mismatch);
    if (should_break && verdict == VERDICT_HOLDS) {
        failure_format(mismatch, "the reference engine does not confirm that a tail breaks the flow claim");
        return VERDICT_MISMATCH;
    }
    return verdict;
}

bool cross_check(const outcome *fast, const claim *claim, const instance *instance, failure *mismatch) {
    SCOPED(outcome, slow);
    SCOPED(optimum, optimum);
    schedule opt;
    schedule_init(&opt, instance->jobs);
    outcome_of_reference_keeping(&slow, &opt, claim, instance, NULL);
    bool agreed = outcome_equal(fast, &slow);
    if (agreed)
        agreed = optimum_check(&optimum, instance, &opt, OPTIMUM_QUICK, mismatch);
    else
        failure_format(mismatch, "the kernel and the reference engine disagree");
    schedule_clear(&opt);
    return agreed;
}
