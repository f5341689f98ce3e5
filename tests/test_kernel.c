/* The kernel, the ranker and SRPT's heap, at each width, against the reference engine and against first
 * principles. */
#include "base/memory.h"
#include "sim/approximate.h"
#include "sim/checker.h"
#include "sim/reference.h"
#include "tests/support.h"

#include <stdlib.h>

static const claim_text claims[] = {
    {.eps = "1/2"},
    {.eps = "1/3", .bound = "2"},
    {.eps = "2/5", .bound = "4/3", .additive = "1/2"},
    {.eps = "3/4"},
    {.eps = "1/10", .bound = "0"},
    {.eps = "2/3", .bound = "1", .additive = "1"},
    {.eps = "99/100"},
    {.eps = "1", .bound = "9/10"},
    {.eps = "1e-30"},
    {.eps = "3/10"},
    {.eps = "999999999/1000000000"},
    {.eps = "1/2", .speed = "3/2", .bound = "1"},
    {.eps = "2/5", .policy = "scaled:9/10"},
    {.eps = "99/100", .policy = "scaled:11/10"},
    {.eps = "0", .policy = "ps", .bound = "2"},
    {.eps = "1/3", .policy = "unknown = -7*release; known = (1, share)"},
};

static void assert_same_completions(const schedule *a, const schedule *b) {
    for (size_t j = 0; j < a->jobs; j++)
        assert_true(mpq_equal(a->completion + j, b->completion + j));
}

static void assert_engines_agree(checker *checker, const claim *claim, const instance *instance) {
    enum { ALG, OPT, SLOW_ALG, SLOW_OPT, SCHEDULES };
    schedule schedules[SCHEDULES];
    for (size_t i = 0; i < SCHEDULES; i++)
        schedule_init(&schedules[i], instance->jobs);
    SCOPED(outcome, fast, slow);
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    checker_run_schedules(checker, &fast, instance, &schedules[ALG], &schedules[OPT]);
    reference_run(&schedules[SLOW_ALG], &claim->policy, instance, NULL);
    reference_run(&schedules[SLOW_OPT], &srpt, instance, NULL);
    outcome_of_schedules(&slow, claim, instance, &schedules[SLOW_ALG], &schedules[SLOW_OPT]);
    assert_same_completions(&schedules[ALG], &schedules[SLOW_ALG]);
    assert_same_completions(&schedules[OPT], &schedules[SLOW_OPT]);
    assert_true(outcome_equal(&fast, &slow));
    for (size_t i = 0; i < SCHEDULES; i++)
        schedule_clear(&schedules[i]);
}

/* Adds up the jobs that each width took. */
static void compare_engines(void (*draw)(instance *, uint64_t *), size_t rounds, int narrowest,
                            uint64_t *jobs_at) {
    instance instance;
    instance_init(&instance);
    uint64_t seed = 1 + narrowest;
    for (size_t i = 0; i < COUNT(claims); i++) {
        claim claim;
        test_claim(&claim, claims[i]);
        checker *checker = checker_new(&claim);
        checker_set_narrowest(checker, narrowest);
        for (size_t round = 0; round < test_rounds(rounds); round++) {
            draw(&instance, &seed);
            assert_engines_agree(checker, &claim, &instance);
        }
        for (int width = 0; width < WIDTHS; width++)
            jobs_at[width] += checker_jobs_at(checker, width);
        checker_free(checker);
        claim_clear(&claim);
    }
    instance_clear(&instance);
}

static void draw_ties(instance *instance, uint64_t *seed) {
    test_tie_heavy(instance, seed, test_random(seed, 16) > 0 ? 12 : 90);
}

static void kernel_equals_reference_at_every_width(void **state) {
    (void)state;
    for (int narrowest = 0; narrowest < WIDTHS; narrowest++) {
        uint64_t jobs_at[WIDTHS] = {0};
        compare_engines(draw_ties, 250, narrowest, jobs_at);
        assert_true(jobs_at[narrowest] > 10000);
        if (narrowest > WIDTH_64)
            assert_int_equal(jobs_at[narrowest - 1], 0);
    }
}

/* Values of every length, so that some fit each width by one bit and some miss it by one. */
static void draw_magnified(instance *instance, uint64_t *seed) {
    test_tie_heavy(instance, seed, 10);
    mpz_t factor;
    mpz_init(factor);
    mpz_setbit(factor, test_random(seed, 70));
    mpz_add_ui(factor, factor, test_random(seed, 3));
    instance_refine(instance, factor);
    mpz_clear(factor);
}

/* Several blocks, in which one job is preempted again and again, so that denominators grow. */
static void draw_deep(instance *instance, uint64_t *seed) {
    instance_reset(instance);
    for (int64_t now = 0; instance->jobs < 300; now += 3000) {
        instance_add_ticks(instance, now, 100);
        uint64_t most = test_random(seed, 8) > 0 ? 4 : 30;
        for (uint64_t more = test_random(seed, most); more > 0; more--) {
            int64_t size = 101 + (int64_t)test_random(seed, 9);
            now += 1 + (int64_t)test_random(seed, 4);
            instance_add_ticks(instance, now, size);
        }
    }
}

/* Those who come to share start at the level of the first, so their sum is far above all the work. */
static void draw_latecomers(instance *instance, uint64_t *seed) {
    int64_t size = (int64_t)1 << (40 + test_random(seed, 22));
    instance_reset(instance);
    instance_add_ticks(instance, 0, size);
    while (instance->jobs < 64)
        instance_add_ticks(instance, size - 100, 1);
}

static void kernel_equals_reference_across_each_fallback(void **state) {
    (void)state;
    uint64_t magnified[WIDTHS] = {0};
    uint64_t deep[WIDTHS] = {0};
    compare_engines(draw_magnified, 300, WIDTH_64, magnified);
    compare_engines(draw_deep, 2, WIDTH_64, deep);
    compare_engines(draw_latecomers, 8, WIDTH_64, (uint64_t[WIDTHS]){0});
    for (int width = 0; width < WIDTHS; width++)
        assert_true(magnified[width] > 100 && deep[width] > 100);
}

/* So many jobs are unknown at the last arrival that the kernel sorts them. */
static void draw_overloaded(instance *instance, uint64_t *seed) {
    instance_reset(instance);
    int64_t unit = (int64_t)1 << test_random(seed, 46);
    int64_t now = 0;
    while (instance->jobs < 330) {
        if (test_random(seed, 8) == 0)
            now += unit * (int64_t)test_random(seed, 12);
        int64_t size = unit * (1 + (int64_t)test_random(seed, 30));
        instance_add_ticks(instance, now, size + (int64_t)test_random(seed, 2));
    }
}

static void kernel_equals_reference_on_a_long_queue(void **state) {
    (void)state;
    uint64_t jobs_at[WIDTHS] = {0};
    compare_engines(draw_overloaded, 1, WIDTH_64, jobs_at);
    assert_true(jobs_at[WIDTH_64] > 0 && jobs_at[WIDTH_128] > 0 && jobs_at[WIDTH_GMP] > 0);
}

/* So many jobs wait at the last arrival that the ranker sorts them. The reference engine would take minutes,
 * so the judge is the ranker on GMP, which never sorts. */
static void sorting_changes_no_schedule(void **state) {
    (void)state;
    static const char *const policies[] = {"setf", "fifo", "scaled:11/10", "abs(release - 9*elapsed)"};
    SCOPED(instance, instance);
    SCOPED(outcome, sorted, plain);
    uint64_t seed = 5;
    while (instance.jobs < 6000)
        instance_add_ticks(&instance, (int64_t)instance.jobs / 2000 * 6000,
                           1 + (int64_t)test_random(&seed, 900));
    for (size_t i = 0; i < COUNT(policies) * WIDTH_GMP; i++) {
        claim claim;
        test_claim(&claim, (claim_text){.eps = "1/2", .policy = policies[i / WIDTH_GMP]});
        checker *checker = checker_new(&claim);
        checker_set_narrowest(checker, (int)(i % WIDTH_GMP));
        checker_run(checker, &sorted, &instance);
        assert_int_equal(checker_jobs_at(checker, WIDTH_GMP), 0);
        checker_set_narrowest(checker, WIDTH_GMP);
        checker_run(checker, &plain, &instance);
        assert_true(outcome_equal(&sorted, &plain));
        checker_free(checker);
        claim_clear(&claim);
    }
}

static void write_rank(FILE *text, uint64_t *seed, bool sees_size, int depth) {
    static const char *const factors[] = {"-2", "-1", "-1", "-1/2", "1/3", "1", "1", "1", "3/2", "2"};
    static const char *const variables[] = {"elapsed", "elapsed", "prediction",
                                            "release", "size",    "remaining"};
    uint64_t shape = depth > 0 ? test_random(seed, 8) : 7;
    if (shape < 3) {
        fputs((const char *[]){"min(", "max(", "abs("}[shape], text);
        write_rank(text, seed, sees_size, depth - 1);
        if (shape < 2) {
            fputs(", ", text);
            write_rank(text, seed, sees_size, depth - 1);
        }
        fputs(")", text);
        return;
    }
    for (uint64_t terms = 1 + test_random(seed, 2); terms > 0; terms--) {
        const char *factor = factors[test_random(seed, COUNT(factors))];
        fprintf(text, "(%s)*%s%s", factor, variables[test_random(seed, sees_size ? 6 : 4)],
                terms > 1 ? " + " : "");
    }
}

/* Sharing has tiers of its own, as no tier may also have a rank. */
static void write_rule(FILE *text, uint64_t *seed, bool sees_size) {
    uint64_t kind = test_random(seed, 12);
    fprintf(text, "(%d, ", (int[]){0, 3, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1}[kind]);
    if (kind < 2)
        fputs("share", text);
    else
        write_rank(text, seed, sees_size, 3);
    fputs(")", text);
}

static void draw_claim(claim *claim, uint64_t *seed) {
    static const char *const eps[] = {"0", "1/10", "1/3", "2/5", "1/2", "1/2", "3/4", "1"};
    static const char *const speeds[] = {"1", "1", "1", "2", "3/2", "7/5"};
    text_stream text;
    FILE *stream = memory_stream(&text);
    if (test_random(seed, 4) > 0) {
        fputs("unknown = ", stream);
        write_rule(stream, seed, false);
        fputs("; known = ", stream);
        write_rule(stream, seed, true);
    } else {
        write_rule(stream, seed, false);
    }
    owned char *policy = memory_text(&text);
    claim_text words = {.eps = eps[test_random(seed, COUNT(eps))], .policy = policy, .bound = "3/2"};
    words.speed = speeds[test_random(seed, COUNT(speeds))];
    test_claim(claim, words);
}

static void magnify(instance *instance, uint64_t *seed) {
    SCOPED(mpz_t, factor);
    mpz_setbit(factor, 30 + test_random(seed, 33));
    instance_refine(instance, factor);
}

/* With `huge`, the predictions have any number of bits. */
static void draw_predictions(instance *instance, uint64_t *seed, bool huge) {
    SCOPED(mpz_t, value);
    for (size_t j = 0; j < instance->jobs; j++) {
        uint64_t prediction = 1 + test_random(seed, 6);
        if (huge)
            prediction <<= test_random(seed, 60);
        mpz_set_ui(value, prediction);
        instance_predict_ticks(instance, j, value);
    }
}

/* Each policy gets 20 instances, so a multiplier of 100 makes a million. */
static void ranker_equals_reference_on_random_policies(void **state) {
    (void)state;
    SCOPED(instance, instance);
    uint64_t seed = 12;
    uint64_t jobs_at[WIDTHS] = {0};
    for (size_t round = 0; round < test_rounds(500); round++) {
        claim claim;
        draw_claim(&claim, &seed);
        checker *checker = checker_new(&claim);
        for (int i = 0; i < 20; i++) {
            test_tie_heavy(&instance, &seed, i > 0 ? 10 : 50);
            if (claim.policy.predicts)
                draw_predictions(&instance, &seed, i == 5);
            if (i % 4 == 3)
                magnify(&instance, &seed);
            checker_set_narrowest(checker, i % 8 < WIDTHS ? i % 8 : WIDTH_64);
            assert_engines_agree(checker, &claim, &instance);
        }
        for (int width = 0; width < WIDTHS; width++)
            jobs_at[width] += checker_jobs_at(checker, width);
        checker_free(checker);
        claim_clear(&claim);
    }
    for (int width = 0; width < WIDTHS; width++)
        assert_true(jobs_at[width] > 5000);
}

/* The least total flow from time `now` on, over all ways to spend each unit of time. */
static int64_t brute_force(const instance *instance, int64_t *remaining, int64_t now) {
    int64_t best = INT64_MAX;
    int64_t active = 0;
    bool more_to_come = false;
    for (size_t j = 0; j < instance->jobs; j++) {
        if (instance->release[j] > now) {
            more_to_come = true;
        } else if (remaining[j] > 0) {
            active++;
            remaining[j]--;
            int64_t rest = brute_force(instance, remaining, now + 1);
            remaining[j]++;
            if (rest < best)
                best = rest;
        }
    }
    if (active > 0)
        return active + best;
    return more_to_come ? brute_force(instance, remaining, now + 1) : 0;
}

typedef struct {
    claim claim;
    checker *checker;
    instance instance;
    outcome outcome;
} fixture;

static int set_up(void **state) {
    fixture *fixture = memory_new(1, sizeof *fixture);
    *state = fixture;
    test_claim(&fixture->claim, (claim_text){.eps = "2/5"});
    fixture->checker = checker_new(&fixture->claim);
    instance_init(&fixture->instance);
    outcome_init(&fixture->outcome);
    return 0;
}

static int tear_down(void **state) {
    fixture *fixture = *state;
    outcome_clear(&fixture->outcome);
    instance_clear(&fixture->instance);
    checker_free(fixture->checker);
    claim_clear(&fixture->claim);
    free(fixture);
    return 0;
}

static void srpt_equals_brute_force(void **state) {
    fixture *fixture = *state;
    uint64_t seed = 7;
    for (size_t round = 0; round < test_rounds(300); round++) {
        instance_reset(&fixture->instance);
        for (uint64_t jobs = 1 + test_random(&seed, 4); jobs > 0; jobs--) {
            int64_t release = (int64_t)test_random(&seed, 6);
            instance_add_ticks(&fixture->instance, release, 1 + (int64_t)test_random(&seed, 3));
        }
        instance_sort(&fixture->instance);
        checker_run(fixture->checker, &fixture->outcome, &fixture->instance);
        int64_t least = brute_force(&fixture->instance, fixture->instance.size, 0);
        assert_int_equal(mpq_cmp_si(fixture->outcome.flow_opt, least, 1), 0);
    }
}

static void scaling_or_shifting_changes_no_ratio(void **state) {
    fixture *fixture = *state;
    instance *instance = &fixture->instance;
    uint64_t seed = 8;
    mpq_t before, after;
    mpq_inits(before, after, NULL);
    for (size_t round = 0; round < test_rounds(1000); round++) {
        test_tie_heavy(instance, &seed, 12);
        checker_run(fixture->checker, &fixture->outcome, instance);
        outcome_flow_ratio(before, &fixture->outcome);
        uint32_t alg = fixture->outcome.peak.alg;
        uint32_t opt = fixture->outcome.peak.opt;
        int64_t factor = 1 + (int64_t)test_random(&seed, 1ULL << test_random(&seed, 55));
        int64_t shift = (int64_t)test_random(&seed, 1ULL << test_random(&seed, 62));
        for (size_t j = 0; j < instance->jobs; j++) {
            instance->release[j] = instance->release[j] * factor + shift;
            instance->size[j] *= factor;
        }
        mpz_set_ui(instance->scale, 1 + test_random(&seed, 1000));
        checker_run(fixture->checker, &fixture->outcome, instance);
        outcome_flow_ratio(after, &fixture->outcome);
        assert_true(mpq_equal(before, after));
        assert_true(alg == fixture->outcome.peak.alg && opt == fixture->outcome.peak.opt);
    }
    mpq_clears(before, after, NULL);
}

static double flow_time(const double *completions, const instance *instance) {
    double flow = 0;
    for (size_t j = 0; j < instance->jobs; j++)
        flow += completions[j] - (double)instance->release[j];
    return flow;
}

/* At eps = 1/2 these policies divide only by powers of 2, so doubles hold each of their times exactly. */
static void doubles_follow_the_reference_where_nothing_is_rounded(void **state) {
    (void)state;
    enum { MOST_JOBS = 60 };
    static const char *const policies[] = {"slf", "fifo", "lifo"};
    SCOPED(instance, instance);
    SCOPED(outcome, exact);
    double alg[MOST_JOBS];
    double opt[MOST_JOBS];
    approximate_schedules schedules = {.alg = alg, .opt = opt};
    uint64_t seed = 9;
    for (size_t round = 0; round < test_rounds(300); round++) {
        claim claim;
        test_claim(&claim, (claim_text){.eps = "1/2", .policy = policies[round % COUNT(policies)]});
        test_tie_heavy(&instance, &seed, MOST_JOBS);
        approximator *approximator = approximator_new(&claim.policy, MOST_JOBS);
        assert_true(approximator_run(approximator, &schedules, &instance, instance.jobs));
        outcome_of_reference(&exact, &claim, &instance);
        assert_true(flow_time(alg, &instance) == mpq_get_d(exact.flow_alg));
        assert_true(flow_time(opt, &instance) == mpq_get_d(exact.flow_opt));
        approximator_free(approximator);
        claim_clear(&claim);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kernel_equals_reference_at_every_width),
        cmocka_unit_test(kernel_equals_reference_across_each_fallback),
        cmocka_unit_test(kernel_equals_reference_on_a_long_queue),
        cmocka_unit_test(ranker_equals_reference_on_random_policies),
        cmocka_unit_test(sorting_changes_no_schedule),
        cmocka_unit_test(srpt_equals_brute_force),
        cmocka_unit_test(scaling_or_shifting_changes_no_ratio),
        cmocka_unit_test(doubles_follow_the_reference_where_nothing_is_rounded),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
