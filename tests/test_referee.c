/* The referee must refuse what does not follow. Two jobs under fifo at eps = 1, where the given facts are
 * 0: first release >= 0, 1: p0 > 0, 2: gap >= 0, 3: p1 > 0, 4: p0 - gap > 0. OPT preempts if p0 - gap - p1 >
 * 0. */
#include "tests/support.h"
#include "verify/prove/referee.h"

static void split(referee *referee, long size_0, long gap, long size_1) {
    mpq_ptr entries = exact_array_new(4);
    mpq_set_si(entries + 1, size_0, 1), mpq_set_si(entries + 2, gap, 1), mpq_set_si(entries + 3, size_1, 1);
    referee_split(referee, entries);
    exact_array_free(entries, 4);
}

static bool add_term(referee *referee, size_t fact, long multiplier) {
    mpq_ptr value = exact_array_new(1);
    mpq_set_si(value, multiplier, 1);
    bool added = referee_add_term(referee, fact, value);
    exact_array_free(value, 1);
    return added;
}

static bool check(referee *referee, unsigned long ratio) {
    failure failure;
    mpq_ptr value = exact_array_new(1);
    mpq_set_ui(value, ratio, 1);
    bool proved = referee_check_cone(referee, value, &failure);
    exact_array_free(value, 1);
    return proved;
}

/* The flow ratio is below 2 on both cones; on the first that takes 2 * OPT - ALG = gap + 3 * p1 alone. */
static void accepts_a_proof(void **claim) {
    referee *referee = referee_new(*claim, 2);
    split(referee, 1, -1, -1);
    assert_true(check(referee, 2));
    assert_true(referee_next_cone(referee));
    assert_true(check(referee, 1));
    assert_false(referee_next_cone(referee));
    referee_free(referee);
}

static void refuses_an_undecided_step(void **claim) {
    referee *referee = referee_new(*claim, 2);
    assert_false(check(referee, 2));
    referee_free(referee);
}

static void refuses_a_ratio_too_low(void **claim) {
    referee *referee = referee_new(*claim, 2);
    split(referee, 1, -1, -1);
    assert_false(check(referee, 1));
    referee_free(referee);
}

static void forgets_the_other_side(void **claim) {
    referee *referee = referee_new(*claim, 2);
    split(referee, -1, 1, 1);
    assert_true(check(referee, 1));
    assert_true(referee_next_cone(referee));
    assert_false(check(referee, 1)); /* p0 - gap - p1 >= 0 leaves the tie open */
    referee_free(referee);
}

static void keeps_weak_facts_weak(void **claim) {
    referee *referee = referee_new(*claim, 2);
    split(referee, -1, 1, 1);
    assert_true(referee_next_cone(referee));
    referee_begin_sum(referee);
    assert_true(add_term(referee, 5, 1) && add_term(referee, 1, 0));
    referee_end_sum(referee);
    assert_false(check(referee, 2));
    referee_free(referee);
}

static void refuses_bad_terms(void **claim) {
    referee *referee = referee_new(*claim, 2);
    referee_begin_sum(referee);
    assert_true(add_term(referee, 4, 1));
    assert_false(add_term(referee, 3, -1));
    assert_false(add_term(referee, 5, 1));
    referee_free(referee);
}

int main(void) {
    claim claim;
    test_claim(&claim, (claim_text){.eps = "1", .policy = "fifo", .bound = "2"});
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(accepts_a_proof, &claim),
        cmocka_unit_test_prestate(refuses_an_undecided_step, &claim),
        cmocka_unit_test_prestate(refuses_a_ratio_too_low, &claim),
        cmocka_unit_test_prestate(forgets_the_other_side, &claim),
        cmocka_unit_test_prestate(keeps_weak_facts_weak, &claim),
        cmocka_unit_test_prestate(refuses_bad_terms, &claim),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    claim_clear(&claim);
    return failed;
}
