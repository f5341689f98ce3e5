/* The cones against the reference engine on plain numbers, and the prover's integers against GMP. */
#include "base/memory.h"
#include "sim/checker.h"
#include "tests/support.h"
#include "verify/claim.h"
#include "verify/prove/walk.h"

#include <stdlib.h>

typedef struct {
    vector point;
    outcome outcome;
    bool broken_in_drain;
    int cones;
} cone_sample;

typedef struct {
    cone_sample *samples;
    size_t count;
    bool violated;
} sample_set;

typedef struct {
    claim_text claim;
    int jobs;
} setting;

/* Each later job arrives before the earlier work is done. */
static int64_t draw_gap(uint64_t *seed, const claim *claim, int job, int64_t work_left, uint64_t range) {
    if (claim->batch)
        return 0;
    if (job > 0)
        return (int64_t)test_random(seed, (uint64_t)work_left);
    return (int64_t)test_random(seed, policy_is_shiftable(&claim->policy) ? 1 : range);
}

/* Each is from half to twice the size, which is even. */
static void draw_predictions(instance *instance, vector *point, uint64_t *seed, int jobs) {
    SCOPED(mpz_t, prediction);
    for (int job = 0; job < jobs; job++) {
        int64_t half = instance->size[job] / 2;
        int64_t drawn = half + (int64_t)test_random(seed, 3 * half + 1);
        mpz_set_si(prediction, drawn);
        instance_predict_ticks(instance, job, prediction);
        point->narrow[vector_prediction(jobs, job)] = (int16_t)drawn;
    }
}

/* Draws one busy period in integers, so that the instance is its own point. */
static void draw_period(instance *instance, vector *point, uint64_t *seed, int jobs, const claim *claim) {
    uint64_t range = 2 + test_random(seed, 11);
    int64_t release = 0;
    int64_t end = 0;
    instance_reset(instance);
    *point = (vector){0};
    for (int job = 0; job < jobs; job++) {
        int64_t gap = draw_gap(seed, claim, job, end - release, range);
        int64_t size = 1 + (int64_t)test_random(seed, range);
        if (claim->has_error)
            size *= 2;
        release += gap;
        if (job == 0)
            end = release;
        end += size;
        instance_add_ticks(instance, release, size);
        point->narrow[vector_gap(job)] = (int16_t)gap;
        point->narrow[vector_size(job)] = (int16_t)size;
    }
    if (claim->has_error)
        draw_predictions(instance, point, seed, jobs);
    assert_true(claim_admits(claim, instance, &(failure){0}));
    assert_int_equal(instance_period_end(instance, 0), jobs);
}

static uint32_t held_at(const schedule *schedule, mpq_srcptr time) {
    uint32_t held = 0;
    for (size_t job = 0; job < schedule->jobs; job++)
        if (mpq_cmp(schedule->completion + job, time) > 0)
            held++;
    return held;
}

static bool is_broken_at(const claim *claim, const schedule *alg, const schedule *opt, mpq_srcptr time) {
    return held_at(alg, time) > claim_allowed_jobs(claim, held_at(opt, time));
}

static void check_sample(cone_sample *sample, checker *checker, const claim *claim,
                         const instance *instance) {
    schedule alg, opt;
    mpq_t last;
    schedule_init(&alg, instance->jobs);
    schedule_init(&opt, instance->jobs);
    mpq_init(last);
    checker_run_schedules(checker, &sample->outcome, instance, &alg, &opt);
    instance_release(last, instance, instance->jobs - 1);
    sample->broken_in_drain = is_broken_at(claim, &alg, &opt, last);
    for (size_t job = 0; job < instance->jobs; job++) {
        mpq_srcptr completion = opt.completion + job;
        if (mpq_cmp(completion, last) > 0 && is_broken_at(claim, &alg, &opt, completion))
            sample->broken_in_drain = true;
    }
    mpq_clear(last);
    schedule_clear(&alg);
    schedule_clear(&opt);
}

/* Where ties are harmless, both sides have them. */
static bool answers_alike(const question *question, const cone_sample *sample) {
    integer value = vector_dot(&question->form, &sample->point);
    return (value > 0) == question->positive || (value == 0 && !question->strictly);
}

static void assert_ratio(const leaf *leaf, const cone_sample *sample) {
    SCOPED(mpq_t, ratio, expected);
    integer_to_fraction(ratio, vector_dot(&leaf->flow_alg, &sample->point),
                        vector_dot(&leaf->flow_opt, &sample->point));
    outcome_flow_ratio(expected, &sample->outcome);
    assert_true(mpq_equal(ratio, expected));
}

static bool is_in_cone(const cone_sample *sample, const path *path) {
    for (int depth = path->depth - 1; depth >= 0; depth--)
        if (!answers_alike(&path->questions[path->splitter[depth]], sample))
            return false;
    return true;
}

static void visit(void *context, const leaf *leaf) {
    sample_set *set = context;
    const path *path = leaf->path;
    if (leaf->violated)
        set->violated = true;
    for (cone_sample *sample = set->samples; sample < set->samples + set->count; sample++) {
        if (!is_in_cone(sample, path))
            continue;
        sample->cones++;
        for (size_t i = 0; i < path->length; i++)
            assert_true(answers_alike(&path->questions[i], sample));
        if (leaf->has_flows)
            assert_ratio(leaf, sample);
        assert_int_equal(leaf->violated, sample->broken_in_drain);
    }
}

/* Of a cone of ALG's on which the local claim fails, only one piece is visited. */
static bool walk_all(sample_set *set, const walk_plan *plan) {
    size_t count;
    owned route *parts = walk_list_parts(&count, plan);
    set->violated = false;
    for (size_t part = 0; part < count; part++)
        assert_true(walk_part(plan, parts[part], visit, set));
    for (cone_sample *sample = set->samples; sample < set->samples + set->count; sample++) {
        assert_true(sample->cones > 0 || (plan->local_only && set->violated));
        sample->cones = 0;
    }
    return set->violated;
}

static void check_setting(const setting *setting, uint64_t seed) {
    claim claim;
    instance instance;
    test_claim(&claim, setting->claim);
    instance_init(&instance);
    checker *checker = checker_new(&claim);
    sample_set set = {.count = test_rounds(setting->jobs > 3 ? 200 : 400)};
    set.samples = memory_new(set.count, sizeof *set.samples);
    for (cone_sample *sample = set.samples; sample < set.samples + set.count; sample++) {
        outcome_init(&sample->outcome);
        draw_period(&instance, &sample->point, &seed, setting->jobs, &claim);
        check_sample(sample, checker, &claim, &instance);
    }
    bool violated = walk_all(&set, &(walk_plan){&claim, setting->jobs, false, NULL});
    assert_int_equal(walk_all(&set, &(walk_plan){&claim, setting->jobs, true, NULL}), violated);
    for (cone_sample *sample = set.samples; sample < set.samples + set.count; sample++)
        outcome_clear(&sample->outcome);
    free(set.samples);
    checker_free(checker);
    instance_clear(&instance);
    claim_clear(&claim);
}

static void each_cone_is_right_about_its_instances(void **state) {
    (void)state;
    static const setting settings[] = {
        {{.eps = "1/2"}, 4},
        {{.eps = "1/2", .bound = "1"}, 3},
        {{.eps = "1/4", .bound = "1/2", .additive = "3/2"}, 3},
        {{.eps = "2/5"}, 3},
        {{.eps = "2/5", .bound = "3/2", .additive = "1"}, 4},
        {{.eps = "3/4", .speed = "5/4", .bound = "3/2"}, 4},
        {{.eps = "3/4"}, 2},
        {{.eps = "1"}, 5},
        {{.eps = "0.3333333333333333333333333333331", .bound = "2"}, 3},
        {{.eps = "2/5", .policy = "scaled:1001/1000"}, 3},
        {{.eps = "1/2", .policy = "setf"}, 3},
        {{.eps = "1/2", .policy = "fifo"}, 4},
        {{.eps = "1/2", .policy = "lifo"}, 4},
        {{.eps = "1/3", .policy = "known-first", .bound = "2"}, 3},
        {{.eps = "1/2", .policy = "unknown-first"}, 3},
        {{.eps = "1/2", .policy = "unknown = elapsed; known = 2*elapsed - size"}, 3},
        {{.eps = "1/2", .policy = "unknown = elapsed + release; known = remaining"}, 3},
        {{.eps = "0", .policy = "ps", .bound = "2"}, 3},
        {{.eps = "0", .policy = "ps", .batch = "", .speed = "2", .bound = "1"}, 4},
        {{.eps = "0", .policy = "setf", .speed = "3/2", .bound = "speed"}, 3},
        {{.eps = "1/2", .speed = "3", .bound = "1/2", .additive = "1/2"}, 3},
        {{.eps = "1/2", .policy = "unknown = (1, share); known = (0, remaining)", .bound = "1"}, 3},
        {{.eps = "0", .policy = "min(2*elapsed, elapsed + release)", .speed = "3/2", .bound = "1"}, 3},
        {{.eps = "1", .policy = "abs(size - 2*elapsed)", .bound = "1"}, 3},
        {{.eps = "0", .policy = "sprpt", .error = "1/2,2", .bound = "2"}, 3},
        {{.eps = "0", .policy = "pspjf", .error = "1/2,2", .speed = "3/2", .bound = "1"}, 3},
        {{.eps = "0", .policy = "bounce", .error = "1/2,2", .bound = "1"}, 2},
        {{.eps = "0", .policy = "bounce", .error = "1/2,2", .batch = "", .bound = "2"}, 3},
    };
    for (size_t i = 0; i < COUNT(settings); i++)
        check_setting(&settings[i], i);
}

/* Close to the powers of two at which the representations change. */
static integer draw_integer(mpz_ptr value, uint64_t *seed, size_t kinds) {
    static const unsigned long powers[] = {0, 6, 13, 15, 31, 62, 63, 64, 130};
    mpz_ui_pow_ui(value, 2, powers[test_random(seed, kinds)]);
    mpz_add_ui(value, value, test_random(seed, 3));
    mpz_sub_ui(value, value, 1);
    if (test_random(seed, 2) == 0)
        mpz_neg(value, value);
    return integer_from_gmp(value);
}

static void assert_integer(integer value, mpz_srcptr expected) {
    mpz_t plain;
    mpz_init(plain);
    integer_to_gmp(plain, value);
    assert_int_equal(mpz_cmp(plain, expected), 0);
    assert_int_equal(value > 0, mpz_sgn(expected) > 0);
    assert_int_equal(value < 0, mpz_sgn(expected) < 0);
    mpz_clear(plain);
}

static void integers_never_overflow(void **state) {
    (void)state;
    mpz_t a, b, x, y, dot, divisor, sums[VECTOR_WIDTH];
    mpz_inits(a, b, x, y, dot, divisor, NULL);
    uint64_t seed = 1;
    for (size_t round = 0; round < test_rounds(3000); round++) {
        size_t kinds = 1 + round % 9;
        integer left = draw_integer(a, &seed, kinds);
        integer right = draw_integer(b, &seed, kinds);
        vector v = {0};
        vector w = {0};
        mpz_set_ui(dot, 0);
        mpz_set_ui(divisor, 0);
        for (int i = 0; i < VECTOR_WIDTH; i++) {
            vector unit = vector_unit(i);
            vector_combine(&v, 1, &v, draw_integer(x, &seed, kinds), &unit);
            vector_combine(&w, 1, &w, draw_integer(y, &seed, kinds), &unit);
            mpz_addmul(dot, x, y);
            mpz_init(sums[i]);
            mpz_addmul(sums[i], a, x);
            mpz_addmul(sums[i], b, y);
            mpz_gcd(divisor, divisor, sums[i]);
        }
        assert_integer(vector_dot(&v, &w), dot);
        vector sum;
        vector_combine(&sum, left, &v, right, &w);
        vector reduced = sum;
        vector_reduce(&reduced, 0);
        for (int i = 0; i < VECTOR_WIDTH; i++) {
            assert_integer(vector_at(&sum, i), sums[i]);
            assert_integer(integer_times(vector_at(&reduced, i), integer_from_gmp(divisor)), sums[i]);
            mpz_clear(sums[i]);
        }
        vector_pool_free();
    }
    mpz_clears(a, b, x, y, dot, divisor, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_cone_is_right_about_its_instances),
        cmocka_unit_test(integers_never_overflow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
