/* The jobs behind a report's ratios. */
#pragma once
#include "report/overview/measurement.h"

/* A sweep stores a long witness by its index alone. This draws it again, for a measurement FROM_SWEEP_CELL.
 */
bool witness_draw_again(instance *jobs, const measurement *cell, measure measure, failure *failure);

/* The witness with the greatest flow ratio in any part of a report. Its pointers are NULL if there is none.
 */
typedef struct {
    claim *claim;
    instance *jobs; /* NULL too if the report only names the file that has them */

    /* These are borrowed from the report. */
    const rational *ratio;
    const tail *tail;                /* or NULL */
    const rational *simulated_ratio; /* `ratio`, if there is a tail and it was simulated; or NULL */
    const char *tight_family;        /* NULL unless `tight` built it */

    bool proved;    /* no instance with so many jobs is worse */
    bool only_near; /* `ratio` is a supremum that no instance attains */
} worst_witness;

void worst_witness_init(worst_witness *self);
void worst_witness_clear(worst_witness *self);

/* False if the report is damaged. draw/page/words.h has the title for a picture of the witness. */
bool worst_witness_find(worst_witness *self, const report *report, failure *failure);
