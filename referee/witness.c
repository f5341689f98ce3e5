/* Evidence that is one instance: both schedules are run, and must give just the figures that are stored. */
#include "referee/engine.h"
#include "referee/referee.h"

#include <string.h>

/* Jobs of one size, back to back from `start`, that fill the time `length`. */
typedef struct {
    mpq_srcptr start, size, length;
} tail_span;

static bool read_job(engine_job *job, const claim *claim, const json_t *row) {
    SCOPED(mpq_t, error);
    if (json_array_size(row) != 2U + claim->policy.predicts ||
        !number_read(&job->release, json_array_get(row, 0)) ||
        !number_read(&job->size, json_array_get(row, 1)) || mpq_sgn(&job->size) <= 0 ||
        (claim->policy.predicts && !number_read(&job->prediction, json_array_get(row, 2))))
        return false;
    mpq_div(error, &job->prediction, &job->size);
    return mpq_sgn(&job->release) >= 0 && !(claim->batch && mpq_sgn(&job->release)) && mpq_sgn(error) >= 0 &&
           (!claim->has_error ||
            (mpq_cmp(claim->least_error, error) <= 0 && mpq_cmp(error, claim->most_error) <= 0));
}

/* One side's flow time, and how many jobs it holds at `time`, unless that is NULL. With a tail, the flow is
 *     that up to its start + (the jobs then held + 1) * its length + SRPT's on the work then left.
 * OPT does no worse. Nor can ALG do better, if none of its jobs has less left than one of the tail's.
 * One more job, due at the tail's start, makes a step end there. */
static const char *measure(mpq_ptr flow, size_t *holds, const claim *claim, const policy *policy,
                           const json_t *instance, const tail_span *tail, mpq_srcptr time) {
    size_t count = json_array_size(instance);
    bool is_alg = policy == &claim->policy;
    const char *objection = count ? NULL : "there are no jobs";
    engine engine;
    engine_init(&engine, policy, count + 1, NULL);
    engine_job *jobs = engine.jobs, later;
    for (size_t j = 0; j < count && !objection; j++) {
        objection =
            read_job(&jobs[j], claim, json_array_get(instance, j)) ? NULL : "a job is not of this model";
        if (tail && mpq_cmp(tail->start, &jobs[j].release) < 0)
            objection = "the tail starts before the last release";
        for (size_t at = j; at && mpq_cmp(&jobs[at - 1].release, &jobs[at].release) > 0; at--)
            later = jobs[at - 1], jobs[at - 1] = jobs[at], jobs[at] = later;
    }
    if (tail)
        mpq_set(&jobs[count].release, tail->start), mpq_set(flow, tail->length);
    engine_start(&engine, count + (tail != NULL));
    while (!objection && !engine_is_done(&engine) &&
           (!tail ||
            mpq_cmp(engine.active_count ? &engine.now : &jobs[engine.released].release, tail->start) < 0))
        engine_step(&engine, false);
    SCOPED(mpq_t, left, other);
    for (const engine_job *job = jobs; !objection && job < jobs + count; job++) {
        *holds += time && mpq_cmp(&job->release, time) <= 0 && mpq_cmp(time, &job->completion) < 0;
        mpq_sub(left, &job->size, &job->elapsed);
        mpq_sub(flow, flow, &job->release), mpq_add(flow, flow, &job->completion); /* 0 while it is active */
        if (!tail || !mpq_sgn(left))
            continue;
        if (is_alg && mpq_cmp(tail->size, left) > 0)
            objection = "the tail's jobs are larger than the least work that ALG has left";
        mpq_add(flow, flow, tail->start), mpq_add(flow, flow, tail->length);
        for (const engine_job *pair = jobs; pair <= job; pair++) { /* SRPT's drain is the sum of these */
            mpq_sub(other, &pair->size, &pair->elapsed);
            mpq_add(flow, flow, mpq_cmp(other, left) < 0 ? other : left);
        }
    }
    engine_clear(&engine);
    return objection;
}

static const char *measure_both(mpq_ptr alg, mpq_ptr opt, mpq_ptr ratio, size_t holds[2], const claim *claim,
                                const json_t *instance, const tail_span *tail, mpq_srcptr time) {
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    const char *objection = measure(alg, &holds[0], claim, &claim->policy, instance, tail, time);
    if (!objection && !(objection = measure(opt, &holds[1], claim, &srpt, instance, tail, time)))
        mpq_div(ratio, alg, opt);
    return objection;
}

const char *witness_ratio(mpq_ptr ratio, const claim *claim, const json_t *instance) {
    SCOPED(mpq_t, alg, opt);
    return measure_both(alg, opt, ratio, (size_t[2]){0}, claim, instance, NULL, NULL);
}

static bool read_tail(mpq_ptr start, mpq_ptr size, mpq_ptr length, const json_t *keys) {
    bool read = number_read(start, json_object_get(keys, "start")) &&
                number_read(size, json_object_get(keys, "size")) && mpq_sgn(size) > 0 &&
                number_read(length, json_object_get(keys, "count")) && mpq_sgn(length) > 0 &&
                !mpz_cmp_ui(mpq_denref(length), 1);
    mpq_mul(length, length, size);
    return read;
}

static bool says(const json_t *keys, const char *key, mpq_srcptr value) {
    SCOPED(mpq_t, stored);
    return number_read(stored, json_object_get(keys, key)) && mpq_equal(stored, value);
}

static const char *check(FILE *stream, const claim *claim, const json_t *witness) {
    const json_t *instance = json_object_get(witness, "instance"), *flow = json_object_get(witness, "flow");
    const char *broken =
        json_object_get(witness, "claim") ? json_string_value(json_object_get(witness, "claim")) ?: "" : NULL;
    const json_t *keys = json_object_get(witness, "tail");
    bool local = broken && !strcmp(broken, "local");
    SCOPED(mpq_t, start, size, length);
    const tail_span *tail = keys && !json_is_null(keys) ? &(tail_span){start, size, length} : NULL;
    if (tail && (!read_tail(start, size, length, keys) || local || claim->batch ||
                 mpq_cmp_ui(claim->policy.speed, 1, 1)))
        return "a tail has a start, a size and a whole count, and is for flow, at speed 1 and not in a batch";
    SCOPED(mpq_t, alg, opt, ratio);
    SCOPED(mpq_t, time, goal);
    size_t holds[2] = {0, 0};
    bool timed = local && number_read(time, json_object_get(witness, "time"));
    const char *objection = measure_both(alg, opt, ratio, holds, claim, instance, tail, timed ? time : NULL);
    if (objection)
        return objection;
    if (!says(flow ?: witness, "ratio", ratio) ||
        (flow && !(says(flow, "alg", alg) && says(flow, "opt", opt))) ||
        (number_read(goal, json_object_get(witness, "goal")) && mpq_cmp(ratio, goal) < 0))
        return "the flow times are not the stored ones, or miss the goal";
    if (local && (json_integer_value(json_object_get(witness, "alg")) != (json_int_t)holds[0] ||
                  json_integer_value(json_object_get(witness, "opt")) != (json_int_t)holds[1]))
        return "the counts of jobs are not the stored ones";
    if (local ? claim_allows(claim, holds[0], holds[1])
              : broken && (strcmp(broken, "flow") != 0 || !claim->has_flow_bound ||
                           mpq_cmp(ratio, claim->flow_bound) <= 0))
        return "the counterexample does not break the claim that it names";
    fprintf(stream, "%s: on %zu jobs%s, ", broken ? "Refuted" : "Shown", json_array_size(instance),
            tail ? " and a tail" : "");
    if (local)
        gmp_fprintf(stream, "ALG holds %zu and OPT %zu at t = %Qd.\n", holds[0], holds[1], time);
    else
        gmp_fprintf(stream, "the flow ratio is %s%Qd.\n", tail ? "at least " : "", ratio);
    return NULL;
}

/* A witness has an instance, and a claim or a tail, or else is a row of `ratio`. Its model is in the nearest
 * object that names a policy. `stated` is the last that was printed. */
static const char *search(FILE *stream, size_t *count, json_t *value, json_t *model, json_t **stated) {
    const char *objection = NULL, *key;
    json_t *member, *broken = json_object_get(value, "claim");
    model = json_object_get(value, "policy") ? value : model;
    if (json_object_get(value, "instance") &&
        (broken || json_object_get(value, "tail") || json_object_get(model, "lower_bound"))) {
        SCOPED(claim, claim);
        objection = claim_read(&claim, model);
        if (!broken) /* it says nothing of any claim */
            claim.has_bound = claim.has_flow_bound = false;
        if (!objection && *stated != model)
            claim_print(stream, &claim), *stated = model;
        objection = objection ?: check(stream, &claim, value), ++*count;
    }
    json_object_foreach(value, key, member) objection =
        objection ?: search(stream, count, member, model, stated);
    for (size_t i = 0; i < json_array_size(value); i++)
        objection = objection ?: search(stream, count, json_array_get(value, i), model, stated);
    return objection;
}

const char *witnesses_check(FILE *stream, size_t *count, const json_t *file) {
    return search(stream, count, (json_t *)file, NULL, &(json_t *){NULL});
}
