/* One instance's exact results in machine words, the same from every engine and every width. */
#pragma once
#include "verify/lanes.h"
#include "verify/outcome.h"

enum { RATIO_POINT = 32 };

typedef struct {
    uint64_t flow_alg, flow_opt; /* modulo the prime 2^61 - 1, where a fraction needs no lowest terms */
    uint64_t flow_ratio;         /* times 2^RATIO_POINT, rounded down */
    uint64_t peak_alg, peak_opt, events;
} summary;

/* Few denominators occur, and an inverse is slow, so the latest are kept. Starts zeroed. */
typedef struct {
    struct {
        uint64_t value, inverse;
    } slots[61];
} inverses;

summary summary_of_outcome(const outcome *outcome, inverses *inverses);
summary summary_of_lane(const lane_results *results, int lane, inverses *inverses);

/* The digest is the sum of these. `cell` is a hash of the cell's parameters. */
uint64_t summary_hash(const summary *summary, uint64_t cell, uint64_t index);
uint64_t summary_hash_text(const char *text);
