/* How each kind of report enters an overview. */
#pragma once
#include "report/overview/assessed_report.h"

/* What a report says of the reach of its own work. */
typedef struct {
    bool is_part;            /* of a run that has other shards */
    bool vacuous;            /* no policy could break its claim with so few jobs */
    bool some_cells_vacuous; /* or could break the local part of it */
    caveat why_incomplete;   /* if that is its verdict */
} report_reach;

/* Fills in the claims, the measurements and the amounts of `self` from its report. False if that is damaged.
 */
bool kinds_read(assessed_report *self, report_reach *reach, failure *failure);
