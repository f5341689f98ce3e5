/* Replays a proof: first its stored instances, since a difference there shows at once, and then its cones. */
#include "run/replay.h"
#include "draw/summary/prove.h"
#include "report/prove/restore.h"
#include "run/prove/prove.h"
#include "run/prove/report.h"

#include <string.h>

enum { LONGEST_MODEL_SHOWN = 200 };

static bool has_all_shards(const proof *proof) { return proof_covered_shards(proof) == proof->shards; }

/* An earlier prover dealt its cones out to the shards in another way. */
static bool can_be_repeated(const proof *stored) {
    return !stored->of_first_prover || has_all_shards(stored);
}

/* Only the cones show that the rows are of this claim, and that no instance breaks it. */
static void trust_the_cones(const request *request, const claim *claim) {
    replay_trust(request, "shards by_jobs[] eps policy bound additive flow_bound");
    if (policy_is_fast(&claim->policy))
        replay_trust(request, "speed");
    if (claim->batch)
        replay_trust(request, "batch");
    if (claim->has_error)
        replay_trust(request, "error");
    if (request->stored->verdict == VERDICT_HOLDS)
        replay_trust(request, "verdict");
}

static void trust_what_is_not_repeated(const request *request, const proof *stored) {
    if (request->replay->depth == REPLAY_WITNESSES || !can_be_repeated(stored))
        trust_the_cones(request, stored->claim);
    if (stored->of_first_prover)
        replay_trust(request, "prover cones by_jobs[].cones");
    if (!proof_is_over(stored)) {
        owned char *fields = memory_format("verdict jobs parts by_jobs[%d]", stored->finished);
        replay_trust(request, fields);
    }
}

static void state_scope(const request *request, const proof *stored) {
    owned char *model = text_of_model(stored->claim);
    const char *shown =
        strlen(model) < LONGEST_MODEL_SHOWN ? model : "the policy and the model in the report";
    replay_scope(request, "%s cones of up to %d job%s, for %s",
                 has_all_shards(stored) ? "all" : "its shards'", stored->finished,
                 text_plural(stored->finished), shown);
}

static bool has_violation(const tally *tally) { return tally->violation.jobs > 0; }

static bool show_the_same(const tally *a, const tally *b) {
    return mpq_equal(a->supremum, b->supremum) && a->attained == b->attained &&
           has_violation(a) == has_violation(b) && mpq_equal(a->peak, b->peak);
}

static void swap_tallies(tally *a, tally *b) {
    tally kept = *a;
    *a = *b;
    *b = kept;
}

/* The fresh tallies replace the stored ones. But an earlier prover had other cones, and so may have other
 * instances. Those have been checked, and stay. */
static bool take_fresh_tallies(proof *stored, proof *fresh, failure *failure) {
    if (!proof_is_over(fresh)) {
        failure_format_as(failure, VERDICT_INCOMPLETE, "the replay did not finish the cones of %d jobs",
                          fresh->finished + 1);
        return false;
    }
    for (int i = 0; i < stored->finished; i++) {
        if (!stored->of_first_prover)
            swap_tallies(&stored->tallies[i], &fresh->tallies[i]);
        else if (!show_the_same(&stored->tallies[i], &fresh->tallies[i]))
            return failure_mismatch(failure,
                                    "by_jobs[%d]: the cones give another supremum, or another verdict", i);
    }
    stored->finished = fresh->finished;
    return true;
}

/* A job count that was cut short cannot be repeated, and stays as it is stored. */
static bool walk_cones_again(request *request, proof *stored) {
    replay_announce(request, 1);
    state_scope(request, stored);
    proof fresh;
    proof_init(&fresh, stored->claim, stored->jobs, stored->shards);
    memcpy(fresh.covered, stored->covered, stored->shards * sizeof *fresh.covered);
    fresh.jobs = stored->finished; /* which may be 0 */
    fresh.local_only = stored->local_only;
    proof_run(&fresh, &(proof_options){.threads = request->threads, .monitor = request->monitor});
    bool taken = take_fresh_tallies(stored, &fresh, &request->failure);
    proof_clear(&fresh);
    return taken;
}

static report *replay_restored(request *request, proof *stored) {
    bool merged = request->stored->prove.missing_shards.count > 0;
    trust_what_is_not_repeated(request, stored);
    replay_scope(request, "the stored instances only, not the cones");
    owned_report *from_instances = proof_report(request, stored, merged);
    if (request->replay->depth != REPLAY_ALL || !can_be_repeated(stored))
        return report_take(&from_instances);
    if (!report_compare(request->stored, from_instances, &request->failure)) /* the caller names it again */
        return report_take(&from_instances);
    if (!walk_cones_again(request, stored))
        return NULL;
    return proof_report(request, stored, merged);
}

report *replay_proof(request *request) {
    if (!proof_is_within_reach(request))
        return NULL;
    int jobs = (int)request_count(request, "jobs");
    proof stored;
    report *fresh = NULL;
    if (proof_restore(&stored, request->claims, jobs, request->stored, &request->failure))
        fresh = replay_restored(request, &stored);
    proof_clear(&stored);
    return fresh;
}
