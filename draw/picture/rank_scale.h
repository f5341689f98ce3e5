/* Says how high each rank stands in the panel of ranks. Each tier has a band, and ranks rise within it.
 * A y is measured down from the top of the panel. */
#pragma once
#include "draw/picture/trace.h"

enum { HIGHER_TIER, LOWER_TIER, BANDS };

/* The parts of the panel's height. A band with a single rank is flat. */
enum { RANKS_HEADING = 44, BAND_GAP = 22, TALLEST_BAND = 200, FLAT_BAND = 16 };
enum { MOST_RANKS_HEIGHT = RANKS_HEADING + TALLEST_BAND + FLAT_BAND + 2 * BAND_GAP };

typedef struct {
    const rule *rule;
    LIST(mpq_srcptr) ranks; /* These are all at which a segment starts or ends, rising. There may be none. */
    double *rank_y;         /* It has the place of each of those. */
    double top, height;
    bool to_scale;
} rank_band;

/* Where both kinds of job are in one tier, the lower band is empty. */
typedef struct {
    const policy *policy;
    rank_band bands[BANDS];
    double bottom; /* The last band ends here. */
} rank_scale;

/* The trace is complete, and must outlive it. */
void rank_scale_init(rank_scale *self, const trace *trace);
void rank_scale_clear(rank_scale *self);

static inline size_t rank_scale_count(const rank_scale *self) {
    return self->bands[HIGHER_TIER].ranks.count + self->bands[LOWER_TIER].ranks.count;
}

/* The rank is at an end of one of the trace's segments, in which the job is of that kind. */
double rank_scale_y(const rank_scale *self, bool known, mpq_srcptr rank);
