#include "report/results/ratio.h"

const shape ratio_witness_shape = OBJECT_SHAPE(
    ratio_witness, FIELD(ratio_witness, jobs), FIELD(ratio_witness, ratio), FIELD(ratio_witness, at_least),
    FIELD(ratio_witness, instance), FIELD(ratio_witness, tail, .presence = OR_NULL));

static const shape bounds_shape = OBJECT_SHAPE(
    policy_bounds, FIELD(policy_bounds, claim, .flat = true),
    FIELD_AS(policy_bounds, lower_bound, POINTER_TO(&ratio_witness_shape), .presence = OR_NULL),
    FIELD(policy_bounds, still_rising, .presence = OR_NULL),
    FIELD_AS(policy_bounds, by_jobs, LIST_OF(&ratio_witness_shape)));

const shape ratio_shape = OBJECT_SHAPE(
    ratio_result, FIELD(ratio_result, config), FIELD_AS(ratio_result, first, &bounds_shape, .flat = true),
    FIELD_AS(ratio_result, compared, LIST_OF(&bounds_shape)), FIELD(ratio_result, complete),
    FIELD(ratio_result, mismatch, .presence = OR_NULL));

ratio_witness ratio_witness_of(const instance *jobs, const tail *tail, mpq_srcptr ratio) {
    ratio_witness witness = {
        .jobs = jobs->jobs,
        .ratio = rational_new(ratio),
        .instance = instance_new_copy(jobs),
        .tail = tail_new_copy(tail),
    };
    witness.at_least = witness.tail != NULL;
    return witness;
}

const policy_bounds *ratio_policy(const ratio_result *self, size_t index) {
    if (index == 0)
        return &self->first;
    return index <= self->compared.count ? &self->compared.items[index - 1] : NULL;
}
