/* What a cell's instances add up to. No part depends on order, so threads and shards join exactly. */
#pragma once
#include "fuzz/sweep/summary.h"
#include "verify/audit/tally.h"

#define NO_INDEX UINT64_MAX

/* Ratios from 1 up, in 32 equal buckets to each doubling. The last bucket takes all above it. */
enum { BUCKET_POINT = 5, BUCKETS = 12 << BUCKET_POINT };

/* Ties go to the lowest index. */
typedef struct {
    mpq_t ratio; /* 0 while there is none */
    uint64_t index;
} record;

typedef struct {
    uint64_t instances, events, cross_checked, violations, digest;
    unsigned __int128 flow_ratio_sum; /* of the summaries' */
    uint64_t flow_histogram[BUCKETS], local_histogram[BUCKETS];
    audit_tally audit;
} sums;

typedef struct {
    sums sums;
    record worst_local, worst_flow;
    uint64_t first_violation, first_failed_lemma, first_mismatch; /* indices, or NO_INDEX */
} totals;

void totals_init(totals *self);
void totals_clear(totals *totals);
void totals_reset(totals *totals);
void totals_add(totals *sum, const totals *part);

/* All but the records and the indices. */
void sums_count(sums *sums, const summary *summary, uint64_t cell, uint64_t index);
void record_offer(record *record, mpq_srcptr ratio, uint64_t index);

/* The least ratio in a bucket. */
void bucket_edge(mpq_ptr edge, size_t bucket);
