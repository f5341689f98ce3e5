/* What some cones of one job count have shown. Of equally good instances the smallest is kept, so a tally
 * does not depend on the order in which cones, threads or shards join it. */
#pragma once
#include "sim/instance.h"
#include "verify/prove/walk.h"

typedef struct {
    uint64_t cones;
    mpq_t supremum; /* of the flow ratio; 0 while no cone has flow times */
    bool attained;
    instance worst;     /* reaches the supremum, or else comes within 1 / TALLY_CLOSENESS of it */
    instance violation; /* of the local claim; without jobs if there is none */
    mpq_t peak;         /* without a local claim, the greatest local ratio from the last arrival on; else 0 */
    instance at_peak;
} tally;

enum { TALLY_CLOSENESS = 1000000 };

void tally_init(tally *self);
void tally_clear(tally *tally);

void tally_add_cone(tally *sum, const claim *claim, const leaf *leaf);
void tally_join(tally *sum, const tally *other);

/* The least flow ratio that `worst` may have where the supremum is not attained. */
void tally_close_ratio(mpq_ptr close, const tally *tally);

/* An instance that breaks the local claim or else the flow bound; NULL if there is none. */
const instance *tally_counterexample(const tally *tally, const claim *claim);
