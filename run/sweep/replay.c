/* Replays a sweep. The stored totals are taken up, and then replaced as far as the replay goes. */
#include "run/replay.h"
#include "fuzz/sweep/findings.h"
#include "report/sweep/restore.h"
#include "run/sweep/cells.h"
#include "run/sweep/report.h"
#include "run/sweep/sweep.h"

#include <inttypes.h>
#include <string.h>

/* Forgets the totals of `count` cells from `first` on, and checks their instances again. */
static bool run_cells_again(const request *request, const sweep *stored, size_t first, size_t count) {
    sweep part = *stored; /* it shares the cells, and has ranges of its own */
    part.cells = stored->cells + first;
    part.cell_count = count;
    part.ranges = NULL;
    part.range_count = 0;
    for (size_t i = 0; i < count; i++)
        totals_reset(&part.cells[i].totals);

    replay_announce(request, (double)count / (double)stored->cell_count);
    sweep_options options = {.threads = request->threads, .monitor = request->monitor};
    bool finished = true;
    for (size_t i = 0; finished && i < stored->range_count; i++)
        finished = sweep_run(&part, stored->ranges[i], &options);
    if (finished)
        finished = sweep_confirm_records(&part, request->threads, request->monitor, CROSS_CHECK_SMALL);
    free(part.ranges);
    return finished;
}

/* A cell's name is its index, or EPS,FAMILY,JOBS. */
static bool names_cell(const char *name, const cell *cell, size_t index) {
    size_t number_length = strcspn(name, ",");
    SCOPED(mpq_t, number);
    failure unused;
    if (!exact_parse(number, name, number_length, &unused))
        return false;
    const char *rest = name + number_length;
    if (*rest == '\0')
        return mpq_cmp_ui(number, index, 1) == 0;
    owned char *own_rest = memory_format(",%s,%zu", family_name(cell->sampler.family), cell->sampler.jobs);
    return mpq_equal(number, cell->claim->policy.eps) && strcmp(rest, own_rest) == 0;
}

static bool replay_one_cell(request *request, const sweep *sweep, const char *name) {
    size_t index = 0;
    while (index < sweep->cell_count && !names_cell(name, &sweep->cells[index], index))
        index++;
    if (index == sweep->cell_count)
        return failure_set(
            &request->failure,
            "--cell: there is no cell \"%.60s\"; give a number from 0 to %zu, or EPS,FAMILY,JOBS", name,
            sweep->cell_count - 1);
    const cell *cell = &sweep->cells[index];
    owned char *eps = exact_text(cell->claim->policy.eps);
    replay_trust(request, "cells[]");
    replay_scope(request, "only cell %zu of %zu (eps %.40s, %s, %zu jobs), with its %" PRIu64 " instances",
                 index, sweep->cell_count, eps, family_name(cell->sampler.family), cell->sampler.jobs,
                 sweep_covered(sweep));
    return run_cells_again(request, sweep, index, 1);
}

/* A checkpoint lists none, and the run that resumes it confirms its records. */
static bool rerun_listed_witnesses(const request *request, sweep *sweep) {
    if (request->stored->sweep.checkpoint)
        return true;
    return sweep_confirm_records(sweep, request->threads, request->monitor, RERUN_SMALL);
}

static bool replay_cells(request *request, sweep *sweep) {
    const replay *replay = request->replay;
    if (replay->cell)
        return replay_one_cell(request, sweep, replay->cell);
    size_t cells = sweep->cell_count;
    const char *plural = text_plural((double)cells);
    if (replay->depth == REPLAY_ALL) {
        replay_scope(request, "all %" PRIu64 " instances, in %zu cell%s", sweep_covered(sweep) * cells, cells,
                     plural);
        return run_cells_again(request, sweep, 0, cells);
    }
    replay_scope(request, "only the stored witnesses of %zu cell%s; the sweep was not run again", cells,
                 plural);
    if (replay->depth == REPLAY_IMPLIED)
        return rerun_listed_witnesses(request, sweep);
    replay_trust(request, "cells[]");
    return sweep_confirm_records(sweep, request->threads, request->monitor, CROSS_CHECK_SMALL_RERUN_LARGE);
}

/* A checkpoint is always interrupted, whatever its cells have met. */
static bool verdict_admits_mismatches(const sweep *sweep, const report *stored, failure *failure) {
    if (stored->verdict == VERDICT_MISMATCH || stored->sweep.checkpoint)
        return true;
    for (size_t i = 0; i < sweep->cell_count; i++)
        if (sweep->cells[i].totals.first_mismatch != NO_INDEX)
            return failure_mismatch(failure, "cells[%zu] has a mismatch, and the verdict does not say so", i);
    return true;
}

/* Nothing in a report shows why it ended early, or how much more was planned. */
static void trust_the_ending(const request *request) {
    const report *stored = request->stored;
    if (stored->verdict == VERDICT_INTERRUPTED)
        replay_trust(request, "verdict");
    if (stored->sweep.missing_shards.count > 0)
        replay_trust(request, "missing_shards");
    if (!stored->sweep.complete)
        replay_trust(request, "config.instances");
}

static report *replay_with(request *request, sweep *sweep) {
    const report *stored = request->stored;
    if (!sweep_of_request(sweep, request))
        return NULL;
    if (!sweep_restore(sweep, &stored->sweep, &request->failure))
        return NULL;
    if (!verdict_admits_mismatches(sweep, stored, &request->failure))
        return NULL;
    trust_the_ending(request);
    if (!replay_cells(request, sweep))
        return NULL;
    if (stored->sweep.checkpoint)
        return sweep_checkpoint_report(request, sweep);
    return sweep_report(request, sweep, stored->verdict == VERDICT_INTERRUPTED,
                        &stored->sweep.missing_shards);
}

report *replay_sweep(request *request) {
    sweep sweep;
    report *fresh = replay_with(request, &sweep);
    sweep_clear(&sweep);
    return fresh;
}
