/* A tail's bound, against the same tail written out and simulated. */
#include "base/memory.h"
#include "tests/support.h"
#include "verify/tail.h"

static void append_tail(instance *jobs, const tail *tail) {
    SCOPED(mpq_t, release);
    mpq_set(release, tail->start);
    for (size_t j = 0; j < mpz_get_ui(tail->count); j++) {
        instance_add(jobs, release, tail->size);
        mpq_add(release, release, tail->size);
    }
}

static void assert_near_its_limit(const tail *tail, const claim *claim, const instance *head,
                                  const moment *start) {
    SCOPED(mpq_t, alg, opt, ratio);
    assert_true(tail_bound(alg, opt, claim, head, tail, &(failure){0}));
    mpq_div(ratio, alg, opt);
    assert_true(mpq_cmp_ui(ratio, 999 * (start->alg + 1UL), 1000 * (start->opt + 1UL)) > 0);
}

/* Appends the tail to the jobs. Returns whether both bounds are exact. */
static bool assert_bounds_hold(instance *jobs, const tail *tail, const claim *claim, checker *checker) {
    SCOPED(mpq_t, alg, opt);
    SCOPED(outcome, simulated);
    assert_true(tail_bound(alg, opt, claim, jobs, tail, &(failure){0}));
    append_tail(jobs, tail);
    checker_run(checker, &simulated, jobs);
    assert_true(mpq_cmp(alg, simulated.flow_alg) <= 0 && mpq_cmp(opt, simulated.flow_opt) >= 0);
    return mpq_equal(alg, simulated.flow_alg) && mpq_equal(opt, simulated.flow_opt);
}

static void bounds_the_simulated_flows(void **state) {
    (void)state;
    static const char *const policies[] = {"slf", "fifo", "lifo", "ps", "known-first", "scaled:11/10"};
    SCOPED(instance, jobs);
    SCOPED(tail, tail);
    moment best;
    mpq_init(best.time);
    uint64_t seed = 3;
    size_t tails = 0;
    size_t exact = 0;
    for (size_t round = 0; round < test_rounds(1200); round++) {
        claim claim;
        test_claim(&claim, (claim_text){.eps = "2/5", .policy = policies[round % COUNT(policies)]});
        checker *checker = checker_new(&claim);
        test_tie_heavy(&jobs, &seed, 7);
        tail_best_start(&best, checker, &jobs);
        assert_int_equal(tail_choose(&tail, &claim, &jobs, best.time, NULL), best.alg > best.opt);
        if (tail_exists(&tail)) {
            tails++;
            assert_near_its_limit(&tail, &claim, &jobs, &best);
            mpz_set_ui(tail.count, 1 + test_random(&seed, 20));
            if (assert_bounds_hold(&jobs, &tail, &claim, checker))
                exact++;
        }
        checker_free(checker);
        claim_clear(&claim);
    }
    mpq_clear(best.time);
    assert_true(tails > 300 && exact > 10);
}

static void applies_only_where_it_is_sound(void **state) {
    (void)state;
    SCOPED(instance, jobs);
    SCOPED(tail, tail);
    SCOPED(mpq_t, alg, opt);
    claim claim;
    failure failure;
    test_claim(&claim, (claim_text){.eps = "1/2", .policy = "scaled:11/10"});
    test_instance(&jobs, "0,34 0,34 35,30 65,1");
    mpq_set_ui(tail.start, 66, 1);
    mpq_set_ui(tail.size, 1, 100);
    mpz_set_ui(tail.count, 100000);
    assert_true(tail_bound(alg, opt, &claim, &jobs, &tail, &failure));
    mpq_div(alg, alg, opt);
    assert_true(mpq_cmp_ui(alg, 2409, 1000) > 0 && mpq_cmp_ui(alg, 2410, 1000) < 0);
    claim.batch = true;
    assert_false(tail_bound(alg, opt, &claim, &jobs, &tail, &failure));
    claim.batch = false;
    mpq_set_ui(tail.start, 64, 1);
    assert_false(tail_bound(alg, opt, &claim, &jobs, &tail, &failure));
    mpq_set_ui(tail.start, 66, 1);
    mpq_set_ui(tail.size, 2, 1);
    assert_false(tail_bound(alg, opt, &claim, &jobs, &tail, &failure));
    claim_clear(&claim);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(bounds_the_simulated_flows),
                                       cmocka_unit_test(applies_only_where_it_is_sound)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
