/* Sees that shards are of one proof, and adds up their tallies. */
#include "report/prove/shards.h"
#include "report/prove/restore.h"

typedef LIST(proof) proof_list;

static void proof_list_init(proof_list *self) { *self = (proof_list){0}; }

static void proof_list_clear(proof_list *self) {
    EACH (proof, self) {
        proof_clear(proof);
    }
    free(self->items);
}

static bool check_same_split(const proof *sum, const proof *shard, failure *failure) {
    if (shard->of_first_prover != sum->of_first_prover)
        return failure_set(failure,
                           "it and the first report are from different provers, whose shards do not fit "
                           "together; run the earlier version's shards again");
    if (shard->local_only != sum->local_only)
        return failure_set(
            failure, "just one of it and the first report had --flow-bound none; merge shards of one run");
    if (shard->shards != sum->shards)
        return failure_set(
            failure, "it is one of %zu shards, and the first report one of %zu; merge shards of one run",
            shard->shards, sum->shards);
    return true;
}

static bool cover(proof *sum, const proof *shard, failure *failure) {
    if (!check_same_split(sum, shard, failure))
        return false;
    if (!proof_is_over(shard))
        return true;
    for (size_t i = 0; i < sum->shards; i++) {
        if (!shard->covered[i])
            continue;
        if (sum->covered[i])
            return failure_set(failure, "shard %zu is repeated; give each shard once", i);
        sum->covered[i] = true;
    }
    return true;
}

/* A shard ends early only after a counterexample, so each has all the job counts that one run would. */
static void join_tallies(proof *sum, const proof_list *shards) {
    while (!proof_is_over(sum)) {
        EACH (shard, shards) {
            if (proof_is_over(shard))
                tally_join(&sum->tallies[sum->finished], &shard->tallies[sum->finished]);
        }
        sum->finished++;
    }
}

/* An empty proof, split as `first` is. */
static void init_like(proof *sum, const proof *first) {
    proof_init(sum, first->claim, first->jobs, first->shards);
    sum->of_first_prover = first->of_first_prover;
    sum->local_only = first->local_only;
}

bool proof_join_shards(proof *sum, const claim *claim, int jobs, const loaded_reports *shards,
                       failure *failure) {
    assert(shards->count > 0);
    SCOPED(proof_list, proofs);
    for (size_t i = 0; i < shards->count; i++) {
        const loaded_report *stored = &shards->items[i];
        proof *shard = list_push(&proofs);
        bool restored = proof_restore(shard, claim, jobs, stored->report, failure);
        if (i == 0)
            init_like(sum, shard);
        if (!restored || !cover(sum, shard, failure))
            return failure_prefix(failure, "%s: ", stored->name);
    }
    join_tallies(sum, &proofs);
    return true;
}
