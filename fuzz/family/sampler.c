/* Draws the instances of any family, one at a time or one in each SIMD lane. */
#include "fuzz/family/distributions.h"
#include "fuzz/family/family.h"
#include "fuzz/family/grid.h"
#include "fuzz/family/patterns.h"
#include "fuzz/family/predictions.h"
#include "fuzz/family/streams.h"

#include <string.h>

enum { JOBS_AT_A_TIME = 512 };

/* Sets a / b to eps, or else to a fraction near it that is above 0 and has a small enough denominator. */
static void approximate_eps(sampler *self, mpq_srcptr eps) {
    self->b = SAMPLER_MOST_DENOMINATOR;
    if (mpq_sgn(eps) > 0 && mpz_cmp_ui(mpq_denref(eps), SAMPLER_MOST_DENOMINATOR) < 0)
        self->b = mpz_get_si(mpq_denref(eps));
    SCOPED(mpz_t, a);
    mpz_mul_si(a, mpq_numref(eps), self->b);
    mpz_fdiv_q(a, a, mpq_denref(eps));
    self->a = mpz_sgn(a) > 0 ? mpz_get_si(a) : 1;
}

void sampler_init(sampler *self, family family, size_t jobs, mpq_srcptr eps, mpq_srcptr load, uint64_t seed) {
    assert(family < FAMILIES && jobs >= 1 && mpq_sgn(load) > 0);
    *self = (sampler){.family = family, .jobs = jobs, .seed = seed};
    self->gap_rate = distribution_gap_rate(family, load);
    approximate_eps(self, eps);
}

void sampler_set_model(sampler *sampler, bool batch, mpq_srcptr least_error, mpq_srcptr most_error) {
    sampler->batch = batch;
    sampler->least_error = least_error;
    sampler->most_error = most_error;
    if (least_error != NULL)
        predictions_prepare(sampler);
}

static void draw_independent_jobs(const sampler *sampler, int64_t *gap, int64_t *size, uint64_t index) {
    uint32_t gaps[JOBS_AT_A_TIME], sizes[JOBS_AT_A_TIME];
    for (size_t first = 0; first < sampler->jobs; first += JOBS_AT_A_TIME) {
        size_t left = sampler->jobs - first;
        size_t count = left < JOBS_AT_A_TIME ? left : JOBS_AT_A_TIME;
        random_pairs(gaps, sizes, stream_of_jobs(sampler, index), first, count);
        distribution_apply(sampler, gaps, sizes, count);
        for (size_t j = 0; j < count; j++) {
            gap[first + j] = gaps[j];
            size[first + j] = sizes[j];
        }
    }
}

static void make_room(const sampler *sampler, instance *instance) {
    instance_reset(instance);
    instance_reserve(instance, sampler->jobs);
    instance->jobs = sampler->jobs;
}

/* Leaves the gaps where the releases will be. */
static void draw_gaps_and_sizes(const sampler *sampler, instance *instance, uint64_t index) {
    make_room(sampler, instance);
    int64_t *gap = instance->release;
    int64_t *size = instance->size;
    if (sampler->family == STAIRCASE)
        pattern_staircase(sampler, gap, size, index);
    else if (sampler->family == NESTED)
        pattern_nested(sampler, gap, size, index);
    else if (sampler->family == GRID)
        grid_instance(gap, size, sampler->jobs, (index + sampler->grid_from) % FAMILY_MOST_INDICES);
    else
        draw_independent_jobs(sampler, gap, size, index);
    gap[0] = 0;
    if (sampler->batch)
        memset(gap, 0, sampler->jobs * sizeof *gap);
}

/* No sum overflows. There are at most 2^31 gaps, and all are below 2^32 but those between nested rounds, of
 * which there are at most 24. */
void sampler_draw(const sampler *sampler, instance *instance, uint64_t index) {
    draw_gaps_and_sizes(sampler, instance, index);
    for (size_t j = 1; j < sampler->jobs; j++)
        instance->release[j] += instance->release[j - 1];
    if (sampler->least_error != NULL)
        predictions_draw(sampler, instance, index);
}

static void draw_all_lanes_at_once(const sampler *sampler, instance_batch *batch, uint64_t index) {
    random_pairs_in_lanes(batch->gap, batch->size, stream_of_jobs(sampler, index), sampler->jobs);
    distribution_apply(sampler, (uint32_t *)batch->gap, (uint32_t *)batch->size, sampler->jobs * LANES);
    if (sampler->batch)
        memset(batch->gap, 0, sampler->jobs * sizeof *batch->gap);
}

static uint32_t saturate(int64_t value) { return value < UINT32_MAX ? (uint32_t)value : UINT32_MAX; }

static void draw_lane_by_lane(const sampler *sampler, instance_batch *batch, uint64_t index,
                              instance *scratch) {
    for (int lane = 0; lane < LANES; lane++) {
        draw_gaps_and_sizes(sampler, scratch, (index + lane) % FAMILY_MOST_INDICES);
        for (size_t j = 0; j < sampler->jobs; j++) {
            batch->gap[j][lane] = saturate(scratch->release[j]);
            batch->size[j][lane] = saturate(scratch->size[j]);
        }
    }
}

void sampler_draw_batch(const sampler *sampler, instance_batch *batch, uint64_t index, instance *scratch) {
    batch->jobs = sampler->jobs;
    if (family_has_independent_jobs(sampler->family))
        draw_all_lanes_at_once(sampler, batch, index);
    else
        draw_lane_by_lane(sampler, batch, index, scratch);
}

bool sampler_prefers_batches(const sampler *sampler) {
    return family_has_independent_jobs(sampler->family) && simd_available();
}

void sampler_take_from_batch(const sampler *sampler, instance *instance, uint64_t index,
                             const instance_batch *batch, int lane) {
    assert(family_has_independent_jobs(sampler->family)); /* So no value was cut to fit its lane. */
    make_room(sampler, instance);
    const size_t jobs = sampler->jobs;
    int64_t *release = instance->release;
    int64_t *size = instance->size;
    int64_t now = -(int64_t)batch->gap[0][lane]; /* The first job comes at 0, whatever its gap. */
    for (size_t j = 0; j < jobs; j++) {
        now += batch->gap[j][lane];
        release[j] = now;
        size[j] = batch->size[j][lane];
    }
    if (sampler->least_error != NULL)
        predictions_draw(sampler, instance, index);
}
