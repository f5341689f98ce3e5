/* Cuts an instance into blocks, and finds a width and a scale for each. This is where overflow is ruled out.
 *
 * The depth of a scale is the number of divisions that it has room for. A width gets the deepest scale that
 * fits it. If a division is not exact even so, the next width takes over. */
#include "sim/width/choice.h"
#include "base/memory.h"
#include "sim/width/block.h"

#include <stdlib.h>

enum {
    BLOCK_JOBS = 256, /* Short busy periods go together, so that GMP sees one sum for many. */
    USUAL_DEPTH = 6,  /* A width with less room than this fails too often to be worth a try. */
    MACHINE_BITS = 128,
    NO_DEPTH = -1,
};

static const width *const widths[WIDTHS] = {&width_64, &width_128, &width_gmp};

typedef struct {
    block block;
    void *memory[WIDTHS];
    bool divides;               /* The policy may divide, so that depth matters. */
    mpz_t scales[MACHINE_BITS]; /* By depth, as far as they fit a machine width. */
    int depths;
    int depth_within[MACHINE_BITS]; /* The greatest depth whose scale has at most so many bits, or NO_DEPTH.
                                     */
} width_chooser;

/* It stops growing at UINT32_MAX. */
static uint64_t to_fixed_point(mpq_srcptr value) {
    SCOPED(mpz_t, fixed);
    mpz_mul_2exp(fixed, mpq_numref(value), BOUND_POINT);
    mpz_fdiv_q(fixed, fixed, mpq_denref(value));
    return mpz_cmp_ui(fixed, UINT32_MAX) < 0 ? mpz_get_ui(fixed) : UINT32_MAX;
}

/* Sharing divides by counts of jobs, so its scales take in primes about as often as counts have them. */
static unsigned prime_for_sharing(int depth) {
    static const uint8_t primes[] = {2, 3, 2, 5, 3, 2, 7, 2,  3, 5, 2, 3, 2, 11, 7,  2, 3, 5,  2, 3, 13, 2,
                                     2, 3, 5, 7, 2, 3, 2, 11, 5, 3, 2, 7, 2, 3,  17, 5, 2, 13, 2, 3, 19};
    return primes[depth % COUNT(primes)];
}

static void list_scales(width_chooser *self) {
    const resolution *resolution = &self->block.resolution;
    SCOPED(mpz_t, next);
    mpz_set(next, resolution->base_scale);
    for (size_t bits = 0; bits < MACHINE_BITS; bits++) {
        bool wants_more = self->divides || self->depths == 0;
        if (wants_more && mpz_sizeinbase(next, 2) <= bits) {
            mpz_init_set(self->scales[self->depths], next);
            mpz_mul(next, next, resolution->divisor);
            if (resolution->shares)
                mpz_mul_ui(next, next, prime_for_sharing(self->depths));
            self->depths++;
        }
        self->depth_within[bits] = self->depths > 0 ? self->depths - 1 : NO_DEPTH;
    }
}

static void *widths_open(simulation *simulation, block_engine engine) {
    const claim *claim = simulation->claim;
    width_chooser *self = memory_new(1, sizeof *self);
    block *block = &self->block;
    block->simulation = simulation;
    block->engine = engine;
    resolution_init(&block->resolution, &claim->policy);
    block->bound = claim->has_bound ? to_fixed_point(claim->bound) : UINT32_MAX;
    block->additive = to_fixed_point(claim->additive);
    mpq_init(block->scratch);
    mpz_init(block->length);
    self->divides = block->resolution.shares || mpz_cmp_ui(block->resolution.divisor, 1) != 0;
    list_scales(self);
    return self;
}

void *widths_open_srpt(simulation *simulation) { return widths_open(simulation, BY_SRPT); }
void *widths_open_kernel(simulation *simulation) { return widths_open(simulation, BY_KERNEL); }
void *widths_open_ranker(simulation *simulation) { return widths_open(simulation, BY_RANKER); }

void widths_close(void *memory) {
    width_chooser *self = memory;
    for (int i = 0; i < WIDTHS; i++)
        widths[i]->free_memory(self->memory[i]);
    for (int depth = 0; depth < self->depths; depth++)
        mpz_clear(self->scales[depth]);
    resolution_clear(&self->block.resolution);
    mpq_clear(self->block.scratch);
    mpz_clear(self->block.length);
    free(self);
}

static void set_from_128_bits(mpz_ptr to, unsigned __int128 value) {
    mpz_t view;
    mp_limb_t limbs[2] = {(mp_limb_t)value, (mp_limb_t)(value >> 64)};
    mpz_set(to, mpz_roinit_n(view, limbs, 2));
}

/* Makes the block of whole busy periods from `first` on, until it has `least` jobs. */
static void cut_narrow_block(block *block, size_t first, size_t least) {
    const instance *instance = block->simulation->instance;
    assert(instance->release[first] >= 0); /* So no later release is negative either. */
    unsigned __int128 busy_until = 0;
    size_t job = first;
    do {
        unsigned __int128 release = (uint64_t)instance->release[job];
        unsigned __int128 start = release > busy_until ? release : busy_until;
        busy_until = start + (uint64_t)instance->size[job];
        job++;
    } while (job < instance->jobs && (job - first < least || (uint64_t)instance->release[job] < busy_until));
    block->first = first;
    block->end = job;
    block->touches_next = job < instance->jobs && (uint64_t)instance->release[job] == busy_until;
    set_from_128_bits(block->length, busy_until - (uint64_t)instance->release[first] + 1);
}

/* Makes the block of the one busy period that `first` opens. */
static void cut_wide_block(block *block, size_t first) {
    const instance *instance = block->simulation->instance;
    size_t end = instance_period_end(instance, first);
    SCOPED(mpz_t, busy_until);
    mpz_set(busy_until, instance->wide_release + first);
    for (size_t job = first; job < end; job++)
        mpz_add(busy_until, busy_until, instance->wide_size + job);
    block->first = first;
    block->end = end;
    block->touches_next = end < instance->jobs && mpz_cmp(instance->wide_release + end, busy_until) == 0;
    mpz_sub(block->length, busy_until, instance->wide_release + first);
    mpz_add_ui(block->length, block->length, 1);
}

/* Returns false if the scale was too coarse. */
static bool run_at(width_chooser *self, int width, mpz_srcptr scale, mpz_ptr lacking) {
    block *block = &self->block;
    block->scale = scale;
    block->lacking = lacking;
    if (!widths[width]->run(&self->memory[width], block))
        return false;
    block->simulation->jobs_at[width] += block->end - block->first;
    return true;
}

static int bits_of(uint64_t value) { return 64 - __builtin_clzll(value | 1); }

/* A number with as many bits as the greatest release or prediction that the policy uses, or 0. */
static int64_t widest_release_or_prediction(const block *block) {
    const instance *instance = block->simulation->instance;
    int64_t widest = 0;
    if (block->resolution.uses[BY_RELEASE])
        widest = instance->release[block->end - 1];
    if (block->resolution.uses[BY_PREDICTION])
        for (size_t job = block->first; job < block->end; job++)
            widest |= instance->prediction[job];
    return widest;
}

/* No time, rank or sum of ranks has more bits than this and the scale's together.
 *
 * The ranks of a group sum to its coefficients times the sum of each variable, and the block's length is
 * above the sum of the sizes. Jobs that share each count the rank of the first, which may be that whole
 * length. */
static int value_bits(const block *block, int jobs_bits) {
    int bits = (int)mpz_sizeinbase(block->length, 2);
    if (block->engine != BY_RANKER)
        return bits;
    if (block->resolution.shares)
        bits += jobs_bits;
    int64_t widest = widest_release_or_prediction(block);
    if (widest != 0 && bits_of(widest) + jobs_bits > bits)
        bits = bits_of(widest) + jobs_bits;
    return bits + block->resolution.coefficient_bits + 2;
}

/* The bits of the greatest factor in a `product`: a count of jobs, or a group's work per rank. */
static int factor_bits(const block *block, int jobs_bits) {
    if (block->engine != BY_RANKER)
        return jobs_bits;
    return jobs_bits + (int)mpz_sizeinbase(block->resolution.slope_lcm, 2);
}

/* This is the overflow check: a product has at most as many bits as its factors together. It gives the
 * greatest depth at which each value fits in the width, and each `product` in 128 bits; or NO_DEPTH. */
static int deepest_fit(const width_chooser *self, int width, int bits, int jobs_bits) {
    int spare = widths[width]->bits - 1 - bits;
    if (width == WIDTH_128)
        spare -= factor_bits(&self->block, jobs_bits);
    return spare > 0 ? self->depth_within[spare] : NO_DEPTH;
}

static bool is_worth_a_try(const width_chooser *self, int width, int depth) {
    if (width == WIDTH_128 || !self->divides)
        return true;
    /* For SLF the base scale is b * a, of which the kernel needs only b. So it has one division more. */
    int divisions = self->block.engine == BY_RANKER ? depth : depth + 1;
    size_t jobs = self->block.end - self->block.first;
    return divisions >= USUAL_DEPTH || (size_t)divisions + 1 >= jobs;
}

/* Returns false if no machine width can run the block exactly. */
static bool run_on_machine(width_chooser *self) {
    const block *block = &self->block;
    int jobs_bits = bits_of(block->end - block->first);
    int bits = value_bits(block, jobs_bits);
    for (int width = block->simulation->narrowest; width < WIDTH_GMP; width++) {
        int depth = deepest_fit(self, width, bits, jobs_bits);
        if (depth == NO_DEPTH || !is_worth_a_try(self, width, depth))
            continue;
        assert(depth < self->depths);
        if (run_at(self, width, self->scales[depth], NULL))
            return true;
    }
    return false;
}

static void run_on_gmp(width_chooser *self) {
    growing_scale tried;
    growing_scale_init(&tried, &self->block.resolution);
    while (!run_at(self, WIDTH_GMP, tried.scale, tried.lacking)) {
        if (monitor_stopped(self->block.simulation->monitor))
            break;
        growing_scale_advance(&tried);
    }
    growing_scale_clear(&tried);
}

/* Tells of the progress so far. Returns false at the end of the instance, or on a request to stop. */
static bool goes_on_at(simulation *simulation, size_t first) {
    if (first == simulation->instance->jobs)
        return false;
    return simulation->monitor == NULL ||
           monitor_advance(simulation->monitor, &simulation->stage, (double)first);
}

static void run_wide_instance(width_chooser *self) {
    block *block = &self->block;
    for (size_t first = 0; goes_on_at(block->simulation, first); first = block->end) {
        cut_wide_block(block, first);
        run_on_gmp(self);
    }
}

/* A block that fails is run again one busy period at a time, so that only a period that fails goes to GMP. */
static void run_narrow_instance(width_chooser *self) {
    block *block = &self->block;
    size_t first = 0;
    size_t singly_until = 0;
    while (goes_on_at(block->simulation, first)) {
        bool singly = first < singly_until;
        cut_narrow_block(block, first, singly ? 1 : BLOCK_JOBS);
        if (run_on_machine(self)) {
            first = block->end;
        } else if (singly) {
            run_on_gmp(self);
            first = block->end;
        } else {
            singly_until = block->end;
        }
    }
}

void widths_run(void *memory) {
    width_chooser *self = memory;
    if (self->block.simulation->instance->wide)
        run_wide_instance(self);
    else
        run_narrow_instance(self);
}
