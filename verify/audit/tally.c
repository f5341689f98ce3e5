/* Names the paper's statements, and counts their results. */
#include "verify/audit/tally.h"

static const struct {
    const char *name, *statement;
} lemmas[LEMMA_COUNT] = {
    [LEMMA_3_2] = {"3.2", "vol(B) >= vol*(OPT(t, t'))"},
    [LEMMA_3_5] = {"3.5", "unfrozen unknown jobs freeze together, with the leader touched"},
    [LEMMA_3_6] = {"3.6", "Fast Forward carries 3.2 across the step"},
    [LEMMA_3_7] = {"3.7", "some unknown job is unfrozen throughout the step"},
    [LEMMA_3_8] = {"3.8", "the leader's elapsed time never falls"},
    [LEMMA_3_9_I] = {"3.9(i)", "known jobs above eps*gamma/(1-eps) survive, those below finish"},
    [LEMMA_3_9_II] = {"3.9(ii)", "a job known at the end was known at the start, and is untouched"},
    [LEMMA_3_9_III] = {"3.9(iii)", "each unfrozen unknown job ends with elapsed time gamma"},
    [LEMMA_3_9_IV] = {"3.9(iv)", "a new job that finishes has size <= gamma/(1-eps)"},
    [LEMMA_3_10] = {"3.10", "S has no more jobs than B may hold"},
    [LEMMA_3_11] = {"3.11", "if S is the whole queue, its volume is enough"},
    [LEMMA_3_12] = {"3.12", "S1 lacks no more volume than gamma accounts for"},
    [LEMMA_3_13] = {"3.13", "S2 makes up what S1 may lack"},
    [LEMMA_3_14] = {"3.14", "Suffix Carving carries 3.2 across the step"},
};

const char *lemma_name(lemma lemma) { return lemmas[lemma].name; }

const char *lemma_statement(lemma lemma) { return lemmas[lemma].statement; }

void audit_tally_add(audit_tally *sum, const audit_tally *part) {
    sum->targets += part->targets;
    for (lemma lemma = 0; lemma < LEMMA_COUNT; lemma++) {
        sum->lemmas[lemma].checked += part->lemmas[lemma].checked;
        sum->lemmas[lemma].tight += part->lemmas[lemma].tight;
        sum->lemmas[lemma].failed += part->lemmas[lemma].failed;
    }
}

void audit_tally_count(audit_tally *tally, const lemma_result results[LEMMA_COUNT]) {
    for (lemma lemma = 0; lemma < LEMMA_COUNT; lemma++) {
        if (results[lemma] == LEMMA_UNUSED)
            continue;
        tally->lemmas[lemma].checked++;
        if (results[lemma] == LEMMA_TIGHT)
            tally->lemmas[lemma].tight++;
        if (results[lemma] == LEMMA_FAILED)
            tally->lemmas[lemma].failed++;
    }
}
