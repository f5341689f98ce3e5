/* A block is some consecutive busy periods of OPT. ALG is idle whenever OPT is, at any speed, so a block can
 * be simulated alone, on a width and at a scale of its own. */
#pragma once
#include "sim/resolution.h"
#include "sim/simulator.h"

/* Which engine makes ALG's schedule. */
typedef enum { BY_SRPT, BY_KERNEL, BY_RANKER } block_engine;

enum { BOUND_POINT = 16 };

typedef struct {
    /* These stay the same from block to block. */
    simulation *simulation;
    block_engine engine;
    resolution resolution;
    uint64_t bound, additive; /* The claim's, times 2^BOUND_POINT and rounded down, for a quick first test. */
    mpq_t scratch;

    size_t first, end; /* Its jobs. */
    bool touches_next; /* The next job arrives just as this work ends, which is one event and not two. */
    mpz_t length;      /* The ticks from the first release to one tick after the last completion. */
    mpz_srcptr scale;  /* A multiple of the resolution's base scale. */
    mpz_ptr lacking;   /* See `ranker_run`. It is NULL on a machine width. */
} block;

/* A machine width takes no wide instance, and only a block whose values sim/width/choice.c has shown to fit.
 *
 * `run` adds the block to the simulation's outcome. If the scale is too coarse, it changes nothing and
 * returns false. `memory` starts as NULL, and is kept between runs. */
typedef struct {
    int bits; /* It is 0 for GMP. */
    bool (*run)(void **memory, block *block);
    void (*free_memory)(void *memory);
} width;

extern const width width_64, width_128, width_gmp;
