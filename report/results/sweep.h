/* The result of `sweep`. A checkpoint is one too, without the instances that its indices give. */
#pragma once
#include "report/results/audit.h"
#include "report/results/witness.h"

/* The indices from `from` to before `to`. */
typedef struct {
    uint64_t from, to;
} index_range;

typedef LIST(index_range) index_ranges;

typedef struct {
    rational *ratio;
    uint64_t index;
    instance *instance; /* NULL if it is long; `gen` draws it again */
} sweep_witness;

/* How many instances have a ratio from `edge` up to the next bucket's. */
typedef struct {
    rational *edge;
    uint64_t count;
} histogram_bucket;

typedef LIST(histogram_bucket) histogram;

/* The instances of one epsilon, family and job count. */
typedef struct {
    rational *eps;
    char *family;
    uint64_t jobs; /* in each instance */
    rational *bound;
    uint64_t instances, events, cross_checked, violations;
    optional_count first_violation, first_mismatch; /* indices */
    uint64_t digest;
    sweep_witness *worst_local, *worst_flow; /* NULL without instances, as the mean is */
    rational *mean_flow_ratio;
    histogram flow_histogram, local_histogram;
    bool audited;
    optional_count first_failed_lemma;
    audit_tally audit;
    conclusion *conclusion; /* only to say that a cell without a claim was measured */
    bool vacuous;           /* no policy could break the claim with so few jobs */
} sweep_cell;

typedef struct {
    bool complete, audited;
    bool vacuous;    /* as each of its cells is */
    bool checkpoint; /* which has no findings and no failed lemma, not even as null */
    bool has_findings, has_failed_lemma;
    settings config;
    index_ranges ranges;
    uint64_t instances, jobs, events, cross_checked, violations;
    uint64_t digest;
    audit_tally audit;
    LIST(sweep_cell) cells; /* by eps, then family, then jobs */
    count_list missing_shards;
    reported_findings findings;
    reported_lemma *failed_lemma; /* NULL if none failed */
} sweep_result;

extern const shape index_range_shape, sweep_shape;
