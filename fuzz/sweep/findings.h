/* What a sweep's totals point to by index, drawn again and confirmed before a report shows it. */
#pragma once
#include "fuzz/sweep/sweep.h"
#include "verify/audit/audit.h"
#include "verify/confirm.h"

/* Each is from the lowest cell, and there the lowest index. */
typedef struct {
    verdict verdict; /* It is holds, violated or mismatch. */
    counterexample counterexample;
    failed_lemma failed_lemma;
    const cell *violated_cell, *failed_cell; /* Each is NULL where there is none. */
    failure mismatch;
} sweep_findings;

/* Cross-checks each record, and notes a mismatch in its cell's totals. False if it was asked to stop.
 * With `large_too`, a record past the size for a cross-check goes through the checker again. */
bool sweep_confirm_records(sweep *sweep, int threads, monitor *monitor, bool large_too);

void sweep_findings_init(sweep_findings *self, const sweep *sweep);
void sweep_findings_clear(sweep_findings *findings);
