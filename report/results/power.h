/* The result of the power check: which false claims the search refuted, and which true ones it left alone. */
#pragma once
#include "report/results/witness.h"

typedef struct {
    claim *claim;
    bool control; /* it is thought to be true */
    bool refuted;
    reported_counterexample *counterexample;
} tried_claim;

typedef struct {
    settings config;
    uint64_t false_claims, refuted, controls, controls_refuted;
    LIST(tried_claim) claims;
    uint64_t digest;
} power_result;

extern const shape power_shape;
