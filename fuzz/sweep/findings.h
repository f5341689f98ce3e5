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

/* A record is small if it is within the size for a cross-check. A rerun is on the checker alone. */
typedef enum { RERUN_SMALL, CROSS_CHECK_SMALL, CROSS_CHECK_SMALL_RERUN_LARGE } record_check;

/* Checks the records again, and notes a mismatch in its cell's totals. False if it was asked to stop. */
bool sweep_confirm_records(sweep *sweep, int threads, monitor *monitor, record_check check);

void sweep_findings_init(sweep_findings *self, const sweep *sweep);
void sweep_findings_clear(sweep_findings *findings);
