/* Which shards of a split sweep a merge has been given. */
#pragma once
#include "fuzz/sweep/sweep.h"
#include "report/report.h"

typedef enum { SHARD_ABSENT, SHARD_CUT_SHORT, SHARD_FINISHED } shard_state;

/* One that is all zeros has seen no report yet. */
typedef struct {
    uint64_t count;
    shard_state *states;
} sweep_split;

void sweep_split_init(sweep_split *self);
void sweep_split_clear(sweep_split *self);

/* Notes the shards of a report, which may itself be a merge. The first report says how many there are. */
bool sweep_split_add(sweep_split *self, const report *shard, failure *failure);

/* Those that were given, as `run` lists them. */
sweep_shards *sweep_split_given(const sweep_split *self);

/* Those that are absent or unfinished. `merged` has the ranges of all the reports. The caller frees the
 * items. */
count_list sweep_split_missing(const sweep_split *self, const sweep *merged);
