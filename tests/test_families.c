/* The samplers against their definitions. tests/reports/ pins their exact output. */
#include "base/memory.h"
#include "fuzz/family/family.h"
#include "sim/checker.h"
#include "tests/support.h"
#include "verify/claim.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void draw(instance *instance, family family, size_t jobs, const char *load_text, uint64_t index) {
    SCOPED(mpq_t, eps, load);
    mpq_set_ui(eps, 2, 5);
    failure failure;
    assert_true(exact_parse(load, load_text, strlen(load_text), &failure));
    sampler sampler;
    sampler_init(&sampler, family, jobs, eps, load, 11);
    sampler_draw(&sampler, instance, index);
}

static void assert_near(double value, double expected, double fraction) {
    if (fabs(value / expected - 1) > fraction)
        fail_msg("%g is not within %g of %g", value, fraction, expected);
}

static void sizes_and_loads_are_as_stated(void **state) {
    (void)state;
    static const family loaded[] = {POISSON, PARETO, BIMODAL, BURSTS, GEOMETRIC};
    instance instance;
    instance_init(&instance);
    for (size_t i = 0; i < COUNT(loaded); i++) {
        draw(&instance, loaded[i], 2000000, "0.7", 0);
        double work = 0;
        double jobs = (double)instance.jobs;
        double slack = loaded[i] == PARETO ? 0.04 : 0.01;
        for (size_t j = 0; j < instance.jobs; j++)
            work += (double)instance.size[j];
        assert_near(work / jobs, loaded[i] == GEOMETRIC ? 8191.0 / 13 : 1000, slack);
        assert_near(work / (double)instance.release[instance.jobs - 1], 0.7, slack);
    }
    instance_clear(&instance);
}

/* Schrage and Miller's mean flow time under SRPT in an M/M/1 queue with mean size 1. */
static double schrage_miller(double load) {
    const double step = 1e-3;
    double mean = 0;
    double residence = 0;
    for (int i = 0; i < 40000; i++) {
        double x = (i + 0.5) * step;
        double tail = exp(-x);
        double idle = 1 - load * (1 - tail * (1 + x));
        double second_moment = 2 - tail * (x * x + 2 * x + 2) + x * x * tail;
        residence += step / idle;
        mean += (load * second_moment / (2 * idle * idle) + residence) * tail * step;
    }
    return mean;
}

static void srpt_on_poisson_agrees_with_queueing_theory(void **state) {
    (void)state;
    static const char *const loads[] = {"0.5", "0.8"};
    claim claim;
    instance instance;
    outcome outcome;
    test_claim(&claim, (claim_text){.eps = "1"});
    instance_init(&instance);
    outcome_init(&outcome);
    checker *checker = checker_new(&claim);
    for (size_t i = 0; i < COUNT(loads); i++) {
        draw(&instance, POISSON, 2000000, loads[i], 1);
        checker_run(checker, &outcome, &instance);
        assert_near(mpq_get_d(outcome.flow_opt) / (double)instance.jobs,
                    1000 * schrage_miller(strtod(loads[i], NULL)), 0.015);
    }
    checker_free(checker);
    outcome_clear(&outcome);
    instance_clear(&instance);
    claim_clear(&claim);
}

static void grid_gives_each_small_instance_once(void **state) {
    (void)state;
    enum { BASE = 4, INSTANCES = BASE * BASE * BASE * BASE * BASE };
    bool seen[INSTANCES] = {false};
    instance instance;
    instance_init(&instance);
    for (uint64_t index = 0; index < INSTANCES; index++) {
        draw(&instance, GRID, 3, "0.9", index);
        const int64_t *r = instance.release;
        const int64_t *p = instance.size;
        int64_t digits[] = {p[0] - 1, r[1], p[1] - 1, r[2] - r[1], p[2] - 1};
        int64_t code = 0;
        for (size_t i = 0; i < COUNT(digits); i++) {
            assert_in_range(digits[i], 0, BASE - 1);
            code = code * BASE + digits[i];
        }
        assert_false(seen[code]);
        seen[code] = true;
    }
    draw(&instance, GRID, 1, "0.9", FAMILY_MOST_INDICES - 1);
    assert_int_equal(instance.size[0], FAMILY_MOST_INDICES);
    instance_clear(&instance);
}

static void assert_same_value(const instance *a, const instance *b, size_t job, int which) {
    SCOPED(mpq_t, in_a, in_b);
    instance_value(in_a, a, job, which);
    instance_value(in_b, b, job, which);
    assert_true(mpq_equal(in_a, in_b));
}

static void assert_same_jobs(const instance *a, const instance *b) {
    assert_int_equal(a->jobs, b->jobs);
    assert_int_equal(a->predicted, b->predicted);
    for (size_t j = 0; j < a->jobs; j++)
        for (int which = 0; which < instance_values(a); which++)
            assert_same_value(a, b, j, which);
}

/* How many jobs have just this prediction / size. */
static size_t count_with_error(const instance *jobs, mpq_srcptr error) {
    SCOPED(mpq_t, expected, prediction);
    size_t count = 0;
    for (size_t j = 0; j < jobs->jobs; j++) {
        instance_size(expected, jobs, j);
        mpq_mul(expected, expected, error);
        instance_prediction(prediction, jobs, j);
        if (mpq_equal(prediction, expected))
            count++;
    }
    return count;
}

static void check_predictions(const claim *claim, family family) {
    enum { JOBS = 201, INDEX = 12345 };
    SCOPED(instance, plain, predicted, again);
    SCOPED(mpq_t, load);
    mpq_set_ui(load, 9, 10);
    sampler sampler;
    sampler_init(&sampler, family, JOBS, claim->policy.eps, load, 11);
    sampler_draw(&sampler, &plain, INDEX);
    sampler_set_model(&sampler, claim->batch, claim->least_error, claim->most_error);
    sampler_draw(&sampler, &predicted, INDEX);
    assert_true(claim_admits(claim, &predicted, &(failure){0}));
    for (size_t j = 0; j < JOBS; j++) {
        assert_same_value(&plain, &predicted, j, JOB_SIZE);
        if (!claim->batch)
            assert_same_value(&plain, &predicted, j, JOB_RELEASE);
    }
    assert_in_range(count_with_error(&predicted, claim->least_error), JOBS / 8, JOBS / 2);
    assert_in_range(count_with_error(&predicted, claim->most_error), JOBS / 8, JOBS / 2);
    if (sampler_prefers_batches(&sampler)) {
        uint32_t gaps[JOBS + 1][LANES], sizes[JOBS + 1][LANES];
        instance_batch batch = {gaps, sizes, 0};
        sampler_draw_batch(&sampler, &batch, INDEX - 3, &again);
        sampler_take_from_batch(&sampler, &again, INDEX, &batch, 3);
        assert_same_jobs(&predicted, &again);
    }
    sampler.ticks = 0; /* as if they did not fit, so that GMP draws them */
    sampler_draw(&sampler, &again, INDEX);
    assert_same_jobs(&predicted, &again);
}

static void check_predictions_of_each_family(claim_text text) {
    claim claim;
    test_claim(&claim, text);
    for (family family = 0; family < FAMILIES; family++)
        check_predictions(&claim, family);
    claim_clear(&claim);
}

static void predictions_span_their_range_and_leave_the_jobs_alone(void **state) {
    (void)state;
    static const char *const errors[] = {"1/2,2", "2/3,7/5", "1,1e15", "1e-15,1", "1e-30,1e30"};
    for (size_t i = 0; i < COUNT(errors); i++) {
        claim_text text = {.eps = "0", .policy = "sprpt", .error = errors[i]};
        check_predictions_of_each_family(text);
        text.batch = "true";
        check_predictions_of_each_family(text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_and_loads_are_as_stated),
        cmocka_unit_test(srpt_on_poisson_agrees_with_queueing_theory),
        cmocka_unit_test(predictions_span_their_range_and_leave_the_jobs_alone),
        cmocka_unit_test(grid_gives_each_small_instance_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
