#include "report/results/fuzz.h"

const shape local_witness_shape = OBJECT_SHAPE(
    local_witness, FIELD_AS(local_witness, local, &local_figures_shape, .flat = true),
    FIELD(local_witness, instance));

const shape flow_witness_shape = OBJECT_SHAPE(
    flow_witness, FIELD_AS(flow_witness, flow, &flow_figures_shape, .flat = true),
    FIELD(flow_witness, instance));

const shape witness_by_jobs_shape = OBJECT_SHAPE(
    witness_by_jobs, FIELD(witness_by_jobs, jobs),
    FIELD_AS(witness_by_jobs, witness, &flow_witness_shape, .flat = true));

const shape corpus_entry_shape = OBJECT_SHAPE(
    corpus_entry, FIELD(corpus_entry, eps), FIELD_AS(corpus_entry, local, &local_figures_shape),
    FIELD_AS(corpus_entry, flow, &flow_figures_shape), FIELD(corpus_entry, instance));

static const shape counts_shape = OBJECT_SHAPE(
    search_counts, FIELD(search_counts, instances), FIELD(search_counts, events),
    FIELD(search_counts, cross_checked), FIELD(search_counts, violations), FIELD(search_counts, estimates));

static const shape cell_shape = OBJECT_SHAPE(
    fuzz_cell, FIELD(fuzz_cell, claim, .flat = true), FIELD(fuzz_cell, family), FIELD(fuzz_cell, jobs),
    FIELD(fuzz_cell, local_breakable),
    FIELD_AS(fuzz_cell, counts, &counts_shape, .flat = true, .given = true),
    FIELD(fuzz_cell, starved, .presence = UNLESS_EMPTY),
    FIELD_AS(fuzz_cell, worst_local, &local_witness_shape),
    FIELD_AS(fuzz_cell, worst_flow, &flow_witness_shape),
    FIELD_AS(fuzz_cell, flow_by_jobs, LIST_OF(&witness_by_jobs_shape)),
    FIELD_AS(fuzz_cell, counterexample, POINTER_TO(&counterexample_shape), .presence = UNLESS_EMPTY),
    FIELD(fuzz_cell, conclusion, .key = "verdict"),
    FIELD(fuzz_cell, vacuous, .presence = UNLESS_EMPTY, .since = RELEASE_SECOND));

const shape worker_crash_shape = OBJECT_SHAPE(
    worker_crash, FIELD(worker_crash, eps), FIELD(worker_crash, cause),
    FIELD(worker_crash, instance, .presence = OR_NULL));

static const shape config_shape = OBJECT_SHAPE(
    fuzz_config, FIELD(fuzz_config, settings, .flat = true),
    FIELD_AS(
        fuzz_config, starting_corpus, POINTER_TO(LIST_OF(LIST_OF(&instance_shape))), .presence = OR_NULL));

const shape fuzz_shape = OBJECT_SHAPE(
    fuzz_result, FIELD(fuzz_result, complete), FIELD_AS(fuzz_result, config, &config_shape),
    FIELD_AS(fuzz_result, ranges, LIST_OF(&index_range_shape)), FIELD(fuzz_result, jobs, .given = true),
    FIELD_AS(fuzz_result, counts, &counts_shape, .flat = true),
    FIELD_AS(
        fuzz_result, audit, &audit_tally_shape, .flat = true, .only_if = FLAG(fuzz_result, audited),
        .given = true),
    FIELD_AS(
        fuzz_result, failed_lemma, POINTER_TO(&reported_lemma_shape), .presence = OR_NULL,
        .only_if = FLAG(fuzz_result, audited)),
    FIELD_AS(fuzz_result, cells, LIST_OF(&cell_shape)), FIELD(fuzz_result, vacuous, .since = RELEASE_SECOND),
    FIELD_AS(fuzz_result, corpus, LIST_OF(&corpus_entry_shape)),
    FIELD_AS(fuzz_result, crashes, LIST_OF(&worker_crash_shape)),
    FIELD_AS(fuzz_result, findings, &findings_shape, .flat = true),
    FIELD_AS(fuzz_result, digest, &digest_shape));

local_witness local_witness_of(const instance *jobs, const outcome *outcome) {
    return (local_witness){.local = local_figures_of(outcome), .instance = instance_new_copy(jobs)};
}

flow_witness flow_witness_of(const instance *jobs, const outcome *outcome) {
    return (flow_witness){.flow = flow_figures_of(outcome), .instance = instance_new_copy(jobs)};
}

witness_by_jobs witness_by_jobs_of(const instance *jobs, const outcome *outcome) {
    return (witness_by_jobs){.jobs = jobs->jobs, .witness = flow_witness_of(jobs, outcome)};
}

corpus_entry corpus_entry_of(const instance *jobs, const outcome *outcome, const claim *claim) {
    return (corpus_entry){
        .eps = rational_new(claim->policy.eps),
        .local = local_figures_of(outcome),
        .flow = flow_figures_of(outcome),
        .instance = instance_new_copy(jobs),
    };
}

size_t fuzz_vacuous_cells(const fuzz_result *self) {
    size_t count = 0;
    EACH (cell, &self->cells) {
        if (cell->vacuous)
            count++;
    }
    return count;
}
