#include "report/results/power.h"

static const shape tried_shape = OBJECT_SHAPE(
    tried_claim, FIELD(tried_claim, claim, .flat = true), FIELD(tried_claim, control),
    FIELD(tried_claim, refuted),
    FIELD_AS(tried_claim, counterexample, POINTER_TO(&counterexample_shape), .presence = OR_NULL));

const shape power_shape = OBJECT_SHAPE(
    power_result, FIELD(power_result, config), FIELD(power_result, false_claims),
    FIELD(power_result, refuted), FIELD(power_result, controls), FIELD(power_result, controls_refuted),
    FIELD_AS(power_result, claims, LIST_OF(&tried_shape)), FIELD_AS(power_result, digest, &digest_shape));
