/* Compares an outcome's flow ratio with the goal. */
#include "fuzz/tight/goal.h"

void goal_surplus(mpq_ptr surplus, const outcome *outcome, mpq_srcptr goal) {
    mpq_mul(surplus, goal, outcome->flow_opt);
    mpq_sub(surplus, outcome->flow_alg, surplus);
}

verdict goal_demand(const outcome *outcome, mpq_srcptr goal, failure *mismatch) {
    SCOPED(mpq_t, surplus);
    goal_surplus(surplus, outcome, goal);
    if (mpq_sgn(surplus) >= 0)
        return VERDICT_HOLDS;
    failure_format(mismatch, "the flow ratio of the instance is below the goal");
    return VERDICT_MISMATCH;
}
