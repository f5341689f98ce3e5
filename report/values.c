#include "report/values.h"
#include "base/limits.h"

json_t *instance_to_json(const instance *jobs) {
    json_t *list = json_array();
    for (size_t j = 0; j < jobs->jobs; j++)
        list_add(list, json_array());
    SCOPED(mpq_t, value);
    for (size_t j = 0; j < jobs->jobs; j++) {
        json_t *row = json_array_get(list, instance_row(jobs, j));
        for (int which = 0; which < instance_values(jobs); which++) {
            instance_value(value, jobs, j, which);
            list_add(row, exact_to_json(value));
        }
    }
    return list;
}

static bool read_exact(mpq_ptr value, const json_t *string) {
    return exact_read_written(value, json_string_value(string));
}

static bool refuse_job(bool predicted, failure *failure) {
    if (predicted)
        return failure_set(failure, "is not [release, size, prediction] with the last two above 0");
    return failure_set(failure, "is not [release, size] with a size above 0");
}

static bool read_job(mpq_ptr values, const json_t *job, size_t count, failure *failure) {
    bool predicted = count == JOB_VALUES;
    if (json_array_size(job) != count)
        return refuse_job(predicted, failure);
    for (size_t which = 0; which < count; which++) {
        const json_t *text = json_array_get(job, which);
        if (json_string_length(text) > LIMIT_STORED_DIGITS)
            return failure_set(failure, "is past the limit of %d digits", LIMIT_STORED_DIGITS);
        if (!read_exact(values + which, text))
            return refuse_job(predicted, failure);
        int least_sign = which == JOB_RELEASE ? 0 : 1;
        if (mpq_sgn(values + which) < least_sign)
            return refuse_job(predicted, failure);
    }
    return true;
}

/* Makes `scale` a multiple of each of the job's denominators. */
static bool scale_for_job(mpz_ptr scale, mpq_ptr values, const json_t *job, size_t count, failure *failure) {
    if (!read_job(values, job, count, failure))
        return false;
    for (size_t which = 0; which < count; which++)
        mpz_lcm(scale, scale, mpq_denref(values + which));
    if (mpz_sizeinbase(scale, 2) > LIMIT_DENOMINATOR)
        return failure_set(
            failure, "takes the common denominator past the limit of %d bits; round the values to decimals",
            LIMIT_DENOMINATOR);
    return true;
}

/* The common denominator comes first: refining the ticks job by job would be quadratic. */
static bool read_jobs(instance *jobs, mpq_ptr values, const json_t *list, failure *failure) {
    size_t length = json_array_size(list);
    if (length == 0)
        return failure_set(failure, "an instance is missing, or not a list of [release, size]");
    bool predicted = json_array_size(json_array_get(list, 0)) == JOB_VALUES;
    size_t count = predicted ? JOB_VALUES : JOB_PREDICTION;
    for (size_t j = 0; j < length; j++)
        if (!scale_for_job(jobs->scale, values, json_array_get(list, j), count, failure))
            return failure_prefix(failure, "job %zu of an instance ", j + 1);
    for (size_t j = 0; j < length; j++) {
        read_job(values, json_array_get(list, j), count, failure);
        instance_add(jobs, values + JOB_RELEASE, values + JOB_SIZE);
        if (predicted)
            instance_predict(jobs, j, values + JOB_PREDICTION);
    }
    instance_sort(jobs);
    return true;
}

bool instance_from_json(instance *jobs, const json_t *list, failure *failure) {
    instance_reset(jobs);
    mpq_ptr values = exact_array_new(JOB_VALUES);
    bool read = read_jobs(jobs, values, list, failure);
    exact_array_free(values, JOB_VALUES);
    return read;
}

json_t *tail_to_json(const tail *tail) {
    SCOPED(mpq_t, count);
    mpq_set_z(count, tail->count);
    json_t *object = json_object();
    object_put(object, "start", exact_to_json(tail->start));
    object_put(object, "size", exact_to_json(tail->size));
    object_put(object, "count", exact_to_json(count));
    return object;
}

static bool read_tail_key(mpq_ptr value, const json_t *object, const char *key, failure *failure) {
    if (!read_exact(value, json_object_get(object, key)))
        return failure_set(failure, "\"%s\" is missing, or not an exact number such as \"5/2\"", key);
    return true;
}

bool tail_from_json(tail *tail, const json_t *object, failure *failure) {
    SCOPED(mpq_t, count);
    if (!read_tail_key(tail->start, object, "start", failure))
        return false;
    if (!read_tail_key(tail->size, object, "size", failure))
        return false;
    if (!read_tail_key(count, object, "count", failure))
        return false;
    if (mpq_sgn(tail->size) <= 0 || mpq_sgn(count) <= 0 || mpz_cmp_ui(mpq_denref(count), 1) != 0)
        return failure_set(failure, "give a size above 0, and a whole count of 1 or more");
    mpz_set(tail->count, mpq_numref(count));
    return true;
}

static json_t *bound_to_json(bool claimed, mpq_srcptr bound) {
    return claimed ? exact_to_json(bound) : json_null();
}

void claim_put_json(json_t *object, const claim *claim) {
    object_put(object, "eps", exact_to_json(claim->policy.eps));
    object_put(object, "policy", text_to_json(claim->policy.text));
    if (policy_is_fast(&claim->policy))
        object_put(object, "speed", exact_to_json(claim->policy.speed));
    if (claim->batch)
        object_put(object, "batch", json_true());
    if (claim->has_error) {
        json_t *range = json_array();
        list_add(range, exact_to_json(claim->least_error));
        list_add(range, exact_to_json(claim->most_error));
        object_put(object, "error", range);
    }
    object_put(object, "bound", bound_to_json(claim->has_bound, claim->bound));
    object_put(object, "additive", exact_to_json(claim->additive));
    object_put(object, "flow_bound", bound_to_json(claim->has_flow_bound, claim->flow_bound));
}

static const char *bound_text(const json_t *object, const char *key) {
    return json_is_null(json_object_get(object, key)) ? "none" : object_text(object, key);
}

static char *range_text(const json_t *range) {
    if (!range)
        return NULL;
    const char *low = json_string_value(json_array_get(range, 0));
    const char *high = json_string_value(json_array_get(range, 1));
    return memory_format("%s,%s", text_or(low, "?"), text_or(high, "?"));
}

bool claim_from_json(claim *claim, const json_t *object, failure *failure) {
    static const char *const needed[] = {"eps", "policy", "bound", "additive", "flow_bound"};
    for (size_t i = 0; i < COUNT(needed); i++)
        if (!json_object_get(object, needed[i]))
            return failure_set(failure, "\"%s\" is missing; make the report again", needed[i]);
    owned char *error = range_text(json_object_get(object, "error"));
    claim_text text = {.eps = object_text(object, "eps"),
                       .policy = object_text(object, "policy"),
                       .speed = object_text(object, "speed"),
                       .batch = json_is_true(json_object_get(object, "batch")) ? "true" : NULL,
                       .error = error,
                       .bound = bound_text(object, "bound"),
                       .additive = object_text(object, "additive"),
                       .flow_bound = bound_text(object, "flow_bound")};
    return claim_parse(claim, &text, failure);
}
