/* The project's values in JSON. Each `_to_json` returns a new reference. Each reader takes an object and a
 * key, and names the key when it fails. */
#pragma once
#include "verify/counterexample.h"

#include <jansson.h>

/* The object takes over `value`. */
void json_put(json_t *object, const char *key, json_t *value);

/* The string at `key`, or NULL. */
const char *json_text(const json_t *object, const char *key);

/* The integer at `key`, or 0. */
long long json_count(const json_t *object, const char *key);

/* Users' text. Bytes that are not UTF-8 become '?', and NULL becomes null. */
json_t *text_to_json(const char *text);

json_t *count_to_json(uint64_t count);
bool count_from_json(uint64_t *count, const json_t *object, const char *key, failure *failure);

json_t *exact_to_json(mpq_srcptr value);
bool exact_from_json(mpq_ptr value, const json_t *object, const char *key, failure *failure);

/* [[release, size], ...] in the order of the input's rows. The reader takes the list itself, and sorts. */
json_t *instance_to_json(const instance *instance);
bool instance_from_json(instance *instance, const json_t *list, failure *failure);

/* The keys eps, policy, bound, additive and flow_bound of `object`. */
void claim_put_json(json_t *object, const claim *claim);
bool claim_from_json(claim *claim, const json_t *object, failure *failure);

/* {alg, opt, ratio} and {ratio, time, alg, opt}. */
json_t *flow_to_json(const outcome *outcome);
json_t *local_to_json(const outcome *outcome);

/* null if there is none. */
json_t *counterexample_to_json(const counterexample *counterexample, const claim *claim);
