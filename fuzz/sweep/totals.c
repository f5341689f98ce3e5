#include "fuzz/sweep/totals.h"

void totals_init(totals *self) {
    mpq_inits(self->worst_local.ratio, self->worst_flow.ratio, NULL);
    totals_reset(self);
}

void totals_clear(totals *totals) { mpq_clears(totals->worst_local.ratio, totals->worst_flow.ratio, NULL); }

void totals_reset(totals *totals) {
    totals->sums = (sums){0};
    mpq_set_ui(totals->worst_local.ratio, 0, 1);
    mpq_set_ui(totals->worst_flow.ratio, 0, 1);
    totals->worst_local.index = totals->worst_flow.index = NO_INDEX;
    totals->first_violation = totals->first_failed_lemma = totals->first_mismatch = NO_INDEX;
}

void record_offer(record *record, mpq_srcptr ratio, uint64_t index) {
    int order = mpq_cmp(ratio, record->ratio);
    if (order > 0 || (order == 0 && index < record->index)) {
        mpq_set(record->ratio, ratio);
        record->index = index;
    }
}

static uint64_t lowest(uint64_t a, uint64_t b) { return a < b ? a : b; }

void totals_add(totals *sum, const totals *part) {
    sums *to = &sum->sums;
    const sums *from = &part->sums;
    to->instances += from->instances;
    to->events += from->events;
    to->cross_checked += from->cross_checked;
    to->violations += from->violations;
    to->digest += from->digest;
    to->flow_ratio_sum += from->flow_ratio_sum;
    for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
        to->flow_histogram[bucket] += from->flow_histogram[bucket];
        to->local_histogram[bucket] += from->local_histogram[bucket];
    }
    audit_tally_add(&to->audit, &from->audit);
    record_offer(&sum->worst_local, part->worst_local.ratio, part->worst_local.index);
    record_offer(&sum->worst_flow, part->worst_flow.ratio, part->worst_flow.index);
    sum->first_violation = lowest(sum->first_violation, part->first_violation);
    sum->first_failed_lemma = lowest(sum->first_failed_lemma, part->first_failed_lemma);
    sum->first_mismatch = lowest(sum->first_mismatch, part->first_mismatch);
}

/* `ratio` is times 2^BUCKET_POINT, rounded down. One below 1 is a fault, which the caller reports. */
static size_t bucket_of(uint64_t ratio) {
    if (ratio >> BUCKET_POINT == 0)
        return 0;
    size_t doublings = 63 - BUCKET_POINT - __builtin_clzll(ratio);
    return lowest((doublings << BUCKET_POINT) + (ratio >> doublings) - (1 << BUCKET_POINT), BUCKETS - 1);
}

void bucket_edge(mpq_ptr edge, size_t bucket) {
    size_t steps = 1 << BUCKET_POINT;
    mpq_set_ui(edge, (steps + bucket % steps) << bucket / steps, steps);
    mpq_canonicalize(edge);
}

void sums_count(sums *sums, const summary *summary, uint64_t cell, uint64_t index) {
    sums->instances++;
    sums->events += summary->events;
    sums->digest += summary_hash(summary, cell, index);
    sums->flow_ratio_sum += summary->flow_ratio;
    sums->flow_histogram[bucket_of(summary->flow_ratio >> (RATIO_POINT - BUCKET_POINT))]++;
    sums->local_histogram[bucket_of((summary->peak_alg << BUCKET_POINT) / summary->peak_opt)]++;
}
