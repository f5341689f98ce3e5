/* The report of `replay`, which ran another report's work again.
 *
 * It usually has no evidence. But an instance in the other report may, with a tail, break the claim that is
 * said to hold there. Then this report is "violated", and has that "counterexample". */
#include "referee/counterexample.h"
#include "referee/kinds.h"
#include "referee/verdict.h"

void referee_check_replay(json_place report) {
    json_place counterexample = place_member(report, "counterexample");
    bool is_refuted = place_is_present(counterexample);
    if (is_refuted)
        counterexample_check_alone(counterexample);
    verdict_expect_fit(report, is_refuted);
}
