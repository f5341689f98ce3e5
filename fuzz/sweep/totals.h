/* What a cell's instances add up to. No part depends on order, so threads and shards join exactly. */
#pragma once
#include "fuzz/sweep/compact.h"
#include "verify/audit/tally.h"
#include "verify/claim.h"

#define NO_INDEX UINT64_MAX

/* A histogram has the ratios from 1/64 up, in 32 equal buckets to each doubling. The first bucket takes all
 * below it too, and the last all above. Only a fast machine has ratios below 1. */
enum {
    BUCKET_POINT = 5,
    HALVINGS = 6,
    DOUBLINGS = 12,
    BUCKET_OF_ONE = HALVINGS << BUCKET_POINT,
    BUCKETS = BUCKET_OF_ONE + (DOUBLINGS << BUCKET_POINT)
};

/* A record is the greatest ratio so far, with its instance. Ties go to the lowest index. */
typedef struct {
    mpq_t ratio; /* It is 0 while there is none. */
    uint64_t index;
} maximum;

typedef struct {
    uint64_t instances, events, cross_checked, violations, digest;
    unsigned __int128 flow_ratio_sum; /* The sum of the compact outcomes' flow ratios. */
    uint64_t flow_histogram[BUCKETS], local_histogram[BUCKETS];
    audit_tally audit;
} sums;

typedef struct {
    sums sums;
    maximum worst_local, worst_flow;
    uint64_t first_violation, first_failed_lemma, first_mismatch; /* Each is an index, or NO_INDEX. */
} totals;

void totals_init(totals *self);
void totals_clear(totals *totals);
void totals_reset(totals *totals);
void totals_add(totals *sum, const totals *part);

/* Counts one instance. `key` is its cell's. */
void sums_count(sums *sums, const compact_outcome *compact, uint64_t key, uint64_t index);
void maximum_offer(maximum *maximum, mpq_srcptr ratio, uint64_t index);

/* The least ratio in a bucket. */
void bucket_edge(mpq_ptr edge, size_t bucket);
size_t bucket_of_ratio(mpq_srcptr ratio);
