/* The exact stage: what the adversary and polishing promise, the reference engine must find too. */
#include "fuzz/adversary.h"
#include "fuzz/search/exact_stage.h"
#include "fuzz/search/polish.h"
#include "tests/support.h"

static size_t held_at(const policy *policy, const instance *jobs, mpq_srcptr time) {
    SCOPED(mpq_t, flow);
    mpq_ptr left = exact_array_new(jobs->jobs);
    reference_run_until(left, flow, policy, jobs, time);
    size_t held = 0;
    for (size_t j = 0; j < jobs->jobs; j++)
        if (mpq_sgn(left + j) > 0)
            held++;
    exact_array_free(left, jobs->jobs);
    return held;
}

static const char *const policies[] = {
    "slf",         "setf",          "fifo",     "lifo",       "ps",
    "known-first", "unknown-first", "scaled:3", "scaled:1/4", "abs(elapsed - release)"};

/* k is ceil(1/eps). */
static void assert_rounds_leave_k_against_one(const char *policy_text, const char *eps, size_t k) {
    enum { ROUNDS = 4 };
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    SCOPED(instance, jobs);
    SCOPED(mpq_t, end);
    claim claim;
    test_claim(&claim, (claim_text){.eps = eps, .policy = policy_text});
    adversary *adversary = adversary_new(&claim.policy, k, ROUNDS);
    for (size_t rounds = 1; rounds <= ROUNDS; rounds++) {
        assert_int_equal(adversary_play(adversary), k * rounds);
        adversary_propose(&jobs, end, adversary, rounds);
        assert_int_equal(held_at(&claim.policy, &jobs, end), k * rounds);
        assert_in_range(held_at(&srpt, &jobs, end), 1, rounds);
    }
    assert_int_equal(adversary_play(adversary), 0);
    adversary_free(adversary);
    claim_clear(&claim);
}

static void each_round_leaves_k_jobs_against_one(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(policies); i++) {
        assert_rounds_leave_k_against_one(policies[i], "1/2", 2);
        assert_rounds_leave_k_against_one(policies[i], "2/5", 3);
        assert_rounds_leave_k_against_one(policies[i], "99/100", 2);
        assert_rounds_leave_k_against_one(policies[i], "1/7", 7);
    }
}

static bool has_crowd(const claim *claim, mpq_srcptr releases, mpq_srcptr sizes, size_t count) {
    SCOPED(instance, jobs);
    for (size_t j = 0; j < count; j++) {
        assert_true(mpq_sgn(sizes + j) > 0);
        if (j > 0)
            assert_true(mpq_cmp(releases + j - 1, releases + j) <= 0);
        instance_add(&jobs, releases + j, sizes + j);
    }
    SCOPED(outcome, outcome);
    outcome_of_reference(&outcome, claim, &jobs);
    return outcome_violated(&outcome, claim) == LOCAL;
}

static void a_polished_crowd_is_real(void **state) {
    (void)state;
    uint64_t seed = 1;
    size_t gained = 0;
    for (size_t round = 0; round < test_rounds(1000); round++) {
        claim claim;
        test_claim(&claim, (claim_text){.eps = "2/5",
                                        .policy = policies[round % COUNT(policies)],
                                        .bound = "2",
                                        .batch = round % 7 == 0 ? "1" : NULL});
        size_t jobs = 3 + test_random(&seed, 3);
        mpq_ptr releases = exact_array_new(jobs);
        mpq_ptr sizes = exact_array_new(jobs);
        size_t time = 0;
        for (size_t j = 0; j < jobs; j++) {
            mpq_set_ui(releases + j, time, 1);
            mpq_set_ui(sizes + j, 1 + test_random(&seed, 12), 1);
            if (!claim.batch)
                time += test_random(&seed, 6);
        }
        bool before = has_crowd(&claim, releases, sizes, jobs);
        size_t first_moved = 1 + test_random(&seed, jobs - 1);
        if (polish(releases, sizes, jobs, first_moved, &claim, (aim){.alg = 3, .opt = 1})) {
            assert_true(has_crowd(&claim, releases, sizes, jobs));
            if (!before)
                gained++;
        }
        exact_array_free(releases, jobs);
        exact_array_free(sizes, jobs);
        claim_clear(&claim);
    }
    assert_true(gained >= 20);
}

/* Runs the exact stage with no workers. `start` may be NULL. */
static verdict exact_verdict(claim_text text, size_t most_jobs, const char *start) {
    claim claim;
    test_claim(&claim, text);
    search *search = search_new(&claim, &(search_plan){.seed = 1, .most_jobs = most_jobs});
    SCOPED(instance, jobs);
    if (start != NULL) {
        test_instance(&jobs, start);
        search_consider(search, &jobs);
    }
    exact_stage_start(search, NO_DEADLINE);
    for (uint64_t step = 0; step < 100; step++)
        exact_stage_step(search, step, NO_DEADLINE);
    SCOPED(counterexample, found);
    verdict verdict = search_confirm(search, &found, NULL);
    search_free(search);
    claim_clear(&claim);
    return verdict;
}

static void thin_and_deep_claims_are_refuted(void **state) {
    (void)state;
    assert_int_equal(exact_verdict((claim_text){.eps = "1/10", .policy = "scaled:1.000000000001"}, 11, NULL),
                     VERDICT_VIOLATED);
    assert_int_equal(exact_verdict((claim_text){.eps = "2/5", .bound = "5/2", .additive = "10"}, 63, NULL),
                     VERDICT_VIOLATED);
    /* Three jobs against one, which only copies of the whole crowd keep up. */
    claim_text nested = {.eps = "1/2", .policy = "scaled:11/10", .bound = "5/2", .additive = "8"};
    assert_int_equal(exact_verdict(nested, 68, "0,34 0,34 35,30 65,1"), VERDICT_VIOLATED);
    assert_int_equal(exact_verdict((claim_text){.eps = "0", .policy = "ps", .bound = "31"}, 32, NULL),
                     VERDICT_VIOLATED);
    assert_int_not_equal(exact_verdict((claim_text){.eps = "2/5"}, 16, NULL), VERDICT_VIOLATED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_round_leaves_k_jobs_against_one),
        cmocka_unit_test(a_polished_crowd_is_real),
        cmocka_unit_test(thin_and_deep_claims_are_refuted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
