/* Writes a proof into its result. report/prove/restore.c is the way back. */
#include "report/prove/describe.h"

static flow_supremum *describe_flow(const tally *tally) {
    if (tally->worst.jobs == 0)
        return NULL;
    flow_supremum *flow = NEW(flow_supremum);
    flow->supremum = rational_new(tally->supremum);
    flow->attained = tally->attained;
    flow->instance = instance_new_copy(&tally->worst);
    return flow;
}

/* A local claim is decided, and only without one is its ratio measured. */
static bool measures_local_ratio(const proof *proof) { return !proof->claim->has_bound; }

static local_maximum *describe_local(const proof *proof, const tally *tally) {
    if (!measures_local_ratio(proof) || tally->cones == 0)
        return NULL;
    local_maximum *local = NEW(local_maximum);
    local->ratio = rational_new(tally->peak);
    local->instance = instance_new_copy(&tally->at_peak);
    return local;
}

/* A row for each job count that is finished, and one for any that is begun. */
static void describe_rows(prove_result *result, const proof *proof) {
    int rows = proof_is_over(proof) ? proof->finished : proof->finished + 1;
    for (int i = 0; i < rows; i++) {
        const tally *tally = &proof->tallies[i];
        *list_push(&result->by_jobs) = (proof_row){
            .jobs = i + 1,
            .finished = i < proof->finished,
            .cones = tally->cones,
            .flow = describe_flow(tally),
            .violation = instance_new_copy(&tally->violation),
            .has_local = measures_local_ratio(proof),
            .local = describe_local(proof, tally),
        };
    }
}

/* The greatest ratios are known only once each job count is finished. */
static void describe_sum(prove_result *result, const proof *proof) {
    SCOPED(tally, sum);
    for (int i = 0; i < proof->jobs; i++)
        tally_join(&sum, &proof->tallies[i]);
    result->cones = sum.cones;
    result->has_local = measures_local_ratio(proof);
    if (proof->finished == proof->jobs) {
        result->flow = describe_flow(&sum);
        result->local = describe_local(proof, &sum);
    }
}

static void describe_shards(prove_result *result, const proof *proof, bool merged) {
    result->shards = NEW(proof_shards);
    result->shards->count = proof->shards;
    for (size_t shard = 0; shard < proof->shards; shard++) {
        if (proof->covered[shard])
            count_list_add(&result->shards->covered, shard);
        else if (merged)
            count_list_add(&result->missing_shards, shard);
    }
}

static void describe_parts(prove_result *result, const proof *proof) {
    result->has_parts = true;
    result->parts = memory_new(proof->parts + 1, 1);
    for (size_t part = 0; part < proof->parts; part++)
        result->parts[part] = proof->done[part] ? '1' : '0';
}

void proof_describe(prove_result *result, const proof *proof, bool merged) {
    bool has_all_shards = proof_covered_shards(proof) == proof->shards;
    result->complete = has_all_shards && proof_is_over(proof);
    result->claim = claim_new_copy(proof->claim);
    result->jobs = proof->jobs;
    result->prover = PROVER;
    result->vacuous = !proof->of_first_prover && claim_is_vacuous(proof->claim, proof->jobs);
    result->local_only = proof->local_only;
    if (!has_all_shards)
        describe_shards(result, proof, merged);
    describe_sum(result, proof);
    describe_rows(result, proof);
    if (proof->interrupted && proof->done)
        describe_parts(result, proof);
}
