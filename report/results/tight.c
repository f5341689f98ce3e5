#include "report/results/tight.h"

const shape tight_shape = OBJECT_SHAPE(
    tight_result, FIELD(tight_result, claim, .flat = true), FIELD(tight_result, within),
    FIELD(tight_result, goal), FIELD(tight_result, family), FIELD(tight_result, jobs),
    FIELD_AS(tight_result, flow, &flow_figures_shape), FIELD(tight_result, instance),
    FIELD(tight_result, tail, .presence = OR_NULL), FIELD(tight_result, at_least, .presence = UNLESS_EMPTY),
    FIELD(tight_result, mismatch, .presence = OR_NULL),
    FIELD_AS(tight_result, counterexample, POINTER_TO(&counterexample_shape), .presence = OR_NULL));
