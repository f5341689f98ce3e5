/* The two GLPK checks of SRPT: that they pass the optimum, at any size of number, and nothing else. */
#include "base/memory.h"
#include "opt/optimum.h"
#include "opt/programs.h"
#include "report/values.h"
#include "sim/reference.h"
#include "tests/support.h"

#include <string.h>

static void srpt_run(schedule *opt, const instance *instance) {
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    reference_run(opt, &srpt, instance, NULL);
}

static const optimum_limits NO_GLPK = {0, 0};

static void confirm_srpt(optimum *optimum, const instance *instance, optimum_limits limits) {
    schedule opt;
    failure mismatch;
    schedule_init(&opt, instance->jobs);
    srpt_run(&opt, instance);
    if (!optimum_check(optimum, instance, &opt, limits, &mismatch))
        fail_msg("%s", mismatch.message);
    schedule_clear(&opt);
}

typedef struct {
    instance instance;
    optimum optimum;
} fixture;

static int set_up(void **state) {
    static fixture shared;
    instance_init(&shared.instance);
    optimum_init(&shared.optimum);
    *state = &shared;
    return 0;
}

static int tear_down(void **state) {
    fixture *shared = *state;
    instance_clear(&shared->instance);
    optimum_clear(&shared->optimum);
    optimum_leave_thread();
    return 0;
}

static void match_bounds_in(fixture *f, const char *path) {
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    size_t cases = 0;
    for (;;) {
        json_auto_t *line = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL);
        if (line == NULL)
            break;
        const char *bound = object_text(json_object_get(json_object_get(line, "expect"), "lp"), "bound");
        failure failure;
        assert_true(instance_from_json(&f->instance, json_object_get(line, "instance"), &failure));
        const optimum_limits limits[] = {OPTIMUM_THOROUGH, OPTIMUM_QUICK, NO_GLPK};
        for (size_t i = 0; i < COUNT(limits); i++) {
            confirm_srpt(&f->optimum, &f->instance, limits[i]);
            if (bound != NULL)
                assert_exact(f->optimum.bound, bound);
        }
        if (bound != NULL)
            cases++;
    }
    assert_true(feof(file) && cases > 60);
    fclose(file);
}

static void bounds_match_cases(void **state) {
    match_bounds_in(*state, "tests/cases/slf.jsonl");
    match_bounds_in(*state, "tests/cases/policies.jsonl");
}

static void coverage_follows_the_limits_and_the_numbers(void **state) {
    fixture *f = *state;
    test_instance(&f->instance, "0,1 1,2 1,2 9,1 9,1 9,1 20,4503599627370496");
    confirm_srpt(&f->optimum, &f->instance, (optimum_limits){.flow_jobs = 3, .count_jobs = 2});
    assert_int_equal(f->optimum.periods, 4);
    assert_int_equal(f->optimum.flow_periods, 3);
    assert_int_equal(f->optimum.count_periods, 2);
}

/* Ties, blown up and moved by a tick or two, are what a tolerance cannot tell apart. */
static void nearly_equal_numbers_raise_no_alarm(void **state) {
    fixture *f = *state;
    instance small;
    instance_init(&small);
    uint64_t seed = 1;
    for (size_t round = 0; round < test_rounds(500); round++) {
        test_tie_heavy(&small, &seed, 10);
        int shift = (int)test_random(&seed, 45);
        instance_reset(&f->instance);
        for (size_t j = 0; j < small.jobs; j++) {
            int64_t release = (small.release[j] << shift) + (int64_t)test_random(&seed, shift > 0 ? 3 : 1);
            instance_add_ticks(&f->instance, release,
                               (small.size[j] << shift) + (int64_t)test_random(&seed, 2));
        }
        instance_sort(&f->instance);
        confirm_srpt(&f->optimum, &f->instance, OPTIMUM_THOROUGH);
        assert_int_equal(f->optimum.flow_periods, f->optimum.periods);
        assert_int_equal(f->optimum.count_periods, f->optimum.periods);
    }
    instance_clear(&small);
}

static void expect_alarm(fixture *f, const char *jobs, const char *completions, const char *words) {
    schedule wrong;
    failure mismatch;
    test_instance(&f->instance, jobs);
    schedule_init(&wrong, f->instance.jobs);
    for (size_t j = 0; j < wrong.jobs; j++) {
        size_t length = strcspn(completions, " ");
        assert_true(exact_parse(wrong.completion + j, completions, length, &mismatch));
        completions += length + strspn(completions + length, " ");
    }
    assert_false(optimum_check(&f->optimum, &f->instance, &wrong, OPTIMUM_THOROUGH, &mismatch));
    if (strstr(mismatch.message, words) == NULL)
        fail_msg("no \"%s\" in: %s", words, mismatch.message);
    schedule_clear(&wrong);
}

static void each_alarm_rings(void **state) {
    expect_alarm(*state, "0,2 1,2", "2 3", "below the bound");
    expect_alarm(*state, "0,3 0,1 2,1", "3 4 5",
                 "t = 2: its count of jobs is 3, but the fewest possible is 2");
    expect_alarm(*state, "0,2 1,2", "3 4", "t = 2: job 1 should complete");
    expect_alarm(*state, "0,1 0,3", "4 1", "should complete");
    expect_alarm(*state, "0,2 1,2", "5/2 4", "job 1 arrives");
    expect_alarm(*state, "0,2 1,2", "2 5", "job 2 arrives");
}

static bool have_same_completions(const schedule *a, const schedule *b) {
    for (size_t j = 0; j < a->jobs; j++)
        if (!mpq_equal(a->completion + j, b->completion + j))
            return false;
    return true;
}

static void no_other_schedule_passes(void **state) {
    fixture *f = *state;
    claim claim;
    test_claim(&claim, (claim_text){.eps = "1/2", .policy = "fifo"});
    uint64_t seed = 2;
    size_t refused = 0;
    for (size_t round = 0; round < test_rounds(300); round++) {
        test_tie_heavy(&f->instance, &seed, 8);
        schedule alg, opt;
        schedule_init(&alg, f->instance.jobs);
        schedule_init(&opt, f->instance.jobs);
        reference_run(&alg, &claim.policy, &f->instance, NULL);
        srpt_run(&opt, &f->instance);
        bool same = have_same_completions(&alg, &opt);
        failure mismatch;
        assert_int_equal(optimum_check(&f->optimum, &f->instance, &alg,
                                       round % 2 == 1 ? OPTIMUM_QUICK : NO_GLPK, &mismatch),
                         same);
        if (!same)
            refused++;
        schedule_clear(&alg);
        schedule_clear(&opt);
    }
    assert_true(refused > 100);
    claim_clear(&claim);
}

static void the_count_program_has_one_optimum(void **state) {
    fixture *f = *state;
    test_instance(&f->instance, "0,5 1,2 2,2 4,3");
    period period;
    period_init(&period, &f->instance, 0);
    count_program *program = count_program_new(&period);
    mpz_t t;
    mpz_init_set_ui(t, 7);
    assert_int_equal(count_by_moore_hodgson(&period, t, 4), 2);
    for (size_t count = 0; count <= 4; count++)
        assert_int_equal(count_program_gives(program, t, 4, count), count == 2);
    mpz_clear(t);
    count_program_free(program);
    period_clear(&period);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounds_match_cases),
        cmocka_unit_test(coverage_follows_the_limits_and_the_numbers),
        cmocka_unit_test(nearly_equal_numbers_raise_no_alarm),
        cmocka_unit_test(each_alarm_rings),
        cmocka_unit_test(no_other_schedule_passes),
        cmocka_unit_test(the_count_program_has_one_optimum),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
