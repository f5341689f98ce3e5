/* Reads a stored result into a proof's tallies. */
#include "report/prove/restore.h"
#include "base/limits.h"

#include <string.h>

static bool restore_instance(instance *to, const instance *stored, const claim *claim, size_t jobs,
                             failure *failure) {
    if (stored->jobs != jobs)
        return failure_set(failure, "an instance has %zu jobs, not %zu", stored->jobs, jobs);
    if (!claim_admits(claim, stored, failure)) {
        failure->verdict = VERDICT_MISMATCH;
        return failure_prefix(failure, "an instance is outside the model: ");
    }
    instance_copy(to, stored);
    return true;
}

static bool refuse_missing_ratio(const char *key, failure *failure) {
    return failure_set(failure, "\"%s\" is missing, or not an exact number such as \"5/2\"", key);
}

static bool restore_flow(tally *tally, const flow_supremum *stored, const claim *claim, size_t jobs,
                         failure *failure) {
    if (!stored)
        return refuse_missing_ratio("supremum", failure);
    mpq_set(tally->supremum, stored->supremum->value);
    tally->attained = stored->attained;
    return restore_instance(&tally->worst, stored->instance, claim, jobs, failure);
}

static bool restore_local(tally *tally, const local_maximum *stored, const claim *claim, size_t jobs,
                          failure *failure) {
    if (!stored)
        return refuse_missing_ratio("ratio", failure);
    mpq_set(tally->peak, stored->ratio->value);
    return restore_instance(&tally->at_peak, stored->instance, claim, jobs, failure);
}

static bool restore_tally(proof *proof, const proof_row *row, size_t jobs, failure *failure) {
    const claim *claim = proof->claim;
    tally *tally = &proof->tallies[jobs - 1];
    tally->cones = row->cones;
    bool has_flow = row->cones > 0 && !proof->local_only;
    if (has_flow && !restore_flow(tally, row->flow, claim, jobs, failure))
        return false;
    if (row->violation && !restore_instance(&tally->violation, row->violation, claim, jobs, failure))
        return false;
    bool has_local = row->cones > 0 && !claim->has_bound;
    if (has_local && !restore_local(tally, row->local, claim, jobs, failure))
        return false;
    return true;
}

static bool restore_rows(proof *proof, const prove_result *stored, failure *failure) {
    if (stored->by_jobs.count == 0 || stored->by_jobs.count > (size_t)proof->jobs)
        return failure_set(failure, "\"by_jobs\" is missing, or longer than \"jobs\"");
    bool has_all_shards = stored->shards == NULL;
    for (int i = 0; i < (int)stored->by_jobs.count; i++) {
        const proof_row *row = &stored->by_jobs.items[i];
        if (!restore_tally(proof, row, i + 1, failure))
            return failure_prefix(failure, "by_jobs[%d]: ", i);
        if (has_all_shards && row->finished && row->cones == 0)
            return failure_mismatch(failure, "by_jobs[%d] is finished, and has no cones", i);
        if (row->finished && proof->finished == i)
            proof->finished++;
    }
    return true;
}

static void restore_parts(proof *proof, const char *parts) {
    proof->parts = strlen(parts);
    if (proof->parts > 0)
        proof->done = memory_new(proof->parts, sizeof *proof->done);
    for (size_t part = 0; part < proof->parts; part++)
        proof->done[part] = parts[part] == '1';
}

static bool restore_covered_shards(proof *proof, const proof_shards *stored, failure *failure) {
    if (!stored) {
        proof->covered[0] = true;
        return true;
    }
    for (size_t i = 0; i < stored->covered.count; i++) {
        uint64_t shard = stored->covered.items[i];
        if (shard >= proof->shards)
            return failure_set(failure, "shards.covered[%zu] is not a shard's number", i);
        proof->covered[shard] = true;
    }
    return true;
}

bool proof_restore(proof *proof, const claim *claim, int jobs, const report *stored, failure *failure) {
    const prove_result *result = &stored->prove;
    uint64_t shards = result->shards ? result->shards->count : 1;
    bool shards_are_possible = shards >= 1 && shards <= LIMIT_SHARDS;
    proof_init(proof, claim, jobs, shards_are_possible ? shards : 1);
    if (result->prover > PROVER)
        return failure_set(failure, "it is from a later prover; upgrade slfcheck");
    if (!shards_are_possible)
        return failure_set(failure, "\"shards\" is missing, or has no count from 1 to %d", LIMIT_SHARDS);

    proof->of_first_prover = stored->release == RELEASE_FIRST;
    proof->local_only = result->local_only && claim->has_bound && !claim->has_flow_bound;
    if (!restore_rows(proof, result, failure))
        return false;
    proof->interrupted = stored->verdict == VERDICT_INTERRUPTED && !proof_is_over(proof);
    if (proof->interrupted && !proof->of_first_prover && result->parts)
        restore_parts(proof, result->parts);
    return restore_covered_shards(proof, result->shards, failure);
}
