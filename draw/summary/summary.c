#include "draw/summary/summary.h"

typedef void summariser(FILE *stream, const report *report);

/* A certificate is never printed. */
static summariser *const summarisers[KINDS] = {
    [KIND_CHECK] = summarise_check,       [KIND_SHRINK] = summarise_check,  [KIND_AUDIT] = summarise_audit,
    [KIND_TIGHT] = summarise_tight,       [KIND_SWEEP] = summarise_sweep,   [KIND_FUZZ] = summarise_fuzz,
    [KIND_POWER] = summarise_power,       [KIND_RATIO] = summarise_ratio,   [KIND_PROVE] = summarise_prove,
    [KIND_CAMPAIGN] = summarise_campaign, [KIND_REPLAY] = summarise_replay,
};

void summarise(FILE *stream, const report *report) { summarisers[report->kind](stream, report); }
