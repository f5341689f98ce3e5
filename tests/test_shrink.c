/* Shrinking gives a small counterexample of the same kind, in the same model. */
#include "base/memory.h"
#include "fuzz/predict.h"
#include "fuzz/shrink.h"
#include "tests/support.h"

/* Returns whether `instance` breaks the claim, and then what it shrinks to. */
static bool shrink_instance(counterexample *smallest, const claim *claim, const instance *instance) {
    SCOPED(counterexample, found);
    SCOPED(outcome, outcome);
    failure failure;
    outcome_of_reference(&outcome, claim, instance);
    bool broke = counterexample_confirm(&found, claim, instance, &outcome, &failure) == VERDICT_VIOLATED;
    shrink(smallest, &found, claim);
    assert_int_equal(smallest->violated, found.violated);
    if (broke) {
        assert_true(claim_admits(claim, &smallest->instance, &failure));
        outcome_of_reference(&outcome, claim, &smallest->instance);
        assert_int_equal(outcome_violated(&outcome, claim), found.violated);
        assert_true(outcome_equal(&outcome, &smallest->outcome));
        assert_true(smallest->instance.jobs <= found.instance.jobs);
        assert_int_equal(mpz_get_ui(smallest->instance.scale), 1);
    }
    return broke;
}

static void assert_shrinks_to(claim_text text, const char *from, const char *to) {
    claim claim;
    SCOPED(instance, large, expected);
    SCOPED(counterexample, smallest);
    test_claim(&claim, text);
    test_instance(&large, from);
    test_instance(&expected, to);
    assert_true(shrink_instance(&smallest, &claim, &large));
    assert_int_equal(smallest.instance.jobs, expected.jobs);
    assert_memory_equal(smallest.instance.release, expected.release, expected.jobs * sizeof(int64_t));
    assert_memory_equal(smallest.instance.size, expected.size, expected.jobs * sizeof(int64_t));
    claim_clear(&claim);
}

static void reaches_the_least_instance(void **state) {
    (void)state;
    assert_shrinks_to((claim_text){.eps = "1/2", .bound = "1"}, "3,7 100,41/3 100,14 101,90", "0,1 0,1");
    assert_shrinks_to((claim_text){.eps = "1/2", .bound = "1"}, "1e40,3e30 1e40,3e30 1e40,1/7", "0,1 0,1");
    assert_shrinks_to((claim_text){.eps = "1/2", .policy = "setf"}, "5,70 5,71 5,72 6,73", "0,1 0,1 0,1");
}

static void keeps_the_violation_and_never_grows(void **state) {
    (void)state;
    static const claim_text texts[] = {
        {.eps = "2/5", .policy = "lifo", .bound = "3/2"},
        {.eps = "1/2", .flow_bound = "11/10"},
        {.eps = "1/2", .policy = "unknown = release + elapsed; known = remaining", .bound = "1"},
        {.eps = "0", .policy = "ps", .speed = "5/4", .bound = "3/2"},
    };
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT(texts); i++) {
        claim claim;
        SCOPED(instance, instance);
        SCOPED(counterexample, smallest);
        test_claim(&claim, texts[i]);
        size_t broken = 0;
        while (broken < test_rounds(4)) {
            test_tie_heavy(&instance, &seed, 12);
            if (shrink_instance(&smallest, &claim, &instance))
                broken++;
        }
        claim_clear(&claim);
    }
}

static void predictions_stay_within_the_error(void **state) {
    (void)state;
    static const struct {
        claim_text text;
        const char *jobs;
        int64_t total; /* of the sizes and predictions in the result, which has two jobs */
    } cases[] = {
        /* A tie goes to the first job, which is the larger: 0,2,1 and 0,1,1. */
        {{.eps = "0", .policy = "pspjf", .error = "1/2,2", .batch = "true", .flow_bound = "1"},
         "0,70 0,31 0,50",
         5},
        /* Only even sizes have integer predictions: 0,4,6 and 0,2,3. */
        {{.eps = "0", .policy = "-prediction", .error = "3/2,3/2", .batch = "true", .flow_bound = "1"},
         "0,70 0,31 0,50",
         15},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        claim claim;
        test_claim(&claim, cases[i].text);
        SCOPED(instance, jobs);
        SCOPED(counterexample, smallest);
        test_instance(&jobs, cases[i].jobs);
        assert_true(predict_adversely(&jobs, &claim, NULL));
        assert_true(shrink_instance(&smallest, &claim, &jobs));
        const instance *least = &smallest.instance;
        assert_int_equal(least->jobs, 2);
        assert_int_equal(least->size[0] + least->size[1] + least->prediction[0] + least->prediction[1],
                         cases[i].total);
        claim_clear(&claim);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reaches_the_least_instance),
        cmocka_unit_test(keeps_the_violation_and_never_grows),
        cmocka_unit_test(predictions_stay_within_the_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
