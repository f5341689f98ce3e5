#include "report/values.h"
#include "sim/memory.h"

#include <stdlib.h>
#include <string.h>

void json_put(json_t *object, const char *key, json_t *value) { json_object_set_new(object, key, value); }

const char *json_text(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

long long json_count(const json_t *object, const char *key) {
    return json_integer_value(json_object_get(object, key));
}

json_t *text_to_json(const char *text) {
    json_t *value = text ? json_string(text) : json_null();
    if (value || !text)
        return value;
    char *ascii = memory_format("%s", text);
    for (char *at = ascii; *at; at++)
        if (*at & 0x80)
            *at = '?';
    value = json_string(ascii);
    free(ascii);
    return value;
}

json_t *count_to_json(uint64_t count) { return json_integer((json_int_t)count); }

bool count_from_json(uint64_t *count, const json_t *object, const char *key, failure *failure) {
    const json_t *value = json_object_get(object, key);
    if (!json_is_integer(value) || json_integer_value(value) < 0)
        return failure_set(failure, "\"%s\" is missing, or not a count", key);
    *count = (uint64_t)json_integer_value(value);
    return true;
}

json_t *exact_to_json(mpq_srcptr value) {
    char *text = exact_text(value);
    json_t *string = json_string_nocheck(text);
    free(text);
    return string;
}

/* Results may have more digits than users may type, so this reads the written form alone, at any length. */
static bool read_exact(mpq_ptr value, const json_t *string) {
    const char *text = json_string_value(string);
    if (!text || !*text || strspn(text, "-/0123456789") != json_string_length(string))
        return false;
    if (mpq_set_str(value, text, 10) || mpz_sgn(mpq_denref(value)) <= 0) {
        mpq_set_ui(value, 0, 1);
        return false;
    }
    mpq_canonicalize(value);
    return true;
}

bool exact_from_json(mpq_ptr value, const json_t *object, const char *key, failure *failure) {
    return read_exact(value, json_object_get(object, key)) ||
           failure_set(failure, "\"%s\" is missing, or not an exact number such as \"5/2\"", key);
}

json_t *instance_to_json(const instance *instance) {
    json_t *list = json_array();
    for (size_t j = 0; j < instance->jobs; j++)
        json_array_append_new(list, json_null());
    mpq_t release, size;
    mpq_inits(release, size, NULL);
    for (size_t j = 0; j < instance->jobs; j++) {
        instance_release(release, instance, j);
        instance_size(size, instance, j);
        json_array_set_new(list, instance_row(instance, j),
                           json_pack("[oo]", exact_to_json(release), exact_to_json(size)));
    }
    mpq_clears(release, size, NULL);
    return list;
}

bool instance_from_json(instance *instance, const json_t *list, failure *failure) {
    if (!json_array_size(list))
        return failure_set(failure, "an instance is missing, or not a list of [release, size]");
    instance_reset(instance);
    mpq_t release, size;
    mpq_inits(release, size, NULL);
    for (size_t j = 0; j < json_array_size(list); j++) {
        const json_t *job = json_array_get(list, j);
        if (json_array_size(job) != 2 || !read_exact(release, json_array_get(job, 0)) ||
            !read_exact(size, json_array_get(job, 1)) || mpq_sgn(release) < 0 || mpq_sgn(size) <= 0)
            break;
        instance_add(instance, release, size);
    }
    mpq_clears(release, size, NULL);
    instance_sort(instance);
    return instance->jobs == json_array_size(list) ||
           failure_set(failure, "job %zu of an instance is not [release, size] with a size above 0",
                       instance->jobs + 1);
}

void claim_put_json(json_t *object, const claim *claim) {
    json_put(object, "eps", exact_to_json(claim->policy.eps));
    json_put(object, "policy", text_to_json(claim->policy.text));
    json_put(object, "bound", exact_to_json(claim->bound));
    json_put(object, "additive", exact_to_json(claim->additive));
    json_put(object, "flow_bound", claim->has_flow_bound ? exact_to_json(claim->flow_bound) : json_null());
}

bool claim_from_json(claim *claim, const json_t *object, failure *failure) {
    claim_text text = {json_text(object, "eps"), json_text(object, "policy"), json_text(object, "bound"),
                       json_text(object, "additive"), json_text(object, "flow_bound")};
    return claim_parse(claim, &text, failure);
}

json_t *flow_to_json(const outcome *outcome) {
    mpq_t ratio;
    mpq_init(ratio);
    outcome_flow_ratio(ratio, outcome);
    json_t *flow = json_pack("{so so so}", "alg", exact_to_json(outcome->flow_alg), "opt",
                             exact_to_json(outcome->flow_opt), "ratio", exact_to_json(ratio));
    mpq_clear(ratio);
    return flow;
}

static void moment_put_json(json_t *object, const moment *moment) {
    json_put(object, "time", moment->alg ? exact_to_json(moment->time) : json_null());
    json_put(object, "alg", moment->alg ? count_to_json(moment->alg) : json_null());
    json_put(object, "opt", moment->alg ? count_to_json(moment->opt) : json_null());
}

json_t *local_to_json(const outcome *outcome) {
    mpq_t ratio;
    mpq_init(ratio);
    outcome_local_ratio(ratio, outcome);
    json_t *local = json_pack("{so}", "ratio", exact_to_json(ratio));
    moment_put_json(local, &outcome->peak);
    mpq_clear(ratio);
    return local;
}

json_t *counterexample_to_json(const counterexample *counterexample, const claim *claim) {
    if (counterexample->breach == BROKE_NOTHING)
        return json_null();
    json_t *object = json_pack("{ss}", "claim", counterexample->breach == BROKE_LOCAL ? "local" : "flow");
    claim_put_json(object, claim);
    json_put(object, "instance", instance_to_json(&counterexample->instance));
    moment_put_json(object, &counterexample->outcome.violation);
    json_put(object, "flow", flow_to_json(&counterexample->outcome));
    return object;
}
