/* How the claims of one run differ from the theorem: in the policy, the model or the bounds. */
#pragma once
#include "base/settings.h"
#include "verify/claim.h"

typedef struct {
    claim_text parts; /* a part has a text only if it differs; a bound that is dropped is "none" */
    count_list order; /* the numbers of those parts, in the order in which they were met */
} claim_differences;

void claim_differences_init(claim_differences *self);
void claim_differences_clear(claim_differences *self);

/* Takes in one more claim of the run. A formula has another value at each epsilon, so a part keeps the text
 * that it has in `given`, the settings that made the claim. They may be NULL. */
void claim_differences_add(claim_differences *self, const claim *claim, const settings *given);

/* Forgets how the local bound differs. */
void claim_differences_drop_bound(claim_differences *self);

bool claim_differences_equal(const claim_differences *a, const claim_differences *b);

static inline bool is_the_theorem(const claim_differences *self) { return self->order.count == 0; }
