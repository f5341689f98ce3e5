#include "fuzz/family/family.h"
#include "fuzz/family/pattern.h"
#include "fuzz/family/shape.h"
#include "fuzz/random.h"

#include <string.h>

enum { FINEST_EPS = 1 << 20, JOBS_AT_A_TIME = 512 };

static const char *const names[FAMILIES] = {"poisson",   "pareto", "bimodal",   "batch",  "bursts",
                                            "geometric", "ties",   "staircase", "nested", "grid"};

const char *family_name(family family) { return names[family]; }

bool family_parse(family *found, const char *name, failure *failure) {
    for (*found = POISSON; name && *found < FAMILIES; ++*found)
        if (!strcmp(name, names[*found]))
            return true;
    return failure_set(failure,
                       "--family: \"%.40s\" is not a family; use poisson, pareto, bimodal, batch, bursts, "
                       "geometric, ties, staircase, nested or grid",
                       name ? name : "");
}

bool family_parse_load(mpq_ptr load, const char *text, failure *failure) {
    text = text ? text : "9/10";
    if (!exact_parse(load, text, strlen(text), failure))
        return failure_prefix(failure, "--load: ");
    if (mpq_cmp_ui(load, 1, 1000) < 0 || mpq_cmp_ui(load, 1000, 1) > 0)
        return failure_set(failure, "--load: \"%.40s\" is out of range; give a load from 0.001 to 1000",
                           text);
    return true;
}

void sampler_init(sampler *self, family family, size_t jobs, mpq_srcptr eps, mpq_srcptr load, uint64_t seed) {
    *self = (sampler){family, jobs, seed, shape_rate(family, load), 0, FINEST_EPS};
    if (mpz_cmp_ui(mpq_denref(eps), FINEST_EPS) < 0)
        self->b = mpz_get_si(mpq_denref(eps));
    mpz_t a;
    mpz_init(a);
    mpz_mul_si(a, mpq_numref(eps), self->b);
    mpz_fdiv_q(a, a, mpq_denref(eps));
    self->a = mpz_sgn(a) ? mpz_get_si(a) : 1;
    mpz_clear(a);
}

static random_source source_of(const sampler *sampler, uint64_t index) {
    return (random_source){sampler->seed, index, 1 + sampler->family};
}

static void draw_shaped(const sampler *sampler, int64_t *gap, int64_t *size, uint64_t index) {
    uint32_t gaps[JOBS_AT_A_TIME], sizes[JOBS_AT_A_TIME];
    for (size_t first = 0; first < sampler->jobs; first += JOBS_AT_A_TIME) {
        size_t count = sampler->jobs - first < JOBS_AT_A_TIME ? sampler->jobs - first : JOBS_AT_A_TIME;
        random_pairs(gaps, sizes, source_of(sampler, index), first, count);
        shape_jobs(sampler, gaps, sizes, count);
        for (size_t j = 0; j < count; j++)
            gap[first + j] = gaps[j], size[first + j] = sizes[j];
    }
}

/* Leaves the gaps in `release`. */
static void draw_gaps(const sampler *sampler, instance *instance, uint64_t index) {
    instance_reset(instance);
    instance_reserve(instance, sampler->jobs);
    instance->jobs = sampler->jobs;
    (sampler->family == STAIRCASE ? pattern_staircase
     : sampler->family == NESTED  ? pattern_nested
     : sampler->family == GRID    ? pattern_grid
                                  : draw_shaped)(sampler, instance->release, instance->size, index);
    instance->release[0] = 0;
}

/* No sum overflows: at most 2^31 gaps, each below 2^32, but for the at most 24 between nested rounds. */
void sampler_draw(const sampler *sampler, instance *instance, uint64_t index) {
    draw_gaps(sampler, instance, index);
    for (size_t j = 1; j < sampler->jobs; j++)
        instance->release[j] += instance->release[j - 1];
}

static uint32_t saturate(int64_t value) { return value < UINT32_MAX ? (uint32_t)value : UINT32_MAX; }

void sampler_draw_lanes(const sampler *sampler, lane_batch *batch, uint64_t index, instance *scratch) {
    batch->jobs = sampler->jobs;
    if (shape_covers(sampler->family)) {
        random_pairs_in_lanes(batch->gap, batch->size, source_of(sampler, index), sampler->jobs);
        shape_jobs(sampler, (uint32_t *)batch->gap, (uint32_t *)batch->size, sampler->jobs * LANES);
        return;
    }
    for (int lane = 0; lane < LANES; lane++) {
        draw_gaps(sampler, scratch, (index + lane) % FAMILY_MOST_INDICES);
        for (size_t j = 0; j < sampler->jobs; j++) {
            batch->gap[j][lane] = saturate(scratch->release[j]);
            batch->size[j][lane] = saturate(scratch->size[j]);
        }
    }
}
