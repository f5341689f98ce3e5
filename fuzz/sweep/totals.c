/* Adds up instances, and joins totals. */
#include "fuzz/sweep/totals.h"
#include "base/memory.h"

void totals_init(totals *self) {
    mpq_inits(self->worst_local.ratio, self->worst_flow.ratio, NULL);
    totals_reset(self);
}

void totals_clear(totals *totals) { mpq_clears(totals->worst_local.ratio, totals->worst_flow.ratio, NULL); }

void totals_reset(totals *totals) {
    totals->sums = (sums){0};
    mpq_set_ui(totals->worst_local.ratio, 0, 1);
    mpq_set_ui(totals->worst_flow.ratio, 0, 1);
    totals->worst_local.index = NO_INDEX;
    totals->worst_flow.index = NO_INDEX;
    totals->first_violation = NO_INDEX;
    totals->first_failed_lemma = NO_INDEX;
    totals->first_mismatch = NO_INDEX;
}

void maximum_offer(maximum *maximum, mpq_srcptr ratio, uint64_t index) {
    int order = mpq_cmp(ratio, maximum->ratio);
    if (order > 0 || (order == 0 && index < maximum->index)) {
        mpq_set(maximum->ratio, ratio);
        maximum->index = index;
    }
}

static uint64_t lowest(uint64_t a, uint64_t b) { return a < b ? a : b; }

static void sums_add(sums *to, const sums *from) {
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
}

void totals_add(totals *sum, const totals *part) {
    sums_add(&sum->sums, &part->sums);
    maximum_offer(&sum->worst_local, part->worst_local.ratio, part->worst_local.index);
    maximum_offer(&sum->worst_flow, part->worst_flow.ratio, part->worst_flow.index);
    sum->first_violation = lowest(sum->first_violation, part->first_violation);
    sum->first_failed_lemma = lowest(sum->first_failed_lemma, part->first_failed_lemma);
    sum->first_mismatch = lowest(sum->first_mismatch, part->first_mismatch);
}

enum { EDGE_POINT = BUCKET_POINT + HALVINGS, BUCKETS_A_DOUBLING = 1 << BUCKET_POINT };

/* `ratio` is times 2^EDGE_POINT, rounded down. Its highest bit picks the doubling, and the next few bits pick
 * the bucket within that. */
static size_t bucket_of(uint64_t ratio) {
    if (ratio < BUCKETS_A_DOUBLING)
        return 0;
    size_t highest_bit = 63 - __builtin_clzll(ratio);
    size_t doublings = highest_bit - BUCKET_POINT;
    size_t within = (ratio >> doublings) - BUCKETS_A_DOUBLING;
    return lowest(doublings * BUCKETS_A_DOUBLING + within, BUCKETS - 1);
}

size_t bucket_of_ratio(mpq_srcptr ratio) {
    SCOPED(mpz_t, scaled);
    mpz_mul_2exp(scaled, mpq_numref(ratio), EDGE_POINT);
    mpz_fdiv_q(scaled, scaled, mpq_denref(ratio));
    return mpz_fits_ulong_p(scaled) ? bucket_of(mpz_get_ui(scaled)) : BUCKETS - 1;
}

void bucket_edge(mpq_ptr edge, size_t bucket) {
    size_t doublings = bucket / BUCKETS_A_DOUBLING;
    size_t within = bucket % BUCKETS_A_DOUBLING;
    size_t ratio = bucket == 0 ? 0 : (BUCKETS_A_DOUBLING + within) << doublings;
    mpq_set_ui(edge, ratio, 1 << EDGE_POINT);
    mpq_canonicalize(edge);
}

void sums_count(sums *sums, const compact_outcome *compact, uint64_t key, uint64_t index) {
    sums->instances++;
    sums->events += compact->events;
    sums->flow_ratio_sum += compact->flow_ratio;
    sums->flow_histogram[bucket_of(compact->flow_ratio >> (RATIO_POINT - EDGE_POINT))]++;
    sums->local_histogram[bucket_of((compact->peak_alg << EDGE_POINT) / compact->peak_opt)]++;
    sums->digest += compact_hash(compact, key, index);
}
