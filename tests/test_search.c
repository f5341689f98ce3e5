/* The parts of the search: its scores, mutations, encoding and archive. */
#include "base/memory.h"
#include "fuzz/search/encoding.h"
#include "fuzz/search/judge.h"
#include "fuzz/search/mutate.h"
#include "tests/support.h"

#include <math.h>
#include <string.h>

static const claim_text texts[] = {
    {.eps = "1/2"},
    {.eps = "1", .policy = "lifo"},
    {.eps = "2/5", .policy = "scaled:101/100"},
    {.eps = "1/3", .policy = "setf", .bound = "3/2", .additive = "1"},
    {.eps = "3/4", .policy = "known-first", .bound = "1"},
    {.eps = "1/3", .policy = "fifo"},
    {.eps = "2/7", .policy = "unknown = 3*elapsed - release/2; known = 2*elapsed + size/3 - release"},
    {.eps = "1/2", .policy = "unknown = -elapsed; known = -remaining"},
    {.eps = "0", .policy = "ps", .bound = "2"},
    {.eps = "0", .policy = "setf", .speed = "3/2", .bound = "3/2"},
    {.eps = "1/2", .batch = "true", .bound = "1/2", .additive = "3"},
    {.eps = "1/3",
     .policy = "unknown = min(2*elapsed, elapsed + release); known = abs(remaining - size/4)",
     .bound = "2"},
    {.eps = "0", .policy = "bounce", .error = "1/2,2", .speed = "11/10", .bound = "1"},
};

/* Candidates are large, so the tests share these. */
static candidate one, other;

static void draw_tie_heavy(candidate *candidate, uint64_t *seed) {
    SCOPED(instance, instance);
    test_tie_heavy(&instance, seed, 10);
    assert_true(candidate_from_instance(candidate, &instance));
}

static bool some_score_passes_one(const judge *judge) {
    for (uint32_t opt = 1; opt <= NICHE_MOST_OPT; opt++)
        if (estimate_score(judge->estimate, judge->aims[opt]) > 1)
            return true;
    return false;
}

/* Tries the jobs up to each release time. The estimate is then that of all jobs. */
static bool some_prefix_passes_one(const judge *judge, const candidate *candidate) {
    bool passes = false;
    for (size_t jobs = 1; jobs <= candidate->jobs; jobs++) {
        if (jobs < candidate->jobs && candidate->job[jobs].release == candidate->job[jobs - 1].release)
            continue;
        estimate_run(judge->estimate, candidate, jobs);
        if (some_score_passes_one(judge))
            passes = true;
    }
    return passes;
}

static void a_score_passes_one_just_where_the_claim_breaks(void **state) {
    (void)state;
    size_t broken = 0;
    for (size_t i = 0; i < COUNT(texts); i++) {
        claim claim;
        judge judge;
        test_claim(&claim, texts[i]);
        judge_init(&judge, &claim);
        uint64_t seed = 2;
        for (size_t round = 0; round < test_rounds(500); round++) {
            draw_tie_heavy(&one, &seed);
            for (size_t j = 0; claim.has_error && j < one.jobs; j++)
                one.job[j].prediction = 1 + (int64_t)test_random(&seed, 12);
            candidate_fit(&one, &claim);
            judge_grade(&judge, &one);
            assert_true(fabs(judge.estimate->flow_ratio - mpq_get_d(judge.flow_ratio)) < 1e-9);
            bool passes = some_prefix_passes_one(&judge, &one);
            /* A prefix may break the claim where all jobs do not, so only the last score says that it breaks.
             */
            if (judge.violated == LOCAL) {
                assert_true(passes);
                broken++;
            } else {
                assert_false(some_score_passes_one(&judge));
            }
        }
        judge_clear(&judge);
        claim_clear(&claim);
    }
    assert_true(broken > 100);
}

static void a_wrong_result_fails_the_cross_check(void **state) {
    (void)state;
    claim claim;
    judge judge;
    test_claim(&claim, texts[2]);
    judge_init(&judge, &claim);
    uint64_t seed = 4;
    draw_tie_heavy(&one, &seed);
    judge_check(&judge, &one);
    assert_true(judge_cross_check(&judge));
    mpq_add(judge.outcome.flow_alg, judge.outcome.flow_alg, claim.policy.eps);
    assert_false(judge_cross_check(&judge));
    judge_clear(&judge);
    claim_clear(&claim);
}

static void mutate_at_length(claim_text text, size_t rounds) {
    claim claim;
    SCOPED(instance, instance);
    test_claim(&claim, text);
    rng rng = {.seed = 3};
    mutator mutator = {&rng, estimate_new(&claim), .most_jobs = 9};
    mutate_from_nothing(&mutator, &one);
    for (size_t round = 0; round < test_rounds(rounds); round++) {
        candidate_to_instance(&instance, &one);
        assert_true(claim_admits(&claim, &instance, &(failure){0}));
        char bytes[CANDIDATE_MOST_BYTES];
        size_t length = candidate_encode(bytes, sizeof bytes, &one);
        assert_true(candidate_decode(&other, bytes, length));
        assert_int_equal(candidate_compare(&one, &other), 0);
        assert_in_range(one.jobs, 1, mutator.most_jobs);
        if (round % 50 == 0)
            mutate_splice(&mutator, &one, &other);
        else if (round % 170 == 1)
            mutate_round(&mutator, &one);
        else
            mutate(&mutator, &one);
    }
    estimate_free(mutator.estimate);
    claim_clear(&claim);
}

static void every_mutation_stays_in_the_model_and_survives_encoding(void **state) {
    (void)state;
    mutate_at_length(texts[6], 20000);
    mutate_at_length((claim_text){.eps = "1/2", .batch = "true"}, 2000);
    static const char *const errors[] = {"1/2,2", "7/5,7/5", "1000000,1000001", "1/1000000,1/999999"};
    for (size_t i = 0; i < COUNT(errors); i++)
        mutate_at_length((claim_text){.eps = "0", .policy = "sprpt", .error = errors[i]}, 2000);
}

static void predictions_reach_both_ends_the_values_between_and_ties(void **state) {
    (void)state;
    claim claim;
    test_claim(&claim, (claim_text){.eps = "0", .policy = "pspjf", .error = "1/2,3"});
    rng rng = {.seed = 5};
    mutator mutator = {&rng, estimate_new(&claim), .most_jobs = 2};
    bool saw_least = false;
    bool saw_most = false;
    bool saw_tie = false;
    bool saw_between = false;
    for (int round = 0; round < 1000; round++) {
        one = (candidate){2, {{0, 6000, 6000}, {0, 8000, 8000}}};
        mutate(&mutator, &one);
        candidate_job job = one.job[0];
        if (one.jobs < 2 || job.size != 6000 || job.prediction == 6000)
            continue;
        if (job.prediction == 3000)
            saw_least = true;
        else if (job.prediction == 18000)
            saw_most = true;
        else if (job.prediction == 8000)
            saw_tie = true;
        else if (job.prediction > 8001 && job.prediction < 18000)
            saw_between = true;
    }
    assert_true(saw_least);
    assert_true(saw_most);
    assert_true(saw_tie);
    assert_true(saw_between);
    estimate_free(mutator.estimate);
    claim_clear(&claim);
}

#define HEADER "# slfcheck corpus 1\nrelease,size\n"
#define PREDICTED "# slfcheck corpus 2\nrelease,size,prediction\n"

static void the_encoding_stays_as_released(void **state) {
    (void)state;
    static const char stored[] = HEADER "0,2\n1,4398046511104\n";
    char bytes[sizeof stored] = {0};
    assert_true(candidate_decode(&one, stored, strlen(stored)));
    assert_int_equal(one.job[1].size, CANDIDATE_MOST_TICKS);
    assert_int_equal(candidate_encode(bytes, sizeof bytes, &one), strlen(stored));
    assert_string_equal(bytes, stored);
    assert_int_equal(candidate_encode(bytes, strlen(stored) - 1, &one), strlen(HEADER "0,2\n"));
    assert_true(candidate_decode(&one, PREDICTED "1,2,3\n", strlen(PREDICTED "1,2,3\n")));
    assert_memory_equal(one.job, (&(candidate_job){1, 2, 3}), sizeof *one.job);
    static const char *const refused[] = {
        "",
        HEADER,
        HEADER "0,2",
        HEADER "0,0\n",
        HEADER "1,1\n0,1\n",
        HEADER "0,4398046511105\n",
        HEADER ",1\n",
        HEADER "0,99999999999999999999999\n",
        "# slfcheck corpus 2\nrelease,size\n0,1\n",
        HEADER "0,1,1\n",
        PREDICTED "0,1\n",
        PREDICTED "0,1,0\n",
    };
    for (size_t i = 0; i < COUNT(refused); i++)
        assert_false(candidate_decode(&one, refused[i], strlen(refused[i])));
}

static void offer_drawn(archive *archive, judge *judge, uint64_t seed) {
    draw_tie_heavy(&one, &seed);
    judge_grade(judge, &one);
    archive_offer(archive, &one, judge->grades, judge->grade_count);
}

static void an_archive_does_not_depend_on_order(void **state) {
    (void)state;
    enum { OFFERS = 500 };
    claim claim;
    judge judge;
    test_claim(&claim, texts[3]);
    judge_init(&judge, &claim);
    archive *forwards = archive_new();
    archive *backwards = archive_new();
    for (uint64_t i = 0; i < OFFERS; i++) {
        offer_drawn(forwards, &judge, i);
        offer_drawn(backwards, &judge, OFFERS - 1 - i);
    }
    assert_true(forwards->filled_count > 10);
    assert_int_equal(forwards->filled_count, backwards->filled_count);
    for (size_t i = 0; i < forwards->filled_count; i++) {
        niche niche = forwards->filled[i];
        assert_int_equal(candidate_compare(forwards->best[niche], backwards->best[niche]), 0);
    }
    archive_free(forwards);
    archive_free(backwards);
    judge_clear(&judge);
    claim_clear(&claim);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_score_passes_one_just_where_the_claim_breaks),
        cmocka_unit_test(a_wrong_result_fails_the_cross_check),
        cmocka_unit_test(every_mutation_stays_in_the_model_and_survives_encoding),
        cmocka_unit_test(predictions_reach_both_ends_the_values_between_and_ties),
        cmocka_unit_test(the_encoding_stays_as_released),
        cmocka_unit_test(an_archive_does_not_depend_on_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
