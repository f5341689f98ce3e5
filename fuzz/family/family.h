/* The families of random instances. An instance is a function of the seed, the family, its parameters and the
 * index, in integer arithmetic. Stored reports depend on that: to change a sampler, add a family. */
#pragma once
#include "sim/batch.h"
#include "sim/instance.h"

/* A family's number picks its random stream, so the order is fixed too. */
typedef enum {
    POISSON,
    PARETO,
    BIMODAL,
    BATCH,
    BURSTS,
    GEOMETRIC,
    TIES,
    STAIRCASE,
    NESTED,
    GRID,
    FAMILIES
} family;

#define FAMILY_MOST_INDICES (UINT64_C(1) << 53) /* what every JSON reader holds exactly */

/* FAMILIES has the name NULL, and an unknown name gives FAMILIES. */
const char *family_name(size_t family);
family family_named(const char *name);

enum { SAMPLER_MOST_DENOMINATOR = 1 << 20 };

/* A family with its parameters. It gives one instance for each index. */
typedef struct {
    family family;
    size_t jobs;
    uint64_t seed;
    uint32_t gap_rate;                  /* scales exponential gaps to their mean at this load */
    int64_t a, b;                       /* eps, or a near fraction with b <= SAMPLER_MOST_DENOMINATOR */
    bool batch;                         /* every job is released at 0 */
    mpq_srcptr least_error, most_error; /* of its predictions; NULL without them */
    int64_t ticks, least, most;         /* the ticks in one unit, and both errors in ticks; 0 if too long */
    uint64_t grid_from;                 /* the place in `grid` of index 0 */
} sampler;

void sampler_init(sampler *self, family family, size_t jobs, mpq_srcptr eps, mpq_srcptr load, uint64_t seed);

/* Releases and sizes stay as they are, but for a batch's releases. The errors must outlive the sampler, and
 * `least_error` is NULL for jobs without predictions. */
void sampler_set_model(sampler *sampler, bool batch, mpq_srcptr least_error, mpq_srcptr most_error);

/* The instance is sorted, its releases and sizes are integers, and its first job is released at 0. */
void sampler_draw(const sampler *sampler, instance *instance, uint64_t index);

/* Draws `LANES` consecutive indices. The batch must have room for one job more. Needs `simd_available`. */
void sampler_draw_batch(const sampler *sampler, instance_batch *batch, uint64_t index, instance *scratch);

/* Whether drawing lanes is quicker than drawing their instances one by one. If so, `sampler_take_from_batch`
 * gives what `sampler_draw` would, from a batch that was drawn at `index - lane`. */
bool sampler_prefers_batches(const sampler *sampler);
void sampler_take_from_batch(const sampler *sampler, instance *instance, uint64_t index,
                             const instance_batch *batch, int lane);
