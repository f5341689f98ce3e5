/* The parts that several kinds of result share: an instance's figures, and counterexamples. */
#pragma once
#include "report/shape.h"
#include "verify/confirm.h"

/* Total flow times. With a tail they are bounds: ALG's is at least `alg`, and OPT's at most `opt`. */
typedef struct {
    rational *alg, *opt, *ratio;
} flow_figures;

/* The earliest moment at which |ALG(t)| / |OPT(t)| is greatest. */
typedef struct {
    rational *ratio, *time;
    uint64_t alg, opt;
} local_figures;

/* An instance that breaks a claim. It stands alone, as a file that `check` reads. */
typedef struct {
    measure violated;
    claim *claim;
    instance *instance;
    rational *time; /* of the earliest violation of the local claim, with both counts; or NULL */
    uint64_t alg, opt;
    flow_figures flow;
    tail *tail;
    bool at_least; /* it has a tail */
    char *file;    /* in a campaign's report: where it is kept */
} reported_counterexample;

/* What went wrong in a run, if anything. */
typedef struct {
    char *mismatch;
    reported_counterexample *counterexample;       /* shrunken */
    reported_counterexample *counterexample_found; /* as it was first found */
} reported_findings;

extern const shape flow_figures_shape, local_figures_shape, counterexample_shape, findings_shape;

/* "local" or "flow", for a measure; NULL for NEITHER. */
const char *measure_key(size_t index);

flow_figures flow_figures_of(const outcome *outcome);
local_figures local_figures_of(const outcome *outcome);

/* NULL if none was found. */
reported_counterexample *reported_counterexample_new(const counterexample *found, const claim *claim);
reported_counterexample *reported_counterexample_copy(const reported_counterexample *original);
void reported_counterexample_free(reported_counterexample *self);

static inline void reported_counterexample_release(reported_counterexample *const *self) {
    reported_counterexample_free(*self);
}
#define owned_counterexample __attribute__((cleanup(reported_counterexample_release))) reported_counterexample
