/* Hands a report to the summary of its kind. */
#include "draw/summary/summary.h"

void summarise(FILE *stream, const report *report) {
    switch (report->kind) {
    case KIND_CHECK:
    case KIND_SHRINK:
        summarise_check(stream, report);
        break;
    case KIND_AUDIT:
        summarise_audit(stream, report);
        break;
    case KIND_TIGHT:
        summarise_tight(stream, report);
        break;
    case KIND_SWEEP:
        summarise_sweep(stream, report);
        break;
    case KIND_FUZZ:
        summarise_fuzz(stream, report);
        break;
    case KIND_POWER:
        summarise_power(stream, report);
        break;
    case KIND_RATIO:
        summarise_ratio(stream, report);
        break;
    case KIND_PROVE:
        summarise_prove(stream, report);
        break;
    case KIND_CAMPAIGN:
        summarise_campaign(stream, report);
        break;
    case KIND_REPLAY:
        summarise_replay(stream, report);
        break;
    case KIND_CERTIFICATE: /* It is never printed. */
    case KIND_NONE:
    case KINDS:
        break;
    }
}
