/* The result of `check`, and of `shrink`, which is a check that fails. Lists of jobs go by the input's rows.
 */
#pragma once
#include "report/results/source.h"
#include "report/results/witness.h"

/* One job, served at one rate. */
typedef struct {
    rational *from, *to, *rate;
    bool known;
} segment;

typedef LIST(segment) segment_list;
typedef LIST(segment_list) segments_by_job;

typedef struct {
    segments_by_job alg, opt;
} check_segments;

/* How far GLPK confirmed the optimum. */
typedef struct {
    rational *bound;
    uint64_t periods, flow_periods, count_periods;
} check_lp;

typedef LIST(rational *) rational_list;

typedef struct {
    rational_list alg, opt;
} check_completions;

/* Each is there if its option was given. */
typedef struct {
    check_segments *segments;
    check_lp *lp;
    check_completions *completions;
} check_details;

typedef struct {
    claim *claim;
    uint64_t events;
    flow_figures flow;
    local_figures local;
    tail *tail;
    bool at_least; /* it has a tail, so `flow` has bounds */
    check_details details;
    reported_findings findings;
    given_jobs given;
} check_result;

extern const shape check_details_shape, check_shape;
