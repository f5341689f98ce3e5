/* The cells of a sweep, and the ranges of indices that it has covered. */
#include "fuzz/sweep/sweep.h"
#include "base/memory.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

void sweep_clear(sweep *sweep) {
    for (size_t i = 0; i < sweep->cell_count; i++)
        totals_clear(&sweep->cells[i].totals);
    free(sweep->cells);
    free(sweep->ranges);
}

/* Stored digests depend on this text. */
static uint64_t cell_key(const sweep *sweep, const claim *claim, family family, size_t jobs,
                         mpq_srcptr load) {
    text_stream key;
    FILE *stream = memory_stream(&key);
    gmp_fprintf(stream, "%Qd %s %zu %Qd %" PRIu64 " %s", claim->policy.eps, family_name(family), jobs, load,
                sweep->seed, claim->policy.text);
    if (policy_is_fast(&claim->policy))
        gmp_fprintf(stream, " --speed %Qd", claim->policy.speed);
    if (claim->batch)
        fputs(" --batch", stream);
    if (claim->has_error)
        gmp_fprintf(stream, " --error %Qd,%Qd", claim->least_error, claim->most_error);
    if (family == GRID && sweep->grid_from > 0)
        fprintf(stream, " --grid-from %" PRIu64, sweep->grid_from);
    memory_text(&key);
    uint64_t hash = XXH3_64bits(key.text, key.length);
    free(key.text);
    return hash;
}

void sweep_add_cell(sweep *sweep, const claim *claim, family family, size_t jobs, mpq_srcptr load) {
    sweep->cells = memory_reserve(sweep->cells, &sweep->cell_capacity, sweep->cell_count + 1, sizeof(cell));
    cell *cell = &sweep->cells[sweep->cell_count++];
    cell->claim = claim;
    sampler_init(&cell->sampler, family, jobs, claim->policy.eps, load, sweep->seed);
    sampler_set_model(&cell->sampler, claim->batch, claim->has_error ? claim->least_error : NULL,
                      claim->most_error);
    cell->sampler.grid_from = sweep->grid_from;
    totals_init(&cell->totals);
    cell->key = cell_key(sweep, claim, family, jobs, load);
}

static bool overlap(range a, range b) { return a.from < b.to && b.from < a.to; }

/* Puts one range in the place of those from `first` to before `end`, which may be none. */
static void replace_ranges(sweep *sweep, size_t first, size_t end, range replacement) {
    size_t later = sweep->range_count - end;
    sweep->ranges = memory_resize(sweep->ranges, sweep->range_count + 1, sizeof(range));
    memmove(sweep->ranges + first + 1, sweep->ranges + end, later * sizeof(range));
    sweep->ranges[first] = replacement;
    sweep->range_count = first + 1 + later;
}

bool sweep_add_range(sweep *sweep, range added) {
    if (added.from == added.to)
        return true;
    /* The ranges from `first` to before `end` touch the new one, and are joined with it. */
    size_t first = 0;
    while (first < sweep->range_count && sweep->ranges[first].to < added.from)
        first++;
    range joined = added;
    size_t end = first;
    for (; end < sweep->range_count && sweep->ranges[end].from <= added.to; end++) {
        range neighbour = sweep->ranges[end];
        if (overlap(neighbour, added))
            return false;
        if (neighbour.from < joined.from)
            joined.from = neighbour.from;
        if (neighbour.to > joined.to)
            joined.to = neighbour.to;
    }
    replace_ranges(sweep, first, end, joined);
    return true;
}

uint64_t sweep_covered(const sweep *sweep) {
    uint64_t indices = 0;
    for (size_t i = 0; i < sweep->range_count; i++)
        indices += sweep->ranges[i].to - sweep->ranges[i].from;
    return indices;
}

bool sweep_covers(const sweep *sweep, uint64_t index) {
    for (size_t i = 0; i < sweep->range_count; i++)
        if (sweep->ranges[i].from <= index && index < sweep->ranges[i].to)
            return true;
    return index == NO_INDEX;
}

range sweep_shard(const sweep *sweep, uint64_t index, uint64_t count) {
    assert(index < count);
    unsigned __int128 all = sweep->endless ? FAMILY_MOST_INDICES : sweep->instances;
    return (range){(uint64_t)(all * index / count), (uint64_t)(all * (index + 1) / count)};
}
