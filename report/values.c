#include "report/values.h"
#include "base/limits.h"

json_t *instance_to_json(const instance *instance) {
    json_t *list = json_array();
    for (size_t j = 0; j < instance->jobs; j++)
        list_add(list, json_array());
    SCOPED(mpq_t, value);
    for (size_t j = 0; j < instance->jobs; j++) {
        for (int which = 0; which < instance_values(instance); which++) {
            instance_value(value, instance, j, which);
            list_add(json_array_get(list, instance_row(instance, j)), exact_to_json(value));
        }
    }
    return list;
}

/* Makes `scale` a multiple of each denominator. */
static bool read_job(mpq_ptr values, mpz_ptr scale, const json_t *job, size_t count, failure *failure) {
    for (size_t which = 0; which < count || which < json_array_size(job); which++) {
        const json_t *text = json_array_get(job, which);
        if (json_string_length(text) > LIMIT_STORED_DIGITS)
            return failure_set(failure, "is past the limit of %d digits", LIMIT_STORED_DIGITS);
        if (which >= count || !exact_from_string(values + which, text) ||
            mpq_sgn(values + which) < (which != JOB_RELEASE))
            return failure_set(failure, count > JOB_PREDICTION
                                            ? "is not [release, size, prediction] with the last two above 0"
                                            : "is not [release, size] with a size above 0");
        mpz_lcm(scale, scale, mpq_denref(values + which));
    }
    return mpz_sizeinbase(scale, 2) <= LIMIT_DENOMINATOR ||
           failure_set(failure,
                       "takes the common denominator past the limit of %d bits; round the values to decimals",
                       LIMIT_DENOMINATOR);
}

/* The common denominator comes first: refining the ticks job by job would be quadratic. */
bool instance_from_json(instance *instance, const json_t *list, failure *failure) {
    instance_reset(instance);
    mpq_ptr values = exact_array_new(JOB_VALUES);
    size_t jobs = json_array_size(list),
           count = json_array_size(json_array_get(list, 0)) == JOB_VALUES ? JOB_VALUES : JOB_PREDICTION;
    bool read = jobs || failure_set(failure, "an instance is missing, or not a list of [release, size]");
    for (size_t j = 0; read && j < jobs; j++)
        read = read_job(values, instance->scale, json_array_get(list, j), count, failure) ||
               failure_prefix(failure, "job %zu of an instance ", j + 1);
    for (size_t j = 0; read && j < jobs; j++) {
        read_job(values, instance->scale, json_array_get(list, j), count, failure);
        instance_add(instance, values + JOB_RELEASE, values + JOB_SIZE);
        if (count > JOB_PREDICTION)
            instance_predict(instance, j, values + JOB_PREDICTION);
    }
    exact_array_free(values, JOB_VALUES);
    instance_sort(instance);
    return read;
}

json_t *flow_to_json(const outcome *outcome) {
    SCOPED(mpq_t, ratio);
    outcome_flow_ratio(ratio, outcome);
    return json_pack("{so so so}", "alg", exact_to_json(outcome->flow_alg), "opt",
                     exact_to_json(outcome->flow_opt), "ratio", exact_to_json(ratio));
}

static void moment_put_json(json_t *object, const moment *moment) {
    object_put(object, "time", moment->alg ? exact_to_json(moment->time) : json_null());
    object_put(object, "alg", moment->alg ? count_to_json(moment->alg) : json_null());
    object_put(object, "opt", moment->alg ? count_to_json(moment->opt) : json_null());
}

json_t *local_to_json(const outcome *outcome) {
    SCOPED(mpq_t, ratio);
    outcome_local_ratio(ratio, outcome);
    json_t *local = json_pack("{so}", "ratio", exact_to_json(ratio));
    moment_put_json(local, &outcome->peak);
    return local;
}

bool outcome_from_json(outcome *outcome, const json_t *object, failure *failure) {
    const json_t *flow = json_object_get(object, "flow"), *local = json_object_get(object, "local");
    outcome->peak.alg = (uint32_t)object_count(local, "alg");
    outcome->peak.opt = (uint32_t)object_count(local, "opt");
    return count_from_json(&outcome->events, object, "events", failure) &&
           exact_from_json(outcome->flow_alg, flow, "alg", failure) &&
           exact_from_json(outcome->flow_opt, flow, "opt", failure) &&
           exact_from_json(outcome->peak.time, local, "time", failure) &&
           ((outcome->peak.opt && mpq_sgn(outcome->flow_opt) > 0) ||
            failure_set(failure, "\"opt\" is missing, or not above 0"));
}

json_t *counterexample_to_json(const counterexample *counterexample, const claim *claim) {
    if (counterexample->violated == NEITHER)
        return json_null();
    json_t *object = json_pack("{ss}", "claim", counterexample->violated == LOCAL ? "local" : "flow");
    claim_put_json(object, claim);
    object_put(object, "instance", instance_to_json(&counterexample->instance));
    moment_put_json(object, &counterexample->outcome.violation);
    object_put(object, "flow", flow_to_json(&counterexample->outcome));
    tail_put_json(object, &counterexample->tail);
    return object;
}

const option eps_options[] = {
    {"eps", "E", "the fraction of a job that remains when it becomes known, in [0, 1]", OPTION_EXACT,
     .key = "eps"},
    {0},
};

const option eps_list_options[] = {
    {"eps", "LIST", "values of eps, each in [0, 1]", OPTION_EXACT, .key = "eps", .usual = "1/2",
     .list = true},
    {0},
};

const option model_options[] = {
    {"speed", "S", "the work that ALG does in a unit of time, against OPT's 1", OPTION_EXACT, .key = "speed",
     .usual = "1", .sparse = true},
    {"batch", NULL, "release every job at 0", OPTION_FLAG, .key = "batch", .sparse = true},
    {"error", "LO,HI", "each prediction is from LO to HI times its job's size", OPTION_RANGE, .key = "error",
     .sparse = true},
    {0},
};

const option local_claim_options[] = {
    {"policy", "P", "rank rules such as 'elapsed - release', scaled:C or a name", OPTION_TEXT,
     .key = "policy", .usual = "slf", .choice = policy_name},
    {"bound", "K",
     "claim |ALG(t)| <= K*|OPT(t)| + A; arithmetic in eps and speed, or none (default 1/eps, rounded up)",
     OPTION_FORMULA, .key = "bound"},
    {"additive", "A", "the A of that claim", OPTION_FORMULA, .key = "additive", .usual = "0"},
    {0},
};

const option flow_claim_options[] = {
    {"flow-bound", "X", "claim a flow ratio of at most X, or none (default K if A is 0, else none)",
     OPTION_FORMULA, .key = "flow_bound"},
    {0},
};

void claim_put_json(json_t *object, const claim *claim) {
    object_put(object, "eps", exact_to_json(claim->policy.eps));
    object_put(object, "policy", text_to_json(claim->policy.text));
    if (policy_is_fast(&claim->policy))
        object_put(object, "speed", exact_to_json(claim->policy.speed));
    if (claim->batch)
        object_put(object, "batch", json_true());
    if (claim->has_error)
        object_put(object, "error",
                   json_pack("[oo]", exact_to_json(claim->least_error), exact_to_json(claim->most_error)));
    object_put(object, "bound", claim->has_bound ? exact_to_json(claim->bound) : json_null());
    object_put(object, "additive", exact_to_json(claim->additive));
    object_put(object, "flow_bound", claim->has_flow_bound ? exact_to_json(claim->flow_bound) : json_null());
}

static const char *bound_text(const json_t *object, const char *key) {
    return json_is_null(json_object_get(object, key)) ? "none" : object_text(object, key);
}

bool claim_from_json(claim *claim, const json_t *object, failure *failure) {
    owned char *batch = option_text(&model_options[1], json_object_get(object, "batch")),
               *error = option_text(&model_options[2], json_object_get(object, "error"));
    claim_text text = {object_text(object, "eps"),
                       object_text(object, "policy"),
                       bound_text(object, "bound"),
                       object_text(object, "additive"),
                       bound_text(object, "flow_bound"),
                       object_text(object, "speed"),
                       batch,
                       error};
    return claim_parse(claim, &text, failure);
}

json_t *claim_departures_to_json(const claim *claim) {
    claim_text text;
    claim_departures(&text, claim);
    json_t *keys = json_object();
    for (size_t part = 0; part < CLAIM_PARTS; part++)
        if (claim_text_get(&text, part))
            object_put(keys, claim_part_key(part), text_to_json(claim_text_get(&text, part)));
    if (claim->batch)
        object_put(keys, "batch", json_true());
    claim_text_clear(&text);
    return keys;
}

json_t *tail_to_json(const tail *tail) {
    if (!tail_exists(tail))
        return json_null();
    SCOPED(mpq_t, count);
    mpq_set_z(count, tail->count);
    return json_pack("{so so so}", "start", exact_to_json(tail->start), "size", exact_to_json(tail->size),
                     "count", exact_to_json(count));
}

bool tail_from_json(tail *tail, const json_t *object, failure *failure) {
    mpz_set_ui(tail->count, 0);
    if (!object || json_is_null(object))
        return true;
    SCOPED(mpq_t, count);
    if (!exact_from_json(tail->start, object, "start", failure) ||
        !exact_from_json(tail->size, object, "size", failure) ||
        !exact_from_json(count, object, "count", failure))
        return failure_prefix(failure, "tail: ");
    if (mpq_sgn(tail->size) <= 0 || mpq_sgn(count) <= 0 || mpz_cmp_ui(mpq_denref(count), 1))
        return failure_set(failure, "tail: give a size above 0, and a whole count of 1 or more");
    mpz_set(tail->count, mpq_numref(count));
    return true;
}

void tail_put_json(json_t *witness, const tail *tail) {
    if (!tail_exists(tail))
        return;
    object_put(witness, "tail", tail_to_json(tail));
    object_put(witness, "at_least", json_true());
}

bool tail_of_witness(tail *tail, const json_t *witness, failure *failure) {
    return tail_from_json(tail, object_flag(witness, "at_least") ? json_object_get(witness, "tail") : NULL,
                          failure);
}
