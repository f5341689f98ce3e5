/* Each long stage of check, shrink and audit tells its progress, and stops when the listener says so. */
#include "base/memory.h"
#include "fuzz/predict.h"
#include "fuzz/shrink.h"
#include "opt/optimum.h"
#include "sim/checker.h"
#include "tests/support.h"
#include "verify/audit/audit.h"
#include "verify/claim.h"

#include <string.h>

typedef struct {
    const char *stage;
    bool heard;
} listening;

static bool stop_at_stage(void *context, const slfcheck_event *event) {
    listening *self = context;
    self->heard |= event->kind == SLFCHECK_PROGRESS && strstr(event->text, self->stage);
    return !self->heard;
}

/* With no pause between news, a test need not wait for a stage to grow long. */
static monitor monitor_of(listening *listening) {
    monitor monitor = monitor_new();
    monitor.listener = stop_at_stage, monitor.context = listening, monitor.pause = 0;
    return monitor;
}

static void equal_jobs(instance *jobs, size_t count) {
    for (size_t j = 0; j < count; j++)
        instance_add_ticks(jobs, 0, 2);
}

static void confirming_and_shrinking_stop(void **state) {
    (void)state;
    static const char *const stages[] = {"cutting a counterexample down", "in the reference engine",
                                         "shrinking"};
    claim claim;
    test_claim(&claim, (claim_text){.eps = "1/2", .bound = "1"});
    SCOPED(instance, jobs);
    SCOPED(outcome, outcome);
    equal_jobs(&jobs, 1100);
    checker *checker = checker_new(&claim);
    checker_run(checker, &outcome, &jobs);
    checker_free(checker);
    for (size_t i = 0; i < COUNT(stages); i++) {
        listening listening = {stages[i], false};
        monitor monitor = monitor_of(&listening);
        SCOPED(counterexample, found, smallest);
        found.monitor = &monitor;
        assert_int_equal(counterexample_confirm(&found, &claim, &jobs, &outcome, &(failure){0}),
                         i < 2 ? VERDICT_INTERRUPTED : VERDICT_VIOLATED);
        shrink(&smallest, &found, &claim);
        assert_true(listening.heard);
        assert_int_equal(found.violated, i < 2 ? NEITHER : LOCAL);
        assert_int_equal(smallest.violated, NEITHER);
    }
    claim_clear(&claim);
}

static void the_optimum_check_stops(void **state) {
    (void)state;
    listening listening = {"checking the optimum", false};
    monitor monitor = monitor_of(&listening);
    SCOPED(instance, jobs);
    SCOPED(optimum, optimum);
    equal_jobs(&jobs, 3);
    schedule opt;
    schedule_init(&opt, jobs.jobs);
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    reference_run(&opt, &srpt, &jobs, NULL);
    optimum.monitor = &monitor;
    assert_false(optimum_check(&optimum, &jobs, &opt, OPTIMUM_QUICK, &(failure){0}));
    assert_true(listening.heard);
    schedule_clear(&opt), optimum_leave_thread();
}

static void choosing_predictions_stops(void **state) {
    (void)state;
    listening listening = {"choosing predictions", false};
    monitor monitor = monitor_of(&listening);
    claim claim;
    test_claim(&claim, (claim_text){.eps = "0", .policy = "sprpt", .error = "1,2", .bound = "1/2"});
    SCOPED(instance, jobs);
    equal_jobs(&jobs, 3);
    assert_false(predict_adversely(&jobs, &claim, &monitor));
    assert_true(listening.heard);
    claim_clear(&claim);
}

static void an_audit_stops(void **state) {
    (void)state;
    static const char *const stages[] = {"in the reference engine", "towards one target"};
    claim claim;
    test_claim(&claim, (claim_text){.eps = "1/2"});
    SCOPED(instance, jobs);
    SCOPED(mpq_t, target);
    equal_jobs(&jobs, 3);
    mpq_set_ui(target, 5, 1);
    for (size_t i = 0; i < 2 * COUNT(stages); i++) {
        listening listening = {stages[i / 2], false};
        monitor monitor = monitor_of(&listening);
        audit_tally tally = {0};
        assert_int_equal(i % 2 ? audit_instance(&tally, NULL, &claim, &jobs, &monitor)
                               : audit_target(&tally, NULL, &claim, &jobs, target, NULL, NULL, &monitor),
                         VERDICT_INTERRUPTED);
        assert_true(listening.heard);
    }
    claim_clear(&claim);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(confirming_and_shrinking_stop),
        cmocka_unit_test(the_optimum_check_stops),
        cmocka_unit_test(choosing_predictions_stops),
        cmocka_unit_test(an_audit_stops),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
