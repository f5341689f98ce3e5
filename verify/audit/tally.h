/* How often each statement of the paper's proof was tested. It is plain data, and may be summed in any order.
 */
#pragma once
#include <stdint.h>

/* The paper calls 3.7 and 3.8 observations. */
typedef enum {
    LEMMA_3_2,
    LEMMA_3_5,
    LEMMA_3_6,
    LEMMA_3_7,
    LEMMA_3_8,
    LEMMA_3_9_I,
    LEMMA_3_9_II,
    LEMMA_3_9_III,
    LEMMA_3_9_IV,
    LEMMA_3_10,
    LEMMA_3_11,
    LEMMA_3_12,
    LEMMA_3_13,
    LEMMA_3_14,
    LEMMA_COUNT
} lemma;

/* Such as "3.9(ii)", and what it says, in a few words. */
const char *lemma_name(lemma lemma);
const char *lemma_statement(lemma lemma);

/* From best to worst. Tight is equality between two sides above 0. */
typedef enum { LEMMA_UNUSED, LEMMA_HELD, LEMMA_TIGHT, LEMMA_FAILED } lemma_result;

typedef struct {
    uint64_t targets;
    struct {
        uint64_t checked, tight, failed;
    } lemmas[LEMMA_COUNT];
} audit_tally;

void audit_tally_add(audit_tally *sum, const audit_tally *part);
void audit_tally_count(audit_tally *tally, const lemma_result results[LEMMA_COUNT]);
