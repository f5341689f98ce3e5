/* Decides what a report may be shown as. */
#pragma once
#include "report/overview/assessed_report.h"

/* `loaded` must outlive it, and it must not move. End with `assessed_report_clear`, even after a failure. */
bool assessed_report_init(assessed_report *self, const loaded_report *loaded, failure *failure);
void assessed_report_clear(assessed_report *self);

/* The figures of a mismatch are left out of all sums and charts. */
static inline bool assessed_is_mismatch(const assessed_report *self) {
    return self->conclusion.verdict == VERDICT_MISMATCH;
}

/* Then the proof does not cover the claim, which may still be true. */
bool assessed_breaks_only_a_lemma(const assessed_report *self);
