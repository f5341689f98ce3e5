/* Tails that the families never make: the verifier must see for itself whether the state repeats. */
#include "fuzz/tight.h"
#include "tests/support.h"

#include <string.h>

/* The head and the tail are in integers. */
static void assert_same_as_written_out(const tight *tight, const claim *claim) {
    int64_t start = mpz_get_si(mpq_numref(tight->tail.start));
    int64_t size = mpz_get_si(mpq_numref(tight->tail.size));
    int64_t count = mpz_get_si(tight->tail.count);
    SCOPED(instance, all);
    instance_slice(&all, &tight->head, 0, tight->head.jobs);
    for (int64_t j = 0; j < count; j++)
        instance_add_ticks(&all, start + j * size, size);
    SCOPED(outcome, outcome);
    outcome_of_reference(&outcome, claim, &all);
    assert_true(mpq_equal(outcome.flow_alg, tight->outcome.flow_alg));
    assert_true(mpq_equal(outcome.flow_opt, tight->outcome.flow_opt));
    assert_int_equal(outcome.peak.alg * tight->outcome.peak.opt, tight->outcome.peak.alg * outcome.peak.opt);
}

static void draw_head_and_tail(tight *tight, uint64_t *seed) {
    test_tie_heavy(&tight->head, seed, 6);
    uint64_t last_release = tight->head.release[tight->head.jobs - 1];
    mpq_set_ui(tight->tail.start, last_release + test_random(seed, 4), 1);
    mpq_set_ui(tight->tail.size, 1 + test_random(seed, 6), 1);
    mpz_set_ui(tight->tail.count, 1 + test_random(seed, 40));
}

static void any_tail_gives_the_flow_of_its_jobs_written_out(void **state) {
    (void)state;
    enum { MOST_SIMULATED = 16 };
    static const char *const epsilons[] = {"1/2", "2/5", "3/4", "1"};
    uint64_t seed = 1;
    size_t extended = 0;
    SCOPED(mpq_t, no_goal);
    for (size_t round = 0; round < test_rounds(400); round++) {
        claim claim;
        test_claim(&claim, (claim_text){.eps = epsilons[round % COUNT(epsilons)]});
        SCOPED(tight, tight);
        draw_head_and_tail(&tight, &seed);
        failure mismatch;
        if (tight_verify(&tight, &claim, no_goal, false, &mismatch) == VERDICT_HOLDS) {
            assert_same_as_written_out(&tight, &claim);
            if (mpz_get_ui(tight.tail.count) > MOST_SIMULATED)
                extended++;
        } else {
            assert_non_null(strstr(mismatch.message, "does not repeat"));
        }
        claim_clear(&claim);
    }
    assert_true(extended > 100);
}

/* At 25, SLF holds three half jobs, which it never serves during the tail. SRPT holds a half and a full one,
 * and prefers the half to the first job of the tail. So only the second job shows that both queues repeat. */
static void the_tail_is_simulated_until_both_queues_repeat(void **state) {
    (void)state;
    claim claim;
    SCOPED(tight, tight);
    SCOPED(instance, simulated);
    SCOPED(outcome, outcome);
    test_claim(&claim, (claim_text){.eps = "1/2"});
    test_instance(&tight.head, "0,10 0,10 0,10 0,10");
    mpq_set_ui(tight.tail.start, 25, 1);
    mpq_set_ui(tight.tail.size, 8, 1);
    mpz_set_ui(tight.tail.count, 1000);
    assert_int_equal(tight_verify(&tight, &claim, claim.additive, false, &(failure){0}), VERDICT_HOLDS);
    test_instance(&simulated, "0,10 0,10 0,10 0,10 25,8 33,8");
    outcome_of_reference(&outcome, &claim, &simulated);
    assert_int_equal(tight.outcome.events, outcome.events);
    claim_clear(&claim);
}

static void a_missed_goal_or_an_unsettled_state_is_a_mismatch(void **state) {
    (void)state;
    claim claim;
    SCOPED(tight, tight);
    failure mismatch;
    test_claim(&claim, (claim_text){.eps = "1/2"});
    test_instance(&tight.head, "0,2 1,2");
    assert_int_equal(tight_verify(&tight, &claim, claim.bound, true, &mismatch), VERDICT_MISMATCH);
    assert_non_null(strstr(mismatch.message, "below the goal"));

    /* SRPT takes 50 jobs of the tail to clear these smaller ones. */
    instance_reset(&tight.head);
    for (int j = 0; j < 100; j++)
        instance_add_ticks(&tight.head, 0, 1);
    mpq_set_ui(tight.tail.size, 2, 1);
    mpz_set_ui(tight.tail.count, 1000);
    assert_int_equal(tight_verify(&tight, &claim, claim.additive, false, &mismatch), VERDICT_MISMATCH);
    assert_non_null(strstr(mismatch.message, "does not repeat"));
    claim_clear(&claim);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_tail_gives_the_flow_of_its_jobs_written_out),
        cmocka_unit_test(the_tail_is_simulated_until_both_queues_repeat),
        cmocka_unit_test(a_missed_goal_or_an_unsettled_state_is_a_mismatch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
