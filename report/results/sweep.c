#include "report/results/sweep.h"

const shape index_range_shape = TUPLE_SHAPE(index_range, FIELD(index_range, from), FIELD(index_range, to));

static const shape witness_shape = OBJECT_SHAPE(
    sweep_witness, FIELD(sweep_witness, ratio), FIELD(sweep_witness, index),
    FIELD(sweep_witness, instance, .presence = OR_NULL));

static const shape bucket_shape =
    TUPLE_SHAPE(histogram_bucket, FIELD(histogram_bucket, edge), FIELD(histogram_bucket, count));

static const shape cell_shape = OBJECT_SHAPE(
    sweep_cell, FIELD(sweep_cell, eps), FIELD(sweep_cell, family), FIELD(sweep_cell, jobs),
    FIELD(sweep_cell, bound, .presence = OR_NULL), FIELD(sweep_cell, instances, .given = true),
    FIELD(sweep_cell, events, .given = true), FIELD(sweep_cell, cross_checked, .given = true),
    FIELD(sweep_cell, violations, .given = true),
    FIELD(sweep_cell, first_violation, .presence = OR_NULL, .given = true),
    FIELD(sweep_cell, first_mismatch, .presence = OR_NULL, .given = true),
    FIELD_AS(sweep_cell, digest, &digest_shape, .given = true),
    FIELD_AS(sweep_cell, worst_local, POINTER_TO(&witness_shape), .presence = OR_NULL, .given = true),
    FIELD_AS(sweep_cell, worst_flow, POINTER_TO(&witness_shape), .presence = OR_NULL, .given = true),
    FIELD(sweep_cell, mean_flow_ratio, .presence = OR_NULL, .given = true),
    FIELD_AS(sweep_cell, flow_histogram, LIST_OF(&bucket_shape)),
    FIELD_AS(sweep_cell, local_histogram, LIST_OF(&bucket_shape)),
    FIELD(
        sweep_cell, first_failed_lemma, .presence = OR_NULL, .only_if = FLAG(sweep_cell, audited),
        .given = true),
    FIELD_AS(
        sweep_cell, audit, &audit_tally_shape, .flat = true, .only_if = FLAG(sweep_cell, audited),
        .given = true),
    FIELD_AS(
        sweep_cell, conclusion, POINTER_TO(&conclusion_shape), .key = "verdict", .presence = UNLESS_EMPTY),
    FIELD(sweep_cell, vacuous, .presence = UNLESS_EMPTY, .since = RELEASE_SECOND));

const shape sweep_shape = OBJECT_SHAPE(
    sweep_result, FIELD(sweep_result, complete), FIELD(sweep_result, config),
    FIELD_AS(sweep_result, ranges, LIST_OF(&index_range_shape)), FIELD(sweep_result, instances),
    FIELD(sweep_result, jobs), FIELD(sweep_result, events), FIELD(sweep_result, cross_checked),
    FIELD(sweep_result, violations), FIELD_AS(sweep_result, digest, &digest_shape),
    FIELD_AS(sweep_result, audit, &audit_tally_shape, .flat = true, .only_if = FLAG(sweep_result, audited)),
    FIELD_AS(sweep_result, cells, LIST_OF(&cell_shape)),
    FIELD(sweep_result, vacuous, .since = RELEASE_SECOND),
    FIELD(sweep_result, checkpoint, .presence = UNLESS_EMPTY),
    FIELD(sweep_result, missing_shards, .presence = UNLESS_EMPTY),
    FIELD_AS(
        sweep_result, findings, &findings_shape, .flat = true, .only_if = FLAG(sweep_result, has_findings)),
    FIELD_AS(
        sweep_result, failed_lemma, POINTER_TO(&reported_lemma_shape), .presence = OR_NULL,
        .only_if = FLAG(sweep_result, has_failed_lemma)));
