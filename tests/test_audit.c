/* The paper's induction: no alarm on SLF, and an alarm from each lemma when it has cause. */
#include "base/memory.h"
#include "report/document.h"
#include "report/read.h"
#include "report/write.h"
#include "run/findings.h"
#include "tests/support.h"

#include <string.h>

static const char *const EPSILONS[] = {"1/2", "1/3", "2/5", "3/4", "1/4", "3/10", "9/10", "1"};

typedef struct {
    claim claim;
    instance instance;
    failed_lemma failed;
    audit_tally tally;
} trial;

static void trial_init(trial *self, claim_text text) {
    *self = (trial){0};
    test_claim(&self->claim, text);
    instance_init(&self->instance);
    failed_lemma_init(&self->failed);
}

static void trial_clear(trial *self) {
    claim_clear(&self->claim);
    instance_clear(&self->instance);
    failed_lemma_clear(&self->failed);
}

static verdict trial_run(trial *self) {
    return audit_instance(&self->tally, &self->failed, &self->claim, &self->instance, NULL);
}

static void slf_raises_no_alarm(void **state) {
    (void)state;
    audit_tally sum = {0};
    uint64_t seed = 1;
    for (size_t e = 0; e < COUNT(EPSILONS); e++) {
        trial t;
        trial_init(&t, (claim_text){.eps = EPSILONS[e]});
        for (size_t round = 0; round < test_rounds(625); round++) {
            test_tie_heavy(&t.instance, &seed, 9);
            if (trial_run(&t) != VERDICT_HOLDS)
                fail_msg("%s", document_text(&reported_lemma_shape, reported_lemma_new(&t.failed, &t.claim)));
        }
        audit_tally_add(&sum, &t.tally);
        trial_clear(&t);
    }
    for (lemma l = 0; l < LEMMA_COUNT; l++)
        assert_true(sum.lemmas[l].checked > 500 && !sum.lemmas[l].failed);
}

/* Each target alone shares no work with another, and its history has no later jobs and no midpoints. */
static void audit_each_target_alone(audit_tally *tally, const trial *t) {
    mpq_t target;
    mpq_init(target);
    for (size_t first = 0, end; first < t->instance.jobs; first = end) {
        end = instance_period_end(&t->instance, first);
        history history;
        history_init(&history, &t->claim.policy, &t->instance, first, end, NULL, NULL);
        for (size_t instant = 0; instant + 1 < history.instants; instant++) {
            history_time(target, &history, point_at(instant, AFTER_ARRIVALS));
            audit_target(tally, NULL, &t->claim, &t->instance, target, NULL, NULL, NULL);
        }
        history_clear(&history);
    }
    mpq_clear(target);
}

static void shared_work_changes_nothing_and_failures_stand_alone(void **state) {
    (void)state;
    static const char *const policies[] = {"slf",  "scaled:2",    "scaled:1/4",    "setf",
                                           "fifo", "known-first", "unknown-first", "lifo"};
    static const char *const bounds[] = {NULL, NULL, "1", "3/2", "1/2"};
    uint64_t seed = 2;
    size_t failures = 0;
    for (size_t round = 0; round < test_rounds(600); round++) {
        trial t;
        trial_init(&t, (claim_text){.eps = EPSILONS[test_random(&seed, COUNT(EPSILONS))],
                                    .policy = policies[round % COUNT(policies)],
                                    .bound = bounds[round % COUNT(bounds)],
                                    .additive = round % 7 ? NULL : "1"});
        test_tie_heavy(&t.instance, &seed, 9);
        bool violated = trial_run(&t) == VERDICT_VIOLATED;
        audit_tally alone = {0};
        audit_each_target_alone(&alone, &t);
        assert_memory_equal(alone.lemmas, t.tally.lemmas, sizeof alone.lemmas);

        outcome outcome;
        outcome_init(&outcome);
        outcome_of_reference(&outcome, &t.claim, &t.instance);
        assert_true(violated || !outcome.violation.alg);
        outcome_clear(&outcome);

        const shape *any_lemma = POINTER_TO(&reported_lemma_shape);
        reported_lemma *stored = reported_lemma_new(&t.failed, &t.claim);
        assert_int_equal(stored != NULL, violated);
        failure failure;
        t.failed.lemma = LEMMA_COUNT;
        if (!findings_recheck_lemma(&t.failed, &t.claim, &(audit_tally){0}, stored, &failure))
            fail_msg("%s", failure.message);
        reported_lemma *again = reported_lemma_new(&t.failed, &t.claim);
        assert_true(document_equals(any_lemma, &again, &stored));
        shape_clear(any_lemma, &again);
        shape_clear(any_lemma, &stored);
        failures += violated;
        trial_clear(&t);
    }
    assert_true(failures > 200);
}

static void a_wrong_policy_or_bound_breaks_each_lemma(void **state) {
    (void)state;
    static const struct {
        lemma lemma;
        bool first;
        claim_text claim;
        const char *jobs;
    } cases[] = {
        {LEMMA_3_2, true, {.eps = "1", .policy = "fifo"}, "0,3 1,1"},
        {LEMMA_3_2, false, {.eps = "1/2", .bound = "1"}, "0,2 1,2"},
        {LEMMA_3_5, true, {.eps = "1/3", .policy = "fifo"}, "0,2 1,2"},
        {LEMMA_3_6, false, {.eps = "1/2", .bound = "1/2"}, "0,1"},
        {LEMMA_3_8, true, {.eps = "1/3", .policy = "lifo"}, "0,1 0,1"},
        {LEMMA_3_9_I, true, {.eps = "1/2", .policy = "fifo"}, "0,2 1,1"},
        {LEMMA_3_9_II, true, {.eps = "1/2", .policy = "scaled:1/4"}, "0,1 0,2"},
        {LEMMA_3_9_III,
         true,
         {.eps = "1/3", .policy = "unknown = elapsed - release; known = remaining - release"},
         "0,2 1,4"},
        {LEMMA_3_9_IV, false, {.eps = "1/3", .policy = "lifo"}, "0,1 0,1"},
        {LEMMA_3_10, false, {.eps = "1/2", .bound = "1/2"}, "0,1"},
        {LEMMA_3_12, false, {.eps = "1/2", .policy = "fifo"}, "0,4 1,1"},
        {LEMMA_3_13, true, {.eps = "1/2", .bound = "1"}, "0,1 0,1"},
        {LEMMA_3_14, true, {.eps = "1/2", .policy = "fifo"}, "1,4 1,2 3,1"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        trial t;
        trial_init(&t, cases[i].claim);
        test_instance(&t.instance, cases[i].jobs);
        assert_int_equal(trial_run(&t), VERDICT_VIOLATED);
        assert_true(t.tally.lemmas[cases[i].lemma].failed > 0);
        if (cases[i].first)
            assert_string_equal(lemma_name(t.failed.lemma), lemma_name(cases[i].lemma));
        trial_clear(&t);
    }
}

/* No policy breaks these two: 3.7 holds by the way steps are cut, and 3.11 as the machine never idles. */
static void a_forged_step_breaks_the_rest(void **state) {
    (void)state;
    trial t;
    trial_init(&t, (claim_text){.eps = "1/2"});
    test_instance(&t.instance, "0,4 3,8");
    mpq_t target;
    mpq_init(target);
    mpq_set_ui(target, 6, 1);
    induction in;
    lemma_findings found;
    induction_init(&in, &t.claim, &t.instance, 0, 2, target, NULL);
    lemma_findings_init(&found);
    induction_set_target(&in, history_instant(&in.history, target));
    induction_cut(&in, 0);
    induction_build(&in);
    lemmas_check(&found, &in);
    assert_int_equal(found.failed, LEMMA_COUNT);

    in.step.to.at = in.target;
    induction_build(&in);
    lemmas_check(&found, &in);
    assert_int_equal(found.failed, LEMMA_3_7);
    assert_int_equal(found.results[LEMMA_3_11], LEMMA_TIGHT);
    mpz_add_ui(in.step.to.vol_opt, in.step.to.vol_opt, 1);
    lemmas_check(&found, &in);
    assert_int_equal(found.results[LEMMA_3_11], LEMMA_FAILED);
    lemma_findings_clear(&found);
    induction_clear(&in);
    mpq_clear(target);
    trial_clear(&t);
}

static void a_tally_survives_json(void **state) {
    (void)state;
    trial t;
    trial_init(&t, (claim_text){.eps = "1/2", .bound = "1"});
    test_instance(&t.instance, "0,2 1,2");
    trial_run(&t);
    json_t *object = write_value(&audit_tally_shape, &t.tally, RELEASE_LATEST);
    audit_tally read = {0};
    failure failure;
    reader reader = {.release = RELEASE_LATEST, .failure = &failure};
    assert_true(read_value(&reader, NULL, &audit_tally_shape, &read, object));
    assert_memory_equal(&read, &t.tally, sizeof read);
    json_object_del(json_object_get(object, "lemmas"), "3.8");
    assert_false(read_value(&reader, NULL, &audit_tally_shape, &read, object));
    assert_non_null(strstr(failure.message, "3.8"));
    json_decref(object);
    trial_clear(&t);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slf_raises_no_alarm),
        cmocka_unit_test(shared_work_changes_nothing_and_failures_stand_alone),
        cmocka_unit_test(a_wrong_policy_or_bound_breaks_each_lemma),
        cmocka_unit_test(a_forged_step_breaks_the_rest),
        cmocka_unit_test(a_tally_survives_json),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
