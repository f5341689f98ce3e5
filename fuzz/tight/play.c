/* A tight instance for any policy that reads no predictions: the adversary's rounds, and then a tail. */
#include "fuzz/tight.h"
#include "fuzz/tight/goal.h"

/* With a long tail, m rounds give a ratio near (k m + 1) / (m + 1). At k = 1 that is the best there is. */
static bool rounds_are_enough(size_t rounds, size_t k, mpq_srcptr goal) {
    return k == 1 || mpq_cmp_ui(goal, k * rounds + 1, rounds + 1) < 0;
}

/* Sets the head and the tail's start, or returns false if the game ends too soon. `rounds` counts those
 * played. */
static bool play_to_goal(tight *tight, size_t *rounds, const policy *policy, size_t k, mpq_srcptr goal) {
    adversary *adversary = adversary_new(policy, k, TIGHT_MOST_JOBS / k);
    bool enough = false;
    *rounds = 0;
    while (!enough && adversary_play(adversary) > 0) {
        *rounds += 1;
        enough = rounds_are_enough(*rounds, k, goal);
    }
    if (enough)
        adversary_propose(&tight->head, tight->tail.start, adversary, *rounds);
    adversary_free(adversary);
    return enough;
}

bool tight_play(tight *tight, const policy *policy, mpq_srcptr within, failure *failure) {
    SCOPED(mpq_t, bound, goal);
    claim_theorem_bound(bound, policy->eps);
    size_t k = count_within(mpq_numref(bound), TIGHT_MOST_JOBS);
    if (k == 0)
        return failure_set(failure, "--eps: the adversary needs 1/eps jobs at once; give 1/%d or more",
                           TIGHT_MOST_JOBS);
    if (k > 1 && mpq_sgn(within) == 0)
        return failure_set(failure,
                           "--within: the adversary only comes near to ceil(1/eps); give a fraction above 0");
    tight_goal(goal, policy->eps, within);
    size_t rounds;
    if (play_to_goal(tight, &rounds, policy, k, goal))
        return true;
    if (rounds == 0)
        return failure_set(
            failure, "the adversary's numbers would pass %d bits; give --eps and --policy in shorter numbers",
            TIGHT_MOST_BITS);
    return failure_set(
        failure,
        "--within: against this policy, no instance of up to %d jobs and %d bits a number comes "
        "so near; give 1/%zu or more",
        TIGHT_MOST_JOBS, TIGHT_MOST_BITS, rounds + 1);
}

verdict tight_bound(tight *tight, const claim *claim, mpq_srcptr goal, failure *mismatch) {
    outcome *outcome = &tight->outcome;
    bool has_tail = tail_choose(&tight->tail, claim, &tight->head, tight->tail.start, goal);
    if (!has_tail)
        outcome_of_reference(outcome, claim, &tight->head);
    else if (!tail_bound(outcome->flow_alg, outcome->flow_opt, claim, &tight->head, &tight->tail, mismatch))
        return VERDICT_MISMATCH;
    return goal_demand(outcome, goal, mismatch);
}
