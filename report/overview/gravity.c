/* The order of verdicts by gravity. */
#include "report/overview/gravity.h"

static int gravity(verdict verdict) {
    switch (verdict) {
    case VERDICT_MISMATCH:
        return 3;
    case VERDICT_VIOLATED:
        return 2;
    case VERDICT_HOLDS:
        return 0;
    default:
        return 1;
    }
}

verdict verdict_graver(verdict a, verdict b) { return gravity(b) > gravity(a) ? b : a; }
