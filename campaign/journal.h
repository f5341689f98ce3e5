/* All that a campaign's folder knows: tonight, the nights before it, and the records. */
#pragma once
#include "campaign/night.h"
#include "campaign/records.h"

typedef struct {
    night tonight;
    bool is_read; /* a task of Slurm's array needs tonight alone, and leaves the rest empty */
    records records;
    night_summaries earlier; /* oldest first, with their counterexamples */
} journal;

void journal_init(journal *self);
void journal_clear(journal *self);

/* Reads the records and the other nights. It reviews each night that has no summary yet, as one that was
 * killed or is from the first release, and each that the records lack. False after a request to stop. */
bool journal_read(journal *self);

/* The same, after another process has changed the records. What was first read of the nights still counts. */
bool journal_read_records_again(journal *self);

/* How far the earlier nights have covered the family `grid` in all of tonight's cells. */
uint64_t journal_grid_reached(const journal *self);

/* The campaign's report, with a copy of this summary of tonight. */
report *journal_report(const journal *self, const night_summary *summary);

/* Notes that the earlier nights' counterexamples and mismatches have now given an exit status. */
void journal_mark_reported(const journal *self);
