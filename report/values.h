/* Instances and their outcomes in JSON. */
#pragma once
#include "base/option.h"
#include "verify/confirm.h"

static inline verdict report_verdict(const json_t *report) {
    return verdict_from_name(object_text(report, "verdict"));
}

/* [[release, size], ...], or with a prediction after each size, in the order of the input's rows. The reader
 * takes the list itself, and sorts. */
json_t *instance_to_json(const instance *instance);
bool instance_from_json(instance *instance, const json_t *list, failure *failure);

/* {alg, opt, ratio} and {ratio, time, alg, opt}. */
json_t *flow_to_json(const outcome *outcome);
json_t *local_to_json(const outcome *outcome);

/* From the keys `flow`, `local` and `events`, which do not give the first violation. */
bool outcome_from_json(outcome *outcome, const json_t *object, failure *failure);

/* null if there is none. */
json_t *counterexample_to_json(const counterexample *counterexample, const claim *claim);

/* {start, size, count}, or null for none. The reader also takes NULL for none. */
json_t *tail_to_json(const tail *tail);
bool tail_from_json(tail *tail, const json_t *object, failure *failure);

/* Adds `tail` and `at_least: true`, if there is a tail. The reader passes over a tail without that mark,
 * which stands for jobs that were simulated. */
void tail_put_json(json_t *witness, const tail *tail);
bool tail_of_witness(tail *tail, const json_t *witness, failure *failure);

extern const option eps_options[], eps_list_options[], model_options[], local_claim_options[],
    flow_claim_options[];
#define CLAIM_OPTIONS model_options, local_claim_options, flow_claim_options

void claim_put_json(json_t *object, const claim *claim);
bool claim_from_json(claim *claim, const json_t *object, failure *failure);
json_t *claim_departures_to_json(const claim *claim);
