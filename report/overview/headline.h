/* Which conclusion a reader of an overview should be told first. */
#pragma once
#include "report/overview/overview.h"

/* The first that applies is chosen. */
typedef enum {
    HEADLINE_MISMATCH,
    HEADLINE_PAPER_FAILS,
    HEADLINE_OWN_CLAIM_FAILS,
    HEADLINE_NIGHT_VIOLATED,
    HEADLINE_NIGHT_FAILED,
    HEADLINE_NIGHT_CUT_SHORT,
    HEADLINE_NIGHT_UNFINISHED,
    HEADLINE_LEMMA_FAILS, /* for a claim other than the theorem */
    HEADLINE_NOTHING_TESTED,
    HEADLINE_INTERRUPTED,
    HEADLINE_INCOMPLETE,
    HEADLINE_MEASURED,
    HEADLINE_THEOREM_HOLDS,
    HEADLINE_OWN_CLAIM_HOLDS,
    HEADLINES
} headline;

headline overview_headline(const overview *overview);
