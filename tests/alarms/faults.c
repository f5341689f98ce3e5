/* Deliberately wrong engines, for the tests of verdicts. The linker puts each WRAP between a function and its
 * callers in other files. FAULT names the faults to make, with spaces between them. With FAULT_AT=N, a fault
 * happens only the Nth time that it could, so it is gone when the instance is checked again. */
#include "fuzz/search/run.h"
#include "fuzz/sweep/findings.h"
#include "fuzz/tight.h"
#include "opt/optimum.h"
#include "opt/programs.h"
#include "sim/checker.h"
#include "verify/audit/lemmas.h"
#include "verify/prove/proof.h"

#include <stdlib.h>
#include <string.h>

/* Declares real_NAME, and begins the function that takes its place. cmake/alarms.cmake reads the names. */
#define WRAP(type, name, ...)                                                                                \
    __typeof__(name) real_##name __asm__("__real_" #name);                                                   \
    __typeof__(name) wrong_##name __asm__("__wrap_" #name);                                                  \
    type wrong_##name(__VA_ARGS__)

static bool is_named(const char *name) {
    const char *list = getenv("FAULT");
    if (list == NULL)
        return false;
    while (*list != '\0') {
        size_t length = strcspn(list, " ");
        if (length == strlen(name) && strncmp(list, name, length) == 0)
            return true;
        list += length;
        list += strspn(list, " ");
    }
    return false;
}

/* Whether to make this fault now. */
static bool fault(const char *name) {
    static atomic_long chances;
    if (!is_named(name))
        return false;
    const char *at = getenv("FAULT_AT");
    if (at == NULL)
        return true;
    long chance = atomic_fetch_add(&chances, 1) + 1;
    return chance == strtol(at, NULL, 10);
}

static void add(mpq_ptr value, long above, unsigned long below) {
    mpq_t step;
    mpq_init(step);
    mpq_set_si(step, above, below);
    mpq_add(value, value, step);
    mpq_clear(step);
}

/* The fast engines. */

static void spoil_violation(moment *violation, const moment *peak) {
    if (violation->alg == 0 && fault("invented"))
        moment_set(violation, peak->time, peak->alg, peak->opt);
    if (violation->alg == 0)
        return;
    if (fault("hidden")) {
        violation->alg = 0;
        violation->opt = 0;
        mpq_set_ui(violation->time, 0, 1);
        return;
    }
    if (fault("violation-time"))
        add(violation->time, 1, 1000);
    if (fault("violation-alg"))
        violation->alg++;
    if (fault("violation-opt"))
        violation->opt++;
}

static void spoil_outcome(outcome *outcome) {
    if (fault("flow"))
        add(outcome->flow_alg, 1, 1000);
    if (fault("flow-opt"))
        add(outcome->flow_opt, -1, 1000);
    if (fault("flow-huge"))
        mpq_mul_2exp(outcome->flow_alg, outcome->flow_alg, 4);
    if (fault("flow-below-opt"))
        mpq_div_2exp(outcome->flow_alg, outcome->flow_opt, 1);
    if (fault("peak-time"))
        add(outcome->peak.time, 1, 1000);
    if (fault("peak-alg"))
        outcome->peak.alg++;
    if (fault("peak-opt"))
        outcome->peak.opt++;
    if (fault("events"))
        outcome->events++;
    spoil_violation(&outcome->violation, &outcome->peak);
}

WRAP(void, checker_run, checker *checker, outcome *outcome, const instance *instance) {
    real_checker_run(checker, outcome, instance);
    spoil_outcome(outcome);
}

WRAP(void, checker_run_batch, checker *checker, batch_outcomes *outcomes, const instance_batch *batch) {
    real_checker_run_batch(checker, outcomes, batch);
    for (int place = 0; place < BATCH_INSTANCES; place++) {
        if (fault("lanes-events"))
            outcomes->events[place]++;
        if (fault("lanes-flow"))
            outcomes->flow_alg[place]++;
        if (fault("lanes-peak"))
            outcomes->peak_alg[place]++;
        if (fault("lanes-below-opt"))
            outcomes->flow_alg[place] = outcomes->flow_opt[place] / 2;
    }
}

/* The optimum, and what checks it. */

static void spoil_optimum(schedule *opt) {
    if (fault("opt-fraction"))
        add(opt->completion, 1, 1000);
    if (fault("opt-late"))
        add(opt->completion, 1, 1);
    if (fault("opt-early"))
        mpq_set(opt->completion + opt->jobs - 1, opt->completion);
    if (fault("opt-swapped"))
        mpq_swap(opt->completion, opt->completion + opt->jobs - 1);
}

WRAP(void, checker_run_schedules, checker *checker, outcome *outcome, const instance *instance, schedule *alg,
     schedule *opt) {
    real_checker_run_schedules(checker, outcome, instance, alg, opt);
    spoil_outcome(outcome);
    spoil_optimum(opt);
}

WRAP(bool, flow_program_solve, mpq_ptr value, const period *period) {
    bool solved = real_flow_program_solve(value, period);
    if (fault("glpk-value"))
        add(value, 1, 1000);
    return solved && !fault("glpk-fails");
}

WRAP(size_t, count_by_moore_hodgson, period *period, mpz_srcptr t, size_t released) {
    size_t fewest = real_count_by_moore_hodgson(period, t, released);
    return fault("moore-hodgson") ? fewest + 1 : fewest;
}

/* The reference engine runs SRPT, whatever it is asked for. */
WRAP(bool, reference_run, schedule *schedule, const policy *rules, const instance *instance,
     monitor *monitor) {
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    return real_reference_run(schedule, fault("reference") ? &srpt : rules, instance, monitor);
}

/* A tail's bound credits ALG with too little flow. */
WRAP(bool, tail_bound, mpq_ptr alg, mpq_ptr opt, const claim *claim, const instance *head, const tail *tail,
     failure *failure) {
    bool bounded = real_tail_bound(alg, opt, claim, head, tail, failure);
    if (fault("tail-low"))
        mpq_set(alg, opt);
    return bounded;
}

/* Only a worker without its own check can bring a false violation to the search. */
WRAP(bool, cross_check, const outcome *fast, const claim *claim, const instance *instance,
     failure *mismatch) {
    if (is_named("unchecked"))
        return true;
    return real_cross_check(fast, claim, instance, mismatch);
}

/* As if a signal came after a search that went wrong, or after the last instance of a sweep. */

WRAP(void, search_run, search *self) {
    real_search_run(self);
    if (is_named("stop") && self->fault)
        ((monitor *)self->plan.monitor)->stop = true;
}

WRAP(bool, sweep_confirm_records, sweep *sweep, int threads, monitor *monitor, record_check check) {
    if (is_named("stop"))
        monitor->stop = true;
    return real_sweep_confirm_records(sweep, threads, monitor, check);
}

/* The claim, the audit, the prover and the tight families. */

WRAP(bool, claim_parse, claim *claim, const claim_text *text, failure *failure) {
    bool parsed = real_claim_parse(claim, text, failure);
    if (fault("no-bound")) {
        mpq_set_ui(claim->bound, 0, 1);
        mpq_set_ui(claim->additive, 0, 1);
    }
    return parsed;
}

WRAP(void, lemmas_check, lemma_findings *findings, const induction *induction) {
    real_lemmas_check(findings, induction);
    if (fault("lemma")) {
        findings->results[LEMMA_3_2] = LEMMA_FAILED;
        findings->failed = LEMMA_3_2;
        findings->job = NO_JOB;
        findings->sides = SIDES_NONE;
    }
}

WRAP(void, tally_add_cone, tally *sum, const claim *claim, const leaf *cone) {
    leaf wrong = *cone;
    if (!wrong.violated && fault("cone-invented"))
        wrong.violated = true;
    if (wrong.violated && fault("cone-hidden"))
        wrong.violated = false;
    real_tally_add_cone(sum, claim, &wrong);
}

/* A cone of four jobs runs out of walls: while the parts are listed, or only within one of them. */
WRAP(bool, path_ask, path *path, const vector *form) {
    bool positive = real_path_ask(path, form);
    bool in_a_part = path->route.length > 0;
    if (path->jobs == 4 && path->depth > 1 && fault(in_a_part ? "too-deep-in-a-part" : "too-deep"))
        path->too_deep = true;
    return positive;
}

WRAP(bool, tally_confirm, const tally *tally, const claim *claim, bool holds, failure *mismatch) {
    if (is_named("unchecked"))
        return true;
    return real_tally_confirm(tally, claim, holds, mismatch);
}

WRAP(bool, proof_run, proof *proof, const proof_options *options) {
    bool ran = real_proof_run(proof, options);
    tally *last = &proof->tallies[proof->jobs - 1];
    if (fault("supremum-high"))
        add(last->supremum, 1, 1000);
    if (fault("supremum-low"))
        add(last->supremum, -1, 1000);
    if (fault("attained"))
        last->attained = !last->attained;
    return ran;
}

WRAP(bool, tight_build, tight *tight, tight_family *family, mpq_srcptr eps, mpq_srcptr within,
     failure *failure) {
    bool built = real_tight_build(tight, family, eps, within, failure);
    if (fault("no-tail"))
        mpq_set_ui(tight->tail.size, 0, 1);
    if (fault("backlog")) { /* These are jobs that SRPT prefers to those of the tail. */
        for (int j = 0; j < 100; j++)
            instance_add(&tight->head, tight->tail.start, tight->tail.size);
        mpq_mul_2exp(tight->tail.size, tight->tail.size, 1);
    }
    return built;
}
