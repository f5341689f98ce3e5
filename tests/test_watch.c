/* Steps that are watched from a later time, against those of a run from the start. */
#include "sim/watch.h"
#include "tests/support.h"

#include <string.h>

typedef struct {
    mpq_srcptr from;
    text_stream text;
} step_log;

/* Writes where an active job will stand at the end of the step. */
static void log_job(FILE *stream, const engine *engine, size_t index, bool runs, mpq_srcptr end) {
    const engine_job *job = &engine->jobs[index];
    SCOPED(mpq_t, work, elapsed, rank);
    if (runs) {
        mpq_sub(work, end, &engine->now);
        mpq_mul(work, work, &job->rate);
    }
    mpq_add(elapsed, &job->elapsed, work);
    mpq_mul(rank, work, job->slope);
    mpq_add(rank, rank, &job->rank);
    gmp_fprintf(stream, "%Qd: %zu %d %d %Qd %Qd\n", end, index, runs, job->known, elapsed, rank);
}

/* Writes all that the engine holds at the end of each step after `from`. */
static bool log_step(void *context, const engine *engine, mpq_srcptr end) {
    step_log *log = context;
    if (mpq_cmp(end, log->from) <= 0)
        return true;
    size_t served = 0;
    for (size_t i = 0; i < engine->active_count; i++) {
        bool runs = served < engine->served_count && engine->served[served] == engine->active[i];
        if (runs)
            served++;
        log_job(log->text.stream, engine, engine->active[i], runs, end);
    }
    return true;
}

static char *steps_after(const claim *claim, const instance *instance, mpq_srcptr from, bool skips) {
    step_log log = {.from = from};
    memory_stream(&log.text);
    assert_true(watch_steps(&claim->policy, instance, skips ? from : NULL, NULL, log_step, &log));
    return memory_text(&log.text);
}

/* Small integers with predictions, in ticks that may be finer than they need, and too many for 64 bits. */
static void draw_predicted(instance *instance, uint64_t *seed) {
    test_tie_heavy(instance, seed, 12);
    SCOPED(mpz_t, value);
    for (size_t j = 0; j < instance->jobs; j++) {
        mpz_set_ui(value, 1 + test_random(seed, 6));
        instance_predict_ticks(instance, j, value);
    }
    mpz_ui_pow_ui(value, 7, 12 * test_random(seed, 3));
    instance_refine(instance, value);
}

static void skipping_ahead_lands_where_the_steps_do(void **state) {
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
    const char *epsilons[] = {"1/2", "2/5", "3/4", "1/10", "1", "0", "99/100"};
    SCOPED(instance, instance);
    SCOPED(mpq_t, from);
    uint64_t seed = 17;
    size_t rounds = test_rounds(1092);
    size_t with_steps = 0;
    for (size_t round = 0; round < rounds; round++) {
        claim_text text = {.eps = epsilons[round % COUNT(epsilons)],
                           .policy = policies[round % COUNT(policies)],
                           .speed = round % 3 == 0 ? "3/2" : NULL};
        if (strcmp(text.eps, "0") == 0) /* SLF and its kin need an eps above 0. */
            text.policy = round % 2 == 0 ? "setf" : "ps";
        claim claim;
        test_claim(&claim, text);
        draw_predicted(&instance, &seed);
        mpq_set_ui(from, test_random(&seed, 12 * instance.jobs), 4);
        mpq_canonicalize(from);
        owned char *stepped = steps_after(&claim, &instance, from, false);
        owned char *skipped = steps_after(&claim, &instance, from, true);
        assert_string_equal(stepped, skipped);
        if (strlen(stepped) > 0)
            with_steps++;
        claim_clear(&claim);
    }
    assert_true(2 * with_steps > rounds);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(skipping_ahead_lands_where_the_steps_do)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
