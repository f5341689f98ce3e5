#include "run/check/check.h"
#include "fuzz/predict.h"
#include "run/check/segments.h"
#include "run/check/simulate.h"
#include "run/check/source.h"
#include "run/findings.h"
#include "run/replay.h"

/* One check, on its way to a report. */
typedef struct {
    request *request;
    const claim *claim;
    const job_source *source;
    outcome outcome;
    counterexample found;
    check_details details;
    failure mismatch;
} examination;

static void examination_init(examination *self) {
    *self = (examination){0};
    outcome_init(&self->outcome);
    counterexample_init(&self->found);
}

static void examination_clear(examination *self) {
    outcome_clear(&self->outcome);
    counterexample_clear(&self->found);
    shape_clear(&check_details_shape, &self->details);
}

static bool was_stopped(request *request) {
    if (!monitor_stopped(request->monitor))
        return false;
    failure_format_as(&request->failure, VERDICT_INTERRUPTED, "interrupted, so there is no report");
    return true;
}

static bool has_tail(const examination *self) { return tail_exists(&self->source->tail); }

/* VERDICT_NONE after a failure, here and in the next two. */
static verdict judge_jobs(examination *self) {
    request *request = self->request;
    const instance *jobs = self->source->jobs;
    const tail *tail = &self->source->tail;
    SCOPED(mpq_t, least_alg, most_opt);
    if (has_tail(self) && !tail_bound(least_alg, most_opt, self->claim, jobs, tail, &request->failure))
        return VERDICT_NONE;
    if (check_wants(request, "segments")) {
        self->details.segments = NEW(check_segments);
        if (!segments_list(self->details.segments, self->claim, jobs, request->monitor, &request->failure))
            return VERDICT_NONE;
    }
    verdict verdict = VERDICT_MISMATCH;
    if (check_simulate(request, &self->outcome, &self->details, jobs, &self->mismatch))
        verdict = counterexample_confirm_with(&self->found, self->claim, jobs, &self->outcome, tail,
                                              &self->mismatch);
    if (has_tail(self)) {
        mpq_set(self->outcome.flow_alg, least_alg);
        mpq_set(self->outcome.flow_opt, most_opt);
    }
    return verdict;
}

/* They do not give the first violation. */
static bool take_figures(outcome *outcome, const check_result *stored, failure *failure) {
    if (!stored->local.time || (uint32_t)stored->local.opt == 0 || mpq_sgn(stored->flow.opt->value) <= 0)
        return failure_set(failure, "\"opt\" is missing, or not above 0");
    outcome->events = stored->events;
    mpq_set(outcome->flow_alg, stored->flow.alg->value);
    mpq_set(outcome->flow_opt, stored->flow.opt->value);
    mpq_set(outcome->peak.time, stored->local.time->value);
    outcome->peak.alg = (uint32_t)stored->local.alg;
    outcome->peak.opt = (uint32_t)stored->local.opt;
    return true;
}

/* Without the jobs, the stored figures must still fit the verdict. */
static verdict judge_figures(examination *self) {
    request *request = self->request;
    const check_result *stored = &request->stored->check;
    if (request->command->kind == KIND_CHECK)
        shape_copy(&check_details_shape, &self->details, &stored->details);
    if (!take_figures(&self->outcome, stored, &request->failure))
        return VERDICT_NONE;
    if (!findings_recheck_counterexample(request, &self->found, self->claim,
                                         stored->findings.counterexample_found, "counterexample_found"))
        return VERDICT_NONE;
    if (self->found.violated != NEITHER)
        return VERDICT_VIOLATED;
    bool possible = has_tail(self) || outcome_is_possible(&self->outcome, self->claim, &(failure){0});
    if (possible && outcome_violated(&self->outcome, self->claim) == NEITHER)
        return VERDICT_HOLDS;
    failure_format_as(&request->failure, VERDICT_MISMATCH,
                      "its ratios break the claim or cannot be, and it has no counterexample");
    return VERDICT_NONE;
}

static verdict judge(examination *self) {
    verdict verdict = self->source->jobs ? judge_jobs(self) : judge_figures(self);
    if (verdict != VERDICT_VIOLATED && was_stopped(self->request))
        return VERDICT_NONE;
    return verdict;
}

static const char *why_nothing_shrinks(const examination *self) {
    if (claim_is_empty(self->claim))
        return "there is no claim to break; give --bound or --flow-bound";
    if (has_tail(self))
        return "neither these jobs nor their tail's bound breaks the claim, so there is nothing to shrink; "
               "give a "
               "--flow-bound below the ratio that check prints";
    return "the claim holds on these jobs, so there is nothing to shrink; give the policy or the bound that "
           "they "
           "break";
}

static bool add_counterexamples(examination *self, reported_findings *findings) {
    request *request = self->request;
    if (request->replay)
        return findings_fill(request, findings, &self->found, self->claim, &request->stored->check.findings,
                             true);
    if (self->found.violated == NEITHER)
        return true;
    monitor_set_salvage(request->monitor, NULL, NULL); /* a counterexample is worth waiting for */
    findings_fill(request, findings, &self->found, self->claim, NULL, true);
    if (monitor_stopped(request->monitor))
        request_note(request, "interrupted while shrinking, so the counterexample may be large");
    return true;
}

static report *report_on(examination *self, verdict verdict) {
    owned_report *made = request_new_report(self->request, verdict);
    if (verdict == VERDICT_HOLDS && has_tail(self)) /* a lower bound can only refute */
        made->measured = true;
    check_result *result = &made->check;
    result->claim = claim_new_copy(self->claim);
    result->events = self->outcome.events;
    result->flow = flow_figures_of(&self->outcome);
    result->local = local_figures_of(&self->outcome);
    result->tail = tail_new_copy(&self->source->tail);
    result->at_least = has_tail(self);
    result->details = self->details;
    self->details = (check_details){0};
    if (verdict == VERDICT_MISMATCH)
        result->findings.mismatch = text_copy(self->mismatch.message);
    if (!add_counterexamples(self, &result->findings))
        return NULL;
    return report_take(&made);
}

static report *examine(request *request, const job_source *source) {
    SCOPED(examination, self);
    self.request = request;
    self.claim = request->claims;
    self.source = source;
    self.found.monitor = request->monitor;
    verdict verdict = judge(&self);
    if (verdict == VERDICT_NONE)
        return NULL;
    if (verdict == VERDICT_HOLDS && request->command->kind == KIND_SHRINK) {
        failure_format_as(&request->failure, request->replay ? VERDICT_MISMATCH : VERDICT_NONE, "%s",
                          why_nothing_shrinks(&self));
        return NULL;
    }
    if (source->jobs)
        replay_scope(request, "the whole check, of %zu job%s", source->jobs->jobs,
                     text_plural((double)source->jobs->jobs));
    return report_on(&self, verdict);
}

static report *take_and_examine(request *request, predictor *predict) {
    SCOPED(job_source, source);
    report *made = job_source_take(&source, request, predict) ? examine(request, &source) : NULL;
    if (made)
        job_source_report(&source, &made->check.given, made->kind == KIND_CHECK);
    else
        job_source_give_up(&source);
    return made;
}

report *run_check(request *request) { return take_and_examine(request, NULL); }

static bool predict_to_break_claim(request *request, instance *jobs) {
    if (!request->claims->has_error)
        return failure_set(&request->failure, "the jobs have no predictions, so shrink has to choose them; "
                                              "give their range, such as --error 1/2,2");
    if (predict_adversely(jobs, request->claims, request->monitor))
        return true;
    if (was_stopped(request))
        return false;
    return failure_set(&request->failure,
                       "none of the predictions tried breaks the claim on these jobs, so there is nothing "
                       "to shrink; widen --error, or give the bound that they break");
}

report *run_shrink(request *request) { return take_and_examine(request, predict_to_break_claim); }
