/* One instance's exact results in machine words. They are the same from every engine and every width. */
#pragma once
#include "sim/batch.h"
#include "sim/outcome.h"

enum { RATIO_POINT = 32 };

#define RATIO_ONE (UINT64_C(1) << RATIO_POINT)

typedef struct {
    uint64_t flow_alg, flow_opt; /* Modulo the prime 2^61 - 1, where a fraction needs no lowest terms. */
    uint64_t flow_ratio;         /* Times 2^RATIO_POINT, and rounded down. */
    uint64_t peak_alg, peak_opt, events;
} compact_outcome;

enum { CACHED_INVERSES = 61 };

/* Few denominators occur, and an inverse modulo the prime is slow, so the latest are kept. It starts zeroed.
 */
typedef struct {
    struct {
        uint64_t value, inverse;
    } slots[CACHED_INVERSES];
} inverse_cache;

compact_outcome compact_from_outcome(const outcome *outcome, inverse_cache *cache);

/* The instance at this place of the batch must be finished. */
compact_outcome compact_from_batch(const batch_outcomes *outcomes, int place, inverse_cache *cache);

bool compact_equal(const compact_outcome *a, const compact_outcome *b);

/* A cell's digest is the sum of these. `key` is the cell's. */
uint64_t compact_hash(const compact_outcome *compact, uint64_t key, uint64_t index);
