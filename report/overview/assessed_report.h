/* What one report may be shown as: its verdict, any reason to read that with care, and its measurements. */
#pragma once
#include "report/overview/differences.h"
#include "report/overview/measurement.h"

/* Why a verdict is less than one on a whole run, or is not the one that the report states. */
typedef enum {
    CAVEAT_NONE,
    CAVEAT_MISMATCH,
    CAVEAT_INTERRUPTED,
    CAVEAT_WORK_MISSING,
    CAVEAT_CONTROL_FELL,       /* in the power check */
    CAVEAT_FALSE_CLAIM_MISSED, /* likewise */
    CAVEAT_ONLY_A_LEMMA,
    CAVEAT_REFUTED_BY_TAIL,
    CAVEAT_ONLY_A_SHARD,
    CAVEAT_VACUOUS,
    CAVEAT_SOME_CELLS_VACUOUS,
    CAVEATS
} caveat;

typedef struct assessed_report {
    char *name;
    const report *report;
    const text_list *on_trust;

    conclusion conclusion; /* the report's own, unless that would overstate it */
    caveat caveat;
    const reported_counterexample *counterexample; /* the one to show, or NULL */
    const reported_counterexample *refutation;     /* see `loaded_report` */

    LIST(tested_claim *) claims;
    claim_differences differences;
    LIST(measurement) measurements;

    double instances, jobs, cross_checked;
    bool instances_on_trust; /* no replay can check how many there were */
    bool is_nightly_work;    /* of a kind that counts towards the day on which it finished */

    /* How much was done, such as 12 of "cone". The unit is NULL if nothing was. */
    double work;
    const char *work_unit;
} assessed_report;
