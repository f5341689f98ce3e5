#include "report/results/check.h"

static const shape segment_shape = OBJECT_SHAPE(
    segment, FIELD(segment, from), FIELD(segment, to), FIELD(segment, rate), FIELD(segment, known));

static const shape segments_shape = OBJECT_SHAPE(
    check_segments, FIELD_AS(check_segments, alg, LIST_OF(LIST_OF(&segment_shape))),
    FIELD_AS(check_segments, opt, LIST_OF(LIST_OF(&segment_shape))));

static const shape lp_shape = OBJECT_SHAPE(
    check_lp, FIELD(check_lp, bound), FIELD(check_lp, periods), FIELD(check_lp, flow_periods),
    FIELD(check_lp, count_periods));

static const shape completions_shape = OBJECT_SHAPE(
    check_completions, FIELD_AS(check_completions, alg, LIST_OF(&rational_shape)),
    FIELD_AS(check_completions, opt, LIST_OF(&rational_shape)));

const shape check_details_shape = OBJECT_SHAPE(
    check_details, FIELD_AS(check_details, segments, POINTER_TO(&segments_shape), .presence = UNLESS_EMPTY),
    FIELD_AS(check_details, lp, POINTER_TO(&lp_shape), .presence = UNLESS_EMPTY),
    FIELD_AS(check_details, completions, POINTER_TO(&completions_shape), .presence = UNLESS_EMPTY));

const shape check_shape = OBJECT_SHAPE(
    check_result, FIELD(check_result, claim, .flat = true), FIELD(check_result, events),
    FIELD_AS(check_result, flow, &flow_figures_shape), FIELD_AS(check_result, local, &local_figures_shape),
    FIELD(check_result, tail, .presence = UNLESS_EMPTY),
    FIELD(check_result, at_least, .presence = UNLESS_EMPTY),
    FIELD_AS(check_result, details, &check_details_shape, .flat = true),
    FIELD_AS(check_result, findings, &findings_shape, .flat = true),
    FIELD_AS(check_result, given, &given_jobs_shape, .flat = true));
