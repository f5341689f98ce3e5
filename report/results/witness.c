#include "report/results/witness.h"

const shape flow_figures_shape = OBJECT_SHAPE(
    flow_figures, FIELD(flow_figures, alg), FIELD(flow_figures, opt), FIELD(flow_figures, ratio));

const shape local_figures_shape = OBJECT_SHAPE(
    local_figures, FIELD(local_figures, ratio), FIELD(local_figures, time, .presence = OR_NULL),
    FIELD(local_figures, alg, .presence = OR_NULL), FIELD(local_figures, opt, .presence = OR_NULL));

const char *measure_key(size_t index) {
    static const char *const keys[MEASURES] = {[LOCAL] = "local", [FLOW] = "flow"};
    return keys[index];
}

static const shape measure_shape = {FORM_CHOICE, sizeof(measure), .length = MEASURES, .name = measure_key};

const shape counterexample_shape = OBJECT_SHAPE(
    reported_counterexample, FIELD_AS(reported_counterexample, violated, &measure_shape, .key = "claim"),
    FIELD(reported_counterexample, claim, .flat = true), FIELD(reported_counterexample, instance),
    FIELD(reported_counterexample, time, .presence = OR_NULL),
    FIELD(reported_counterexample, alg, .presence = OR_NULL),
    FIELD(reported_counterexample, opt, .presence = OR_NULL),
    FIELD_AS(reported_counterexample, flow, &flow_figures_shape),
    FIELD(reported_counterexample, tail, .presence = UNLESS_EMPTY),
    FIELD(reported_counterexample, at_least, .presence = UNLESS_EMPTY),
    FIELD(reported_counterexample, file, .presence = UNLESS_EMPTY));

const shape findings_shape = OBJECT_SHAPE(
    reported_findings, FIELD(reported_findings, mismatch, .presence = OR_NULL),
    FIELD_AS(reported_findings, counterexample, POINTER_TO(&counterexample_shape), .presence = OR_NULL),
    FIELD_AS(
        reported_findings, counterexample_found, POINTER_TO(&counterexample_shape), .presence = OR_NULL));

flow_figures flow_figures_of(const outcome *outcome) {
    SCOPED(mpq_t, ratio);
    outcome_flow_ratio(ratio, outcome);
    return (
        flow_figures){rational_new(outcome->flow_alg), rational_new(outcome->flow_opt), rational_new(ratio)};
}

local_figures local_figures_of(const outcome *outcome) {
    SCOPED(mpq_t, ratio);
    outcome_local_ratio(ratio, outcome);
    const moment *peak = &outcome->peak;
    if (peak->alg == 0)
        return (local_figures){.ratio = rational_new(ratio)};
    return (local_figures){rational_new(ratio), rational_new(peak->time), peak->alg, peak->opt};
}

reported_counterexample *reported_counterexample_new(const counterexample *found, const claim *claim) {
    if (found->violated == NEITHER)
        return NULL;
    reported_counterexample *self = NEW(reported_counterexample);
    self->violated = found->violated;
    self->claim = claim_new_copy(claim);
    self->instance = instance_new_copy(&found->instance);
    const moment *violation = &found->outcome.violation;
    if (violation->alg > 0) {
        self->time = rational_new(violation->time);
        self->alg = violation->alg;
        self->opt = violation->opt;
    }
    self->flow = flow_figures_of(&found->outcome);
    self->tail = tail_new_copy(&found->tail);
    self->at_least = self->tail != NULL;
    return self;
}

reported_counterexample *reported_counterexample_copy(const reported_counterexample *original) {
    reported_counterexample *copy;
    shape_copy(POINTER_TO(&counterexample_shape), &copy, &original);
    return copy;
}

void reported_counterexample_free(reported_counterexample *self) {
    shape_clear(POINTER_TO(&counterexample_shape), &self);
}
