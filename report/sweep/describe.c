/* Writes a sweep's totals into its result. report/sweep/restore.c is the way back. */
#include "report/sweep/describe.h"

/* A longer witness is given by its index alone. */
enum { MOST_WITNESS_JOBS = 1000 };

static optional_count optional_index(uint64_t index) {
    if (index == NO_INDEX)
        return (optional_count){.known = false};
    return (optional_count){.known = true, .value = index};
}

static sweep_witness *describe_witness(const maximum *worst, const sampler *sampler, bool with_instance) {
    if (worst->index == NO_INDEX)
        return NULL;
    sweep_witness *witness = NEW(sweep_witness);
    witness->ratio = rational_new(worst->ratio);
    witness->index = worst->index;
    if (with_instance && sampler->jobs <= MOST_WITNESS_JOBS) {
        SCOPED(instance, drawn);
        sampler_draw(sampler, &drawn, worst->index);
        witness->instance = instance_new_copy(&drawn);
    }
    return witness;
}

/* Empty buckets are left out. */
static histogram describe_histogram(const uint64_t counts[BUCKETS]) {
    histogram buckets = {0};
    SCOPED(mpq_t, edge);
    for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
        if (counts[bucket] == 0)
            continue;
        bucket_edge(edge, bucket);
        *list_push(&buckets) = (histogram_bucket){rational_new(edge), counts[bucket]};
    }
    return buckets;
}

static rational *mean_flow_ratio(const sums *sums) {
    if (sums->instances == 0)
        return NULL;
    SCOPED(mpq_t, mean);
    mpz_import(mpq_numref(mean), 1, 1, sizeof sums->flow_ratio_sum, 0, 0, &sums->flow_ratio_sum);
    mpz_set_ui(mpq_denref(mean), sums->instances);
    mpq_canonicalize(mean);
    mpq_div_2exp(mean, mean, RATIO_POINT);
    return rational_new(mean);
}

static void describe_cell(sweep_cell *result, const cell *cell, bool with_instances) {
    const claim *claim = cell->claim;
    result->eps = rational_new(claim->policy.eps);
    result->family = text_copy(family_name(cell->sampler.family));
    result->jobs = cell->sampler.jobs;
    if (claim->has_bound)
        result->bound = rational_new(claim->bound);
    result->vacuous = claim_is_vacuous(claim, cell->sampler.jobs);

    const totals *totals = &cell->totals;
    result->first_violation = optional_index(totals->first_violation);
    result->first_mismatch = optional_index(totals->first_mismatch);
    result->worst_local = describe_witness(&totals->worst_local, &cell->sampler, with_instances);
    result->worst_flow = describe_witness(&totals->worst_flow, &cell->sampler, with_instances);

    const sums *sums = &totals->sums;
    result->instances = sums->instances;
    result->events = sums->events;
    result->cross_checked = sums->cross_checked;
    result->violations = sums->violations;
    result->digest = sums->digest;
    result->mean_flow_ratio = mean_flow_ratio(sums);
    result->flow_histogram = describe_histogram(sums->flow_histogram);
    result->local_histogram = describe_histogram(sums->local_histogram);
}

static void describe_audit(sweep_cell *result, const totals *totals) {
    result->audited = true;
    result->first_failed_lemma = optional_index(totals->first_failed_lemma);
    result->audit = totals->sums.audit;
}

static void add_to_sums(sweep_result *result, const sweep_cell *cell) {
    result->instances += cell->instances;
    result->jobs += cell->instances * cell->jobs;
    result->events += cell->events;
    result->cross_checked += cell->cross_checked;
    result->violations += cell->violations;
    result->digest += cell->digest; /* modulo 2^64 */
    audit_tally_add(&result->audit, &cell->audit);
}

void sweep_describe(sweep_result *result, const sweep *sweep, bool with_instances) {
    for (size_t i = 0; i < sweep->range_count; i++)
        *list_push(&result->ranges) = (index_range){sweep->ranges[i].from, sweep->ranges[i].to};
    result->audited = sweep->audit;
    result->vacuous = sweep->cell_count > 0;
    for (size_t i = 0; i < sweep->cell_count; i++) {
        sweep_cell *described = list_push(&result->cells);
        describe_cell(described, &sweep->cells[i], with_instances);
        if (sweep->audit)
            describe_audit(described, &sweep->cells[i].totals);
        add_to_sums(result, described);
        if (!described->vacuous)
            result->vacuous = false;
    }
}

void sweep_mark_measured(sweep_result *result, const sweep *sweep) {
    for (size_t i = 0; i < sweep->cell_count; i++) {
        if (!claim_is_empty(sweep->cells[i].claim))
            continue;
        conclusion *measured = NEW(conclusion);
        *measured = (conclusion){VERDICT_HOLDS, .measured = true};
        result->cells.items[i].conclusion = measured;
    }
}
