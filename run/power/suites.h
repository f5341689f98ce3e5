/* The claims of the power check, in suites. */
#pragma once
#include "verify/claim.h"

typedef enum { SUITE_DEFAULT, SUITE_THEOREMS, SUITE_BASIC, SUITES } power_suite;

/* NULL past the last. */
const char *power_suite_name(size_t suite);

/* A false claim, which the search must refute, or a control, which it must not. */
typedef struct {
    power_suite suite; /* the default suite also has the basic one's claims */
    bool control;
    size_t jobs;   /* the most in an instance; 0 for the usual number */
    uint64_t runs; /* the budget of each worker */
    claim_text text;
} power_claim;

/* In each suite the false claims come first. Stored reports must have just these, in this order. */
extern const power_claim power_claims[];
extern const size_t power_claim_count;

size_t power_suite_size(power_suite suite);

/* `index` is below the suite's size. */
const power_claim *power_suite_claim(power_suite suite, size_t index);
