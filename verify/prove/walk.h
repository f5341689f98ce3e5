/* Visits the cones into which the model's sorted instances of one busy period of OPT fall. On each, both
 * schedules take the same decisions, and the local claim after the last arrival holds throughout or fails
 * throughout. Where a schedule is continuous, its cones include their ties, and so overlap there. */
#pragma once
#include "base/monitor.h"
#include "verify/claim.h"
#include "verify/prove/path.h"

typedef struct {
    const claim *claim;
    int jobs;
    bool local_only;        /* then a cone is of ALG's decisions alone, and has no flow times */
    const monitor *monitor; /* may be NULL */
} walk_plan;

/* One cone, on which no question is left open. */
typedef struct {
    const path *path;
    size_t alg_questions; /* so many of the path's are ALG's, or given */
    bool has_flows;
    bool violated;             /* the local claim fails on it */
    vector flow_alg, flow_opt; /* both multiplied by one positive number */

    /* Without a local claim: the greatest |ALG(t)| / |OPT(t)| on the cone, from the last arrival on. */
    struct {
        int alg, opt;
        vector where;   /* a form that is positive where that ratio is reached */
        const ray *ray; /* one at which it is positive; NULL if no peak was looked for */
    } peak;
} leaf;

/* The cones come in parts, in an order that the plan alone decides. Each function owns this thread's pool of
 * integers and vectors while it runs, and fails if it is asked to stop, or meets a cone of more than
 * CONE_MOST_WALLS walls. The caller frees the list. */
route *walk_list_parts(size_t *count, const walk_plan *plan);
bool walk_part(const walk_plan *plan, route part, void (*visit)(void *context, const leaf *leaf),
               void *context);
