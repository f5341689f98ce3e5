/* Instances, tails and claims in JSON, both ways. What a reader makes is the caller's, even after a failure.
 */
#pragma once
#include "report/json.h"

/* [[release, size], ...], or with a prediction after each size, in the order of the input's rows. */
json_t *instance_to_json(const instance *jobs);
bool instance_from_json(instance *jobs, const json_t *list, failure *failure);

/* {start, size, count}. */
json_t *tail_to_json(const tail *tail);
bool tail_from_json(tail *tail, const json_t *object, failure *failure);

/* As keys of `object`. Null is a bound that is not claimed, and the model's keys are left out at their
 * defaults. */
void claim_put_json(json_t *object, const claim *claim);
bool claim_from_json(claim *claim, const json_t *object, failure *failure);
