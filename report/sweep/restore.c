/* Reads a stored result into a sweep's totals. Each figure is judged alone here, and against the others in
 * report/sweep/validate.c. */
#include "report/sweep/restore.h"
#include "report/sweep/validate.h"

#include <inttypes.h>

/* A sum of flow ratios has 128 bits, and must leave room for those that join it. */
enum { MOST_SUM_BITS = 120 };

static bool check_index(uint64_t index, const char *key, failure *failure) {
    if (index >= FAMILY_MOST_INDICES)
        return failure_set(failure, "\"%s\" is past the last index", key);
    return true;
}

static bool restore_index(uint64_t *index, optional_count stored, const char *key, failure *failure) {
    if (!stored.known)
        return true;
    *index = stored.value;
    return check_index(stored.value, key, failure);
}

static bool restore_witness(maximum *worst, const sweep_witness *stored, const char *key, failure *failure) {
    if (!stored || mpq_sgn(stored->ratio->value) <= 0)
        return failure_set(failure, "%s: it has no index, or no ratio above 0", key);
    if (!check_index(stored->index, "index", failure))
        return failure_prefix(failure, "%s: ", key);
    mpq_set(worst->ratio, stored->ratio->value);
    worst->index = stored->index;
    return true;
}

/* The first bucket from `first` on that has this edge, or BUCKETS. */
static size_t find_bucket(const rational *edge, size_t first) {
    SCOPED(mpq_t, candidate);
    for (size_t bucket = first; bucket < BUCKETS; bucket++) {
        bucket_edge(candidate, bucket);
        if (mpq_equal(candidate, edge->value))
            return bucket;
    }
    return BUCKETS;
}

/* False unless the stored buckets are real ones, in rising order, and hold just so many instances. */
static bool fill_buckets(uint64_t counts[BUCKETS], const histogram *stored, uint64_t instances) {
    size_t next = 0;
    uint64_t left = instances;
    EACH (item, stored) {
        size_t bucket = find_bucket(item->edge, next);
        if (bucket == BUCKETS || item->count > left)
            return false;
        counts[bucket] = item->count;
        left -= item->count;
        next = bucket + 1;
    }
    return left == 0;
}

static bool restore_histograms(sums *sums, const sweep_cell *stored, failure *failure) {
    if (!fill_buckets(sums->flow_histogram, &stored->flow_histogram, stored->instances))
        return failure_mismatch(failure, "\"flow_histogram\" does not add up to the instances");
    if (!fill_buckets(sums->local_histogram, &stored->local_histogram, stored->instances))
        return failure_mismatch(failure, "\"local_histogram\" does not add up to the instances");
    return true;
}

static bool restore_flow_ratio_sum(sums *sums, const sweep_cell *stored, failure *failure) {
    if (!stored->mean_flow_ratio)
        return failure_set(failure, "\"mean_flow_ratio\" is missing, or not an exact number such as \"5/2\"");
    SCOPED(mpq_t, sum);
    mpq_set_ui(sum, stored->instances, 1);
    mpq_mul(sum, sum, stored->mean_flow_ratio->value);
    mpq_mul_2exp(sum, sum, RATIO_POINT);
    bool is_integer = mpz_cmp_ui(mpq_denref(sum), 1) == 0;
    if (!is_integer || mpq_sgn(sum) < 0 || mpz_sizeinbase(mpq_numref(sum), 2) > MOST_SUM_BITS)
        return failure_mismatch(failure, "\"mean_flow_ratio\" is not a mean of so many instances");
    mpz_export(&sums->flow_ratio_sum, NULL, 1, sizeof sums->flow_ratio_sum, 0, 0, mpq_numref(sum));
    return true;
}

static bool restore_first_faults(totals *totals, const sweep_cell *stored, failure *failure) {
    if (!restore_index(&totals->first_violation, stored->first_violation, "first_violation", failure))
        return false;
    if (!restore_index(&totals->first_mismatch, stored->first_mismatch, "first_mismatch", failure))
        return false;
    bool has_violations = stored->violations > 0;
    if (has_violations != stored->first_violation.known)
        return failure_mismatch(failure, "\"violations\" and \"first_violation\" contradict each other");
    return true;
}

/* `totals` is empty, and stays so for a cell without instances. */
static bool restore_totals(totals *totals, const sweep_cell *stored, bool audited, failure *failure) {
    if (stored->instances == 0)
        return true;
    sums *sums = &totals->sums;
    sums->instances = stored->instances;
    sums->events = stored->events;
    sums->cross_checked = stored->cross_checked;
    sums->violations = stored->violations;
    sums->digest = stored->digest;
    if (!restore_first_faults(totals, stored, failure))
        return false;
    if (!restore_flow_ratio_sum(sums, stored, failure))
        return false;
    if (!restore_witness(&totals->worst_local, stored->worst_local, "worst_local", failure))
        return false;
    if (!restore_witness(&totals->worst_flow, stored->worst_flow, "worst_flow", failure))
        return false;
    if (!restore_histograms(sums, stored, failure))
        return false;
    if (!audited)
        return true;
    sums->audit = stored->audit;
    return restore_index(&totals->first_failed_lemma, stored->first_failed_lemma, "first_failed_lemma",
                         failure);
}

bool sweep_blame_cell(const sweep_result *stored, size_t index, failure *failure) {
    const sweep_cell *cell = &stored->cells.items[index];
    return failure_prefix(failure, "cell %zu (eps %.40s, %.40s, %" PRIu64 " jobs): cells[%zu].", index,
                          cell->eps->text, cell->family, cell->jobs, index);
}

/* The sweep has the stored ranges already. */
static bool restore_cell(sweep *sweep, const sweep_result *stored, size_t index, failure *failure) {
    SCOPED(totals, part);
    if (!audit_tally_is_possible(&stored->cells.items[index].audit, failure))
        return failure_prefix(failure, "cells[%zu]: ", index);
    if (!restore_totals(&part, &stored->cells.items[index], sweep->audit, failure))
        return failure_prefix(failure, "cells[%zu]: ", index);
    cell *cell = &sweep->cells[index];
    totals_add(&cell->totals, &part);
    if (!sweep_validate_cell(sweep, cell, failure))
        return sweep_blame_cell(stored, index, failure);
    return true;
}

static bool restore_ranges(sweep *sweep, const index_ranges *stored, failure *failure) {
    range all = sweep_shard(sweep, 0, 1);
    for (size_t i = 0; i < stored->count; i++) {
        range added = {stored->items[i].from, stored->items[i].to};
        if (added.to <= added.from || added.to > all.to)
            return failure_mismatch(failure, "ranges[%zu] is not [from, to] within the sweep's instances", i);
        if (!sweep_add_range(sweep, added))
            return failure_set(failure,
                               "the indices from %" PRIu64 " to before %" PRIu64
                               " are repeated; give each shard once",
                               added.from, added.to);
    }
    return true;
}

bool sweep_restore(sweep *sweep, const sweep_result *stored, failure *failure) {
    if (stored->cells.count != sweep->cell_count)
        return failure_mismatch(failure, "\"cells\" does not have the %zu cells of its config",
                                sweep->cell_count);
    if (!restore_ranges(sweep, &stored->ranges, failure))
        return false;
    unsigned __int128 events = 0;
    for (size_t i = 0; i < sweep->cell_count; i++) {
        if (!restore_cell(sweep, stored, i, failure))
            return false;
        events += sweep->cells[i].totals.sums.events;
    }
    if (events > INT64_MAX)
        return failure_set(failure, "it has more events than can be counted");
    return true;
}
