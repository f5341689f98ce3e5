/* Audits in JSON: the parts that `sweep --audit` and `fuzz --audit` share with `audit`, and its steps. */
#pragma once
#include "report/values.h"
#include "verify/audit/audit.h"

/* The keys `targets` and `lemmas` of `object`. */
void audit_tally_put_json(json_t *object, const audit_tally *tally);
bool audit_tally_from_json(audit_tally *tally, const json_t *object, failure *failure);

static inline bool audit_tally_fails(const audit_tally *tally) {
    bool fails = false;
    for (lemma l = 0; l < LEMMA_COUNT; l++)
        fails |= tally->lemmas[l].failed > 0;
    return fails;
}

/* It stands alone, with its claim and its instance. null if there is none. */
json_t *failed_lemma_to_json(const failed_lemma *failed, const claim *claim);

/* Audits the report's `failed_lemma` again at its target. There must be one if `tally` has a failure. */
bool failed_lemma_recheck(failed_lemma *failed, const claim *claim, const audit_tally *tally,
                          const json_t *report, failure *failure);

/* What broke and where, and the command that shows it. Nothing where the report has no `failed_lemma`. */
void say_failed_lemma(FILE *stream, const json_t *report);

/* Its context is an object: a step joins the list `steps`, and the target itself becomes `at_target`.
 * Jobs are named by their rows, from 0. */
step_visitor step_put_json;
