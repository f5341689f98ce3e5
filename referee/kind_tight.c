/* The report of `tight`, which builds one witness whose flow ratio is near the paper's bound.
 *
 * The report has the keys of a claim, and is itself the witness, with "instance", "tail", "jobs" and "flow".
 * The verdict "holds" means that the ratio reaches the "goal", which is (1 - "within") * ceil(1/eps). Should
 * the witness break the claim, the report has a "counterexample" too. */
#include "referee/claim_keys.h"
#include "referee/counterexample.h"
#include "referee/kinds.h"
#include "referee/verdict.h"
#include "referee/witness.h"

static void check_goal(json_place report, const measured_witness *witness) {
    json_place stored_goal = place_member(report, "goal");
    SCOPED(mpq_t, goal);
    place_number(goal, stored_goal);
    if (mpq_cmp(witness_flow(witness)->ratio, goal) < 0)
        place_refuse(stored_goal, "the flow times miss the goal");

    mpq_srcptr eps = witness->claim->policy.eps;
    if (mpq_sgn(eps) == 0) {
        place_refuse(stored_goal, "there is no goal at eps = 0");
        return;
    }
    SCOPED(mpq_t, bound, allowance, expected);
    bound_of_paper(bound, eps);
    place_number(allowance, place_member(report, "within"));
    mpq_mul(allowance, allowance, bound);
    mpq_sub(expected, bound, allowance);
    place_expect_number(stored_goal, expected, "it is not (1 - within) * ceil(1/eps)");
}

/* The families "staircase" and "nested" are built for SLF, and slfcheck works out their flow times exactly.
 * So their reports have no "at_least", even with a tail, and the figures must equal the tail's bounds.
 * The referee confirms them only as bounds. */
static void check_at_least(json_place report, const measured_witness *witness) {
    json_place family = place_member(report, "family");
    if (place_says(family, "adversary"))
        witness_expect_at_least(witness, report);
    else if (!place_says(family, "staircase") && !place_says(family, "nested"))
        place_refuse(family, "there is no such family");
    else if (place_optional_flag(place_member(report, "at_least")))
        place_refuse(family, "only the family \"adversary\" goes with \"at_least\"");
}

void referee_check_tight(json_place report) {
    SCOPED(claim, claim);
    if (!claim_read_keys(&claim, report))
        return;
    place_expect_present(place_member(report, "tail"));
    SCOPED(measured_witness, witness);
    if (!witness_measure_with_tail(&witness, &claim, report))
        return;
    witness_expect_flow(&witness, place_member(report, "flow"));
    witness_expect_job_count(&witness, place_member(report, "jobs"));
    check_at_least(report, &witness);
    check_goal(report, &witness);

    bool is_refuted = counterexample_check_for_claim(place_member(report, "counterexample"), &claim);
    verdict_expect_fit(report, is_refuted);
    verdict_expect_fit(report, witness_breaks(&witness, &claim));
    verdict_expect_mismatch_key(report);
    if (!is_refuted && !verdict_is(report, "holds") && !verdict_is(report, "mismatch"))
        place_refuse(place_member(report, "verdict"), "it is not \"holds\", though the goal is reached");
    witness_print_shown(&witness, report);
}
