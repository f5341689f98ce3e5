/* A proof's worst ratios against all small integer instances on the reference engine. Those may have several
 * busy periods and start late, so that each shortcut of the proof is put to the test. */
#include "tests/support.h"
#include "verify/prove/proof.h"

enum { JOBS = 3 };

typedef struct {
    claim_text claim;
    int releases, sizes; /* how many values of each are tried */
    bool reached;        /* the flow ratio's supremum is at one of these instances */
} trial;

typedef struct {
    const trial *trial;
    const claim *claim;
    int64_t values[JOBS][JOB_VALUES];
    mpq_t worst[MEASURES];
} brute_force;

static void keep_greater(mpq_ptr worst, mpq_srcptr ratio) {
    if (mpq_cmp(ratio, worst) > 0)
        mpq_set(worst, ratio);
}

static void measure_instance(brute_force *brute, int jobs) {
    SCOPED(instance, instance);
    SCOPED(outcome, outcome);
    SCOPED(mpq_t, ratio);
    SCOPED(mpz_t, prediction);
    for (int job = 0; job < jobs; job++)
        instance_add_ticks(&instance, brute->values[job][JOB_RELEASE], brute->values[job][JOB_SIZE]);
    for (int job = 0; job < jobs && brute->claim->has_error; job++) {
        mpz_set_si(prediction, brute->values[job][JOB_PREDICTION]);
        instance_predict_ticks(&instance, job, prediction);
    }
    assert_true(claim_admits(brute->claim, &instance, &(failure){0}));
    outcome_of_reference(&outcome, brute->claim, &instance);
    outcome_local_ratio(ratio, &outcome);
    keep_greater(brute->worst[LOCAL], ratio);
    outcome_flow_ratio(ratio, &outcome);
    keep_greater(brute->worst[FLOW], ratio);
}

static bool is_within_error(const claim *claim, int64_t size, int64_t prediction) {
    if (!claim->has_error)
        return prediction == size;
    return mpq_cmp_si(claim->least_error, prediction, (uint64_t)size) <= 0 &&
           mpq_cmp_si(claim->most_error, prediction, (uint64_t)size) >= 0;
}

static void try_all(brute_force *brute, int job, int jobs) {
    if (job == jobs) {
        measure_instance(brute, jobs);
        return;
    }
    int64_t *row = brute->values[job];
    int64_t first = job > 0 ? brute->values[job - 1][JOB_RELEASE] : 0;
    for (row[JOB_RELEASE] = first; row[JOB_RELEASE] < brute->trial->releases; row[JOB_RELEASE]++)
        for (row[JOB_SIZE] = 1; row[JOB_SIZE] <= brute->trial->sizes; row[JOB_SIZE]++)
            for (row[JOB_PREDICTION] = 1; row[JOB_PREDICTION] <= brute->trial->sizes; row[JOB_PREDICTION]++)
                if (is_within_error(brute->claim, row[JOB_SIZE], row[JOB_PREDICTION]))
                    try_all(brute, job + 1, jobs);
}

static verdict prove(tally *total, const claim *claim, bool local_only) {
    monitor monitor = monitor_new();
    proof proof;
    SCOPED(counterexample, found);
    proof_init(&proof, claim, JOBS, 1);
    proof.covered[0] = true;
    proof.local_only = local_only;
    proof_run(&proof, &(proof_options){.threads = 1, .monitor = &monitor});
    assert_int_equal(proof.finished, JOBS);
    for (int i = 0; i < JOBS; i++)
        tally_join(total, &proof.tallies[i]);
    verdict verdict = proof_confirm(&proof, &found, &(failure){0});
    proof_clear(&proof);
    return verdict;
}

static void compare(const trial *trial) {
    claim claim;
    claim_text text = trial->claim;
    text.bound = "none";
    test_claim(&claim, text);
    SCOPED(tally, total, bounded);
    assert_int_equal(prove(&total, &claim, false), VERDICT_HOLDS);
    brute_force brute = {.trial = trial, .claim = &claim};
    mpq_inits(brute.worst[LOCAL], brute.worst[FLOW], NULL);
    for (int jobs = 1; jobs <= JOBS; jobs++)
        try_all(&brute, 0, jobs);
    int order = mpq_cmp(brute.worst[FLOW], total.supremum);
    bool flow_agrees = trial->reached ? order == 0 && total.attained : order < 0;
    if (!mpq_equal(brute.worst[LOCAL], total.peak) || !flow_agrees)
        fail_msg("%s: the proof has %g and %g, brute force %g and %g", text.policy, mpq_get_d(total.peak),
                 mpq_get_d(total.supremum), mpq_get_d(brute.worst[LOCAL]), mpq_get_d(brute.worst[FLOW]));
    mpq_clears(brute.worst[LOCAL], brute.worst[FLOW], NULL);

    /* The measured local ratio is the least bound that holds. */
    claim.has_bound = true;
    mpq_set(claim.bound, total.peak);
    assert_int_equal(prove(&bounded, &claim, false), VERDICT_HOLDS);
    assert_int_equal(prove(&bounded, &claim, true), VERDICT_HOLDS);
    mpq_set_ui(claim.bound, 1, 100);
    mpq_sub(claim.bound, total.peak, claim.bound);
    assert_int_equal(prove(&bounded, &claim, false), VERDICT_VIOLATED);
    assert_int_equal(prove(&bounded, &claim, true), VERDICT_VIOLATED);
    claim_clear(&claim);
}

static void brute_force_agrees(void **state) {
    (void)state;
    static const trial trials[] = {
        {{.eps = "0", .policy = "ps"}, 4, 5, true},
        {{.eps = "0", .policy = "ps", .batch = ""}, 1, 6, true},
        {{.eps = "0", .policy = "ps", .batch = "", .speed = "2"}, 1, 6, true},
        {{.eps = "0", .policy = "setf", .speed = "3/2"}, 5, 5, true},
        {{.eps = "1/2", .policy = "slf", .speed = "3/2"}, 4, 4, true},
        {{.eps = "1/2", .policy = "slf", .batch = ""}, 1, 6, true},
        {{.eps = "1", .policy = "srpt", .speed = "3"}, 5, 3, true},
        {{.eps = "0", .policy = "min(elapsed, release)", .speed = "3/2"}, 4, 4, false},
        {{.eps = "0", .policy = "sprpt", .error = "1/2,2"}, 3, 3, false},
        {{.eps = "0", .policy = "sprpt", .error = "1,1"}, 4, 4, true},
        {{.eps = "0", .policy = "pspjf", .error = "1/2,2"}, 3, 3, false},
        {{.eps = "0", .policy = "pspjf", .error = "1/2,2", .batch = ""}, 1, 4, true},
        {{.eps = "0", .policy = "bounce", .error = "1/2,1"}, 3, 4, false},
        {{.eps = "0", .policy = "bounce", .error = "1/2,2", .batch = "", .speed = "3/2"}, 1, 4, true},
    };
    for (size_t i = 0; i < COUNT(trials); i++)
        compare(&trials[i]);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(brute_force_agrees)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
