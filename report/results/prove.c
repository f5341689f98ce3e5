#include "report/results/prove.h"

const shape flow_supremum_shape = OBJECT_SHAPE(
    flow_supremum, FIELD(flow_supremum, supremum), FIELD(flow_supremum, attained),
    FIELD(flow_supremum, instance));

static const shape maximum_shape =
    OBJECT_SHAPE(local_maximum, FIELD(local_maximum, ratio), FIELD(local_maximum, instance));

static const shape row_shape = OBJECT_SHAPE(
    proof_row, FIELD(proof_row, jobs), FIELD(proof_row, finished), FIELD(proof_row, cones),
    FIELD_AS(proof_row, flow, POINTER_TO(&flow_supremum_shape), .presence = OR_NULL),
    FIELD(proof_row, violation, .presence = OR_NULL),
    FIELD_AS(
        proof_row, local, POINTER_TO(&maximum_shape), .presence = OR_NULL,
        .only_if = FLAG(proof_row, has_local)));

static const shape shards_shape =
    OBJECT_SHAPE(proof_shards, FIELD(proof_shards, count), FIELD(proof_shards, covered));

const shape prove_shape = OBJECT_SHAPE(
    prove_result, FIELD(prove_result, complete), FIELD(prove_result, claim, .flat = true),
    FIELD(prove_result, jobs), FIELD(prove_result, prover, .since = RELEASE_SECOND),
    FIELD(prove_result, vacuous, .since = RELEASE_SECOND),
    FIELD(prove_result, local_only, .presence = UNLESS_EMPTY, .since = RELEASE_SECOND),
    FIELD_AS(prove_result, shards, POINTER_TO(&shards_shape), .presence = OR_NULL, .given = true),
    FIELD(prove_result, missing_shards, .presence = UNLESS_EMPTY), FIELD(prove_result, cones),
    FIELD_AS(prove_result, flow, POINTER_TO(&flow_supremum_shape), .presence = OR_NULL),
    FIELD_AS(
        prove_result, local, POINTER_TO(&maximum_shape), .presence = OR_NULL,
        .only_if = FLAG(prove_result, has_local)),
    FIELD_AS(prove_result, by_jobs, LIST_OF(&row_shape), .given = true),
    FIELD(prove_result, mismatch, .presence = OR_NULL),
    FIELD_AS(prove_result, counterexample, POINTER_TO(&counterexample_shape), .presence = OR_NULL),
    FIELD(prove_result, parts, .only_if = FLAG(prove_result, has_parts)),
    FIELD_AS(prove_result, digest, &digest_shape, .only_if = FLAG(prove_result, has_parts)));

const shape certificate_head_shape = OBJECT_SHAPE(
    certificate_head, FIELD(certificate_head, claim, .flat = true), FIELD(certificate_head, jobs));
