/* Keeps count of a sweep's shards, so that a merge takes each once and names those that it lacks. */
#include "report/sweep/shards.h"
#include "base/limits.h"

#include <inttypes.h>

void sweep_split_init(sweep_split *self) { *self = (sweep_split){0}; }

void sweep_split_clear(sweep_split *self) { free(self->states); }

static shard_state state_in(const report *report, uint64_t index) {
    if (report->verdict == VERDICT_INTERRUPTED || count_list_has(&report->sweep.missing_shards, index))
        return SHARD_CUT_SHORT;
    return SHARD_FINISHED;
}

bool sweep_split_add(sweep_split *self, const report *shard, failure *failure) {
    const sweep_shards *own = shard->run.shards;
    uint64_t count = own ? own->count : 0;
    if (!self->states) {
        if (count < 1 || count > LIMIT_SHARDS)
            return failure_set(failure,
                               "\"run\" does not say which shard this is; give it as sweep wrote it");
        self->count = count;
        self->states = memory_new(count, sizeof *self->states);
    }
    if (!own || count != self->count)
        return failure_set(failure,
                           "it is from a split into %" PRIu64 " shards, not %" PRIu64
                           "; merge only shards of one split",
                           count, self->count);
    EACH (index, &own->indices) {
        if (*index >= count || self->states[*index] != SHARD_ABSENT)
            return failure_set(failure, "shard %" PRIu64 "/%" PRIu64 " is repeated; give each shard once",
                               *index, count);
        self->states[*index] = state_in(shard, *index);
    }
    return true;
}

sweep_shards *sweep_split_given(const sweep_split *self) {
    sweep_shards *given = NEW(sweep_shards);
    given->count = self->count;
    for (uint64_t index = 0; index < self->count; index++)
        if (self->states[index] != SHARD_ABSENT)
            count_list_add(&given->indices, index);
    return given;
}

/* A time limit may end a shard anywhere, but not before its first index. */
static bool has_begun(const sweep *merged, range shard) {
    bool is_empty = shard.from == shard.to;
    return is_empty || sweep_covers(merged, shard.from);
}

count_list sweep_split_missing(const sweep_split *self, const sweep *merged) {
    count_list missing = {0};
    for (uint64_t index = 0; index < self->count; index++)
        if (self->states[index] != SHARD_FINISHED ||
            !has_begun(merged, sweep_shard(merged, index, self->count)))
            count_list_add(&missing, index);
    return missing;
}
