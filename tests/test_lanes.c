/* Batches against single instances, and against the reference engine. */
#include "base/memory.h"
#include "fuzz/family/family.h"
#include "sim/checker.h"
#include "tests/support.h"

enum { MOST_JOBS = 300 };

static const char *const epsilons[] = {"1/2", "1/3", "1/10",   "2/5", "3/4",
                                       "2/3", "6/7", "99/100", "1",   "1/1000000"};

static uint32_t gaps[MOST_JOBS + 1][BATCH_INSTANCES];
static uint32_t sizes[MOST_JOBS + 1][BATCH_INSTANCES];
static size_t finished, gave_up;

static void take_from_batch(instance *instance, const instance_batch *batch, int place) {
    instance_reset(instance);
    int64_t now = 0;
    for (size_t j = 0; j < batch->jobs; j++) {
        now += batch->gap[j][place];
        instance_add_ticks(instance, now, batch->size[j][place]);
    }
}

static void assert_same_figures(const outcome *alone, const batch_outcomes *outcomes, int place) {
    assert_int_equal(mpq_cmp_ui(alone->flow_alg, outcomes->flow_alg[place], outcomes->scale), 0);
    assert_int_equal(mpq_cmp_ui(alone->flow_opt, outcomes->flow_opt[place], outcomes->scale), 0);
    assert_int_equal(alone->peak.alg, outcomes->peak_alg[place]);
    assert_int_equal(alone->peak.opt, outcomes->peak_opt[place]);
    assert_int_equal(alone->events, outcomes->events[place]);
}

static void compare_batch(const instance_batch *batch, const claim *claim, checker *checker,
                          bool by_reference) {
    batch_outcomes outcomes;
    checker_run_batch(checker, &outcomes, batch);
    SCOPED(instance, instance);
    SCOPED(outcome, alone);
    for (int place = 0; place < BATCH_INSTANCES; place++) {
        if (!batch_finished(&outcomes, place)) {
            gave_up++;
            continue;
        }
        finished++;
        take_from_batch(&instance, batch, place);
        if (by_reference)
            outcome_of_reference(&alone, claim, &instance);
        else
            checker_run(checker, &alone, &instance);
        assert_same_figures(&alone, &outcomes, place);
    }
}

static void for_each_eps(void (*test)(const claim *claim, checker *checker, uint64_t *seed)) {
    if (!simd_available())
        skip();
    uint64_t seed = 3;
    finished = 0;
    gave_up = 0;
    for (size_t i = 0; i < COUNT(epsilons); i++) {
        claim claim;
        test_claim(&claim, (claim_text){.eps = epsilons[i]});
        checker *checker = checker_new(&claim);
        assert_true(checker_takes_batches(checker));
        test(&claim, checker, &seed);
        checker_free(checker);
        claim_clear(&claim);
    }
    assert_true(finished > gave_up && gave_up > 0);
}

/* Fills one place of a batch with small integers times `factor`. */
static void draw_ties(const instance_batch *batch, int place, uint64_t factor, uint64_t *seed) {
    uint64_t most_gap = 1 + test_random(seed, 12);
    uint64_t most_size = 1 + test_random(seed, 12);
    for (size_t j = 0; j < batch->jobs; j++) {
        batch->gap[j][place] = (uint32_t)(factor * test_random(seed, most_gap));
        batch->size[j][place] = (uint32_t)(factor * (1 + test_random(seed, most_size)));
    }
}

/* In every fourth batch, each instance is magnified by a factor of its own, up to and past what a lane holds.
 */
static void ties_at_any_magnitude(const claim *claim, checker *checker, uint64_t *seed) {
    for (size_t round = 0; round < test_rounds(1500); round++) {
        instance_batch batch = {.gap = gaps, .size = sizes, .jobs = 1 + test_random(seed, 24)};
        for (int place = 0; place < BATCH_INSTANCES; place++) {
            uint64_t factor = 1;
            if (round % 4 == 0)
                factor += test_random(seed, 1U << test_random(seed, 29));
            draw_ties(&batch, place, factor, seed);
        }
        compare_batch(&batch, claim, checker, round % 31 == 0);
    }
}

static void assert_drawn_as_alone(const instance_batch *batch, const sampler *sampler, uint64_t first) {
    SCOPED(instance, alone);
    for (int place = 0; place < BATCH_INSTANCES; place++) {
        sampler_draw(sampler, &alone, first + place);
        for (size_t j = 0; j < sampler->jobs && alone.size[j] < UINT32_MAX; j++) {
            assert_int_equal(alone.size[j], batch->size[j][place]);
            if (j > 0)
                assert_int_equal(alone.release[j] - alone.release[j - 1], batch->gap[j][place]);
        }
    }
}

static void every_family(const claim *claim, checker *checker, uint64_t *seed) {
    SCOPED(instance, scratch);
    SCOPED(mpq_t, load);
    for (size_t round = 0; round < test_rounds(100); round++) {
        sampler sampler;
        mpq_set_ui(load, 1 + test_random(seed, 15), 11);
        size_t jobs = 1 + test_random(seed, round % 3 == 0 ? MOST_JOBS : 40);
        sampler_init(&sampler, round % FAMILIES, jobs, claim->policy.eps, load, *seed);
        uint64_t first = test_random(seed, UINT64_C(1) << test_random(seed, 50));
        if (round % 7 == 0)
            first = UINT32_MAX - 3; /* The batch then has a carry between the counter's words. */
        instance_batch batch = {.gap = gaps, .size = sizes};
        sampler_draw_batch(&sampler, &batch, first, &scratch);
        compare_batch(&batch, claim, checker, false);
        assert_drawn_as_alone(&batch, &sampler, first);
    }
}

static void lanes_agree_on_ties_and_at_their_limits(void **state) {
    (void)state;
    for_each_eps(ties_at_any_magnitude);
}

static void lanes_draw_and_check_every_family(void **state) {
    (void)state;
    for_each_eps(every_family);
}

static void lanes_take_only_slf_at_speed_1_with_a_short_eps(void **state) {
    (void)state;
    static const claim_text others[] = {
        {.eps = "1/2", .policy = "setf"}, {.eps = "1/2", .speed = "2"}, {.eps = "1/1048577"}};
    for (size_t i = 0; i < COUNT(others); i++) {
        claim claim;
        test_claim(&claim, others[i]);
        checker *checker = checker_new(&claim);
        assert_false(checker_takes_batches(checker));
        checker_free(checker);
        claim_clear(&claim);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lanes_agree_on_ties_and_at_their_limits),
        cmocka_unit_test(lanes_draw_and_check_every_family),
        cmocka_unit_test(lanes_take_only_slf_at_speed_1_with_a_short_eps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
