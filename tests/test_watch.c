#include "sim/watch.h"
#include "tests/support.h"

#include <string.h>

typedef struct {
    mpq_srcptr from;
    text_stream text;
} step_log;

/* All that the engine holds at the end of each step after `from`. */
static bool log_step(void *context, const engine *engine, mpq_srcptr end) {
    step_log *log = context;
    if (mpq_cmp(end, log->from) <= 0)
        return true;
    SCOPED(mpq_t, elapsed, rank);
    for (size_t i = 0, served = 0; i < engine->active_count; i++) {
        const engine_job *job = &engine->jobs[engine->active[i]];
        bool runs = served < engine->served_count && engine->served[served] == engine->active[i];
        served += runs;
        mpq_sub(elapsed, runs ? end : &engine->now, &engine->now), mpq_mul(elapsed, elapsed, &job->rate);
        mpq_mul(rank, elapsed, job->slope), mpq_add(rank, rank, &job->rank);
        mpq_add(elapsed, elapsed, &job->elapsed);
        gmp_fprintf(log->text.stream, "%Qd: %zu %d %d %Qd %Qd\n", end, engine->active[i], runs, job->known,
                    elapsed, rank);
    }
    return true;
}

static char *steps_after(const claim *claim, const instance *instance, mpq_srcptr from, bool leaps) {
    step_log log = {.from = from};
    memory_stream(&log.text);
    assert_true(watch_steps(&claim->policy, instance, leaps ? from : NULL, NULL, log_step, &log));
    return memory_text(&log.text);
}

static void a_leap_lands_where_the_steps_do(void **state) {
    (void)state;
    const char *policies[] = {"slf",
                              "setf",
                              "ps",
                              "lifo",
                              "sprpt",
                              "known-first",
                              "unknown-first",
                              "bounce",
                              "scaled:3/2",
                              "unknown = (1, share); known = (0, remaining)",
                              "unknown = (0, share); known = (1, share)",
                              "unknown = max(elapsed, 3*elapsed - prediction); known = min(2*elapsed, size)",
                              "abs(2*elapsed - prediction) - release/2"};
    const char *epsilons[] = {"1/2", "2/5", "3/4", "1/10", "1"};
    SCOPED(instance, drawn, instance);
    SCOPED(mpq_t, from, release, size);
    uint64_t seed = 17;
    size_t busy = 0, rounds = test_rounds(780);
    for (size_t round = 0; round < rounds; round++) {
        claim claim;
        test_claim(&claim, (claim_text){.eps = epsilons[round % COUNT(epsilons)],
                                        .policy = policies[round % COUNT(policies)],
                                        .speed = round % 3 ? NULL : "3/2"});
        test_tie_heavy(&drawn, &seed, 12);
        instance_reset(&instance);
        for (size_t j = 0; j < drawn.jobs; j++) {
            instance_release(release, &drawn, j), instance_size(size, &drawn, j);
            instance_add(&instance, release, size);
            mpq_set_ui(size, 1 + test_random(&seed, 6), 1);
            instance_predict(&instance, j, size);
        }
        mpq_set_ui(from, test_random(&seed, 12 * drawn.jobs), 4), mpq_canonicalize(from);
        owned char *stepped = steps_after(&claim, &instance, from, false),
                   *leapt = steps_after(&claim, &instance, from, true);
        assert_string_equal(stepped, leapt);
        busy += *stepped != 0;
        claim_clear(&claim);
    }
    assert_true(2 * busy > rounds);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_leap_lands_where_the_steps_do)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
