/* The functions that give verdicts, on the edges and the states that no whole run reaches at will. */
#include "fuzz/search/search.h"
#include "run/power/draft.h"
#include "sim/checker.h"
#include "tests/support.h"
#include "verify/confirm.h"

#include <string.h>

static bool is_vacuous(const char *bound, const char *flow_bound, size_t jobs) {
    claim claim;
    test_claim(&claim, (claim_text){.eps = "1/2", .bound = bound, .flow_bound = flow_bound});
    bool vacuous = claim_is_vacuous(&claim, jobs);
    claim_clear(&claim);
    return vacuous;
}

static void a_claim_is_vacuous_only_if_each_bound_is_at_least_the_jobs(void **state) {
    (void)state;
    assert_true(is_vacuous("3", "3", 3));
    assert_true(is_vacuous("none", "3", 3));
    assert_true(is_vacuous("3", "none", 3));
    assert_false(is_vacuous("3", "299/100", 3));
    assert_false(is_vacuous("none", "299/100", 3));
    assert_false(is_vacuous("299/100", "3", 3));
    assert_false(is_vacuous("none", "none", 3));
}

/* The job has a size of 100. */
static bool admits_prediction(long prediction) {
    claim claim;
    test_claim(&claim, (claim_text){.eps = "0", .policy = "sprpt", .error = "1/2,2"});
    SCOPED(instance, job);
    test_instance(&job, "0,100");
    SCOPED(mpq_t, value);
    mpq_set_si(value, prediction, 1);
    instance_predict(&job, 0, value);
    bool admitted = claim_admits(&claim, &job, &(failure){0});
    claim_clear(&claim);
    return admitted;
}

static void a_prediction_may_reach_either_end_of_the_error_and_no_further(void **state) {
    (void)state;
    assert_false(admits_prediction(49));
    assert_true(admits_prediction(50));
    assert_true(admits_prediction(200));
    assert_false(admits_prediction(201));
}

static void a_violation_outside_the_model_is_a_mismatch(void **state) {
    (void)state;
    claim claim;
    test_claim(&claim, (claim_text){.eps = "1/2", .bound = "1"});
    SCOPED(instance, jobs);
    test_instance(&jobs, "0,2 1,2 2,2");
    SCOPED(outcome, outcome);
    outcome_of_reference(&outcome, &claim, &jobs);
    SCOPED(counterexample, found);
    failure mismatch;
    assert_int_equal(counterexample_confirm(&found, &claim, &jobs, &outcome, &mismatch), VERDICT_VIOLATED);

    claim.batch = true;
    assert_int_equal(counterexample_confirm(&found, &claim, &jobs, &outcome, &mismatch), VERDICT_MISMATCH);
    assert_non_null(strstr(mismatch.message, "outside the model"));
    assert_int_equal(found.violated, NEITHER);
    claim_clear(&claim);
}

static void a_head_with_a_tail_needs_the_outcome_of_the_reference_engine(void **state) {
    (void)state;
    claim claim;
    test_claim(&claim, (claim_text){.eps = "1/2", .bound = "none", .flow_bound = "7/5"});
    SCOPED(instance, head);
    test_instance(&head, "0,2 0,2");
    SCOPED(tail, tail);
    mpq_set_ui(tail.start, 2, 1);
    mpq_set_ui(tail.size, 1, 1);
    mpz_set_ui(tail.count, 1000);
    SCOPED(outcome, alone);
    outcome_of_reference(&alone, &claim, &head);
    SCOPED(counterexample, found);
    failure mismatch;
    assert_int_equal(counterexample_confirm_with(&found, &claim, &head, &alone, &tail, &mismatch),
                     VERDICT_VIOLATED);
    assert_true(tail_exists(&found.tail));

    alone.events++;
    assert_int_equal(counterexample_confirm_with(&found, &claim, &head, &alone, &tail, &mismatch),
                     VERDICT_MISMATCH);
    assert_int_equal(found.violated, NEITHER);
    claim_clear(&claim);
}

typedef struct {
    uint64_t instances;
    bool starved, interrupted;
    verdict fault;
} search_ending;

static verdict verdict_after(search_ending ending) {
    claim claim;
    test_claim(&claim, (claim_text){.eps = "1/2"});
    search *search = search_new(&claim, &(search_plan){0});
    search->tally.instances = ending.instances;
    search->starved = ending.starved;
    search->interrupted = ending.interrupted;
    search->fault = ending.fault;
    SCOPED(counterexample, found);
    verdict verdict = search_confirm(search, &found, NULL);
    search_free(search);
    claim_clear(&claim);
    return verdict;
}

static void a_search_that_found_nothing_holds_only_if_it_did_its_work(void **state) {
    (void)state;
    assert_int_equal(verdict_after((search_ending){.instances = 1}), VERDICT_HOLDS);
    assert_int_equal(verdict_after((search_ending){.instances = 0}), VERDICT_INCOMPLETE);
    assert_int_equal(verdict_after((search_ending){1, .starved = true}), VERDICT_INCOMPLETE);
    assert_int_equal(verdict_after((search_ending){1, .interrupted = true}), VERDICT_INTERRUPTED);
    assert_int_equal(verdict_after((search_ending){1, .fault = VERDICT_INCOMPLETE}), VERDICT_INCOMPLETE);
    assert_int_equal(verdict_after((search_ending){1, .fault = VERDICT_MISMATCH}), VERDICT_MISMATCH);
}

static bool one_control_passes(power_search search) {
    tried_claim control = {.control = true};
    power_result result = {.claims = {.items = &control, .count = 1}, .controls = 1};
    run_details run = {.searches = {.items = &search, .count = 1}};
    return power_has_passed(&result, &run);
}

static void a_control_stands_only_if_it_was_searched_without_a_fault(void **state) {
    (void)state;
    assert_true(one_control_passes((power_search){.instances = 1}));
    assert_false(one_control_passes((power_search){.instances = 0}));
    assert_false(one_control_passes((power_search){.instances = 1, .fault = "a worker crashed"}));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_claim_is_vacuous_only_if_each_bound_is_at_least_the_jobs),
        cmocka_unit_test(a_prediction_may_reach_either_end_of_the_error_and_no_further),
        cmocka_unit_test(a_violation_outside_the_model_is_a_mismatch),
        cmocka_unit_test(a_head_with_a_tail_needs_the_outcome_of_the_reference_engine),
        cmocka_unit_test(a_search_that_found_nothing_holds_only_if_it_did_its_work),
        cmocka_unit_test(a_control_stands_only_if_it_was_searched_without_a_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
