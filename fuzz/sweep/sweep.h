/* A sweep checks the same indices in each cell. A cell is one choice of eps, family and number of jobs. */
#pragma once
#include "base/monitor.h"
#include "fuzz/family/family.h"
#include "fuzz/sweep/totals.h"

typedef struct {
    const claim *claim;
    sampler sampler;
    uint64_t key; /* A hash of all that decides its instances and their results. */
    totals totals;
} cell;

/* The indices from `from` to before `to`. */
typedef struct {
    uint64_t from, to;
} range;

typedef struct {
    uint64_t seed, cross_check, grid_from;
    uint64_t instances; /* The number in each cell. */
    bool endless;       /* Only time ends the sweep. */
    bool audit;

    cell *cells;
    size_t cell_count, cell_capacity;
    range *ranges; /* What the totals cover. They rise, and none touches the next. */
    size_t range_count;
} sweep;

void sweep_clear(sweep *sweep);

/* `claim` must outlive the sweep. */
void sweep_add_cell(sweep *sweep, const claim *claim, family family, size_t jobs, mpq_srcptr load);

/* Notes a range as covered. Returns false, and changes nothing, if some of it is covered already. */
bool sweep_add_range(sweep *sweep, range added);

/* How many indices are covered. */
uint64_t sweep_covered(const sweep *sweep);

/* It is also true of NO_INDEX. */
bool sweep_covers(const sweep *sweep, uint64_t index);

/* The indices of one of `count` shards. */
range sweep_shard(const sweep *sweep, uint64_t index, uint64_t count);

typedef struct {
    int threads;
    bool scalar;                        /* Draw and check each instance alone. */
    double deadline;                    /* A time of `monitor_seconds`, or 0 for none. */
    monitor *monitor;                   /* Its lock is held while totals and ranges change. */
    void (*after_round)(void *context); /* The totals have grown, and may be saved. */
    void *context;
} sweep_options;

/* Checks a range that lies above all that is covered, up to the deadline. False if it was asked to stop. */
bool sweep_run(sweep *sweep, range wanted, const sweep_options *options);
