/* Runs the policy and SRPT on one block. Each width_*.c includes this for one width. */
#pragma once
#include "sim/kernel.h"
#include "sim/ranker.h"
#include "sim/srpt.h"
#include "sim/width/figures.h"

/* The memory for a block of up to `capacity` jobs. Of the kernel and the ranker, only the one in use has any.
 */
typedef struct {
    size_t capacity;
    block_engine engine;
    kernel kernel;
    ranker ranker;
    srpt srpt;
    arrivals arrivals;
    completions alg, opt;
} workspace;

static workspace *workspace_new(size_t capacity, const block *block) {
    workspace *self = memory_new(1, sizeof *self);
    self->capacity = capacity;
    self->engine = block->engine;
    if (self->engine == BY_KERNEL)
        kernel_init(&self->kernel, capacity);
    if (self->engine == BY_RANKER)
        ranker_init(&self->ranker, capacity, &block->resolution);
    srpt_init(&self->srpt, capacity);
    self->arrivals.release = amounts_new(capacity + 1);
    amount_init(self->arrivals.scale);
    completions_init(&self->alg, capacity);
    completions_init(&self->opt, capacity);
    return self;
}

static void workspace_free(void *memory) {
    workspace *self = memory;
    if (self == NULL)
        return;
    if (self->engine == BY_KERNEL)
        kernel_clear(&self->kernel);
    if (self->engine == BY_RANKER)
        ranker_clear(&self->ranker);
    srpt_clear(&self->srpt);
    amounts_free(self->arrivals.release, self->capacity + 1);
    amount_clear(self->arrivals.scale);
    completions_clear(&self->alg, self->capacity);
    completions_clear(&self->opt, self->capacity);
    free(self);
}

/* Returns a workspace that is large enough for the block. One that must grow at least doubles. */
static workspace *workspace_reserve(workspace *old, const block *block) {
    size_t jobs = block->end - block->first;
    if (old == NULL)
        return workspace_new(jobs, block);
    if (jobs <= old->capacity)
        return old;
    size_t doubled = 2 * old->capacity;
    workspace_free(old);
    return workspace_new(jobs > doubled ? jobs : doubled, block);
}

static void read_block(arrivals *arrivals, const block *block) {
    simulation *simulation = block->simulation;
    assert(block->first < block->end && (AMOUNT_IS_GMP || !simulation->instance->wide));
    arrivals->instance = simulation->instance;
    arrivals->monitor = simulation->monitor;
    arrivals->stage = &simulation->stage;
    arrivals->first = block->first;
    arrivals->count = (uint32_t)(block->end - block->first);
    amount_from_mpz(arrivals->scale, block->scale);
    arrivals_read_releases(arrivals);
    amount *end = &arrivals->release[arrivals->count];
    amount_from_mpz(*end, block->length);
    amount_mul(*end, *end, arrivals->scale);
}

/* Returns false if the scale is too coarse. */
static bool run_policy(workspace *space, const block *block) {
    switch (block->engine) {
    case BY_KERNEL:
        return kernel_run(&space->kernel, &space->alg, &space->arrivals,
                          block->simulation->claim->policy.eps);
    case BY_RANKER:
        return ranker_run(&space->ranker, &space->alg, &space->arrivals, block->lacking);
    case BY_SRPT: /* OPT's schedule serves for both. */
        break;
    }
    return true;
}

static bool run_block(void **memory, block *block) {
    workspace *space = workspace_reserve(*memory, block);
    *memory = space;
    read_block(&space->arrivals, block);
    if (!run_policy(space, block))
        return false;
    srpt_run(&space->srpt, &space->opt, &space->arrivals);

    const simulation *simulation = block->simulation;
    const completions *opt = &space->opt;
    const completions *alg = block->engine == BY_SRPT ? opt : &space->alg;
    add_flow(simulation->outcome->flow_alg, block, &space->arrivals, alg);
    add_flow(simulation->outcome->flow_opt, block, &space->arrivals, opt);
    export_completions(simulation->alg, block, alg);
    export_completions(simulation->opt, block, opt);
    add_events(block, &space->arrivals, alg->time, opt->time);
    return true;
}
