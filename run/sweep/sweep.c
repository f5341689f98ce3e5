/* Runs one shard of a sweep, from its start or from a checkpoint. */
#include "run/sweep/sweep.h"
#include "fuzz/sweep/findings.h"
#include "report/sweep/restore.h"
#include "run/checkpoint.h"
#include "run/deliver.h"
#include "run/sweep/cells.h"
#include "run/sweep/report.h"

typedef struct {
    request *request;
    uint64_t shard, shards;
    sweep sweep;
    checkpoint checkpoint;
    bool violation_saved;
} sweep_work;

static range indices_of_shard(const sweep_work *self) {
    return sweep_shard(&self->sweep, self->shard, self->shards);
}

static bool is_same_shard(const sweep_work *self, const sweep_shards *saved) {
    if (!saved || saved->count != self->shards)
        return false;
    return saved->indices.count == 1 && saved->indices.items[0] == self->shard;
}

/* A shard is checked in rising order, so what it has done is one range from its first index. */
static bool covers_a_start_of_shard(const sweep_work *self) {
    const sweep *sweep = &self->sweep;
    if (sweep->range_count == 0)
        return true;
    range shard = indices_of_shard(self);
    return sweep->range_count == 1 && sweep->ranges[0].from == shard.from && sweep->ranges[0].to <= shard.to;
}

static bool resume(void *work, const report *saved) {
    sweep_work *self = work;
    failure *failure = &self->request->failure;
    if (!is_same_shard(self, saved->run.shards))
        return checkpoint_refuse_other_work(&self->checkpoint);
    if (!sweep_restore(&self->sweep, &saved->sweep, failure))
        return false;
    if (!covers_a_start_of_shard(self))
        return failure_set(failure, "its ranges are not those of this shard");
    return true;
}

static report *report_so_far(void *work) {
    const sweep_work *self = work;
    return sweep_checkpoint_report(self->request, &self->sweep);
}

static report *final_report(void *work, bool finished) {
    sweep_work *self = work;
    return sweep_report(self->request, &self->sweep, !finished, NULL);
}

static bool has_violation(const sweep *sweep) {
    for (size_t i = 0; i < sweep->cell_count; i++)
        if (sweep->cells[i].totals.sums.violations > 0)
            return true;
    return false;
}

static void save_violation(sweep_work *self) {
    self->violation_saved = true;
    checkpoint_save(&self->checkpoint);
    sweep_findings found;
    sweep_findings_init(&found, &self->sweep);
    if (found.verdict == VERDICT_VIOLATED && found.violated_cell)
        deliver_counterexample(self->request, &found.counterexample, found.violated_cell->claim, NULL);
    sweep_findings_clear(&found);
}

/* The first violation does not wait for the end of the sweep, nor for the next checkpoint. */
static void after_round(void *work) {
    sweep_work *self = work;
    if (self->checkpoint.path && !self->violation_saved && has_violation(&self->sweep))
        save_violation(self);
    checkpoint_save_if_due(&self->checkpoint);
}

/* False if it was asked to stop. */
static bool check_remaining_indices(sweep_work *self) {
    const request *request = self->request;
    sweep *sweep = &self->sweep;
    sweep_options options = {
        .threads = request->threads,
        .scalar = request_flag(request, "scalar"),
        .monitor = request->monitor,
        .after_round = after_round,
        .context = self,
    };
    double seconds = request_seconds(request, "seconds");
    if (seconds > 0)
        options.deadline = request->started + seconds;
    range remaining = indices_of_shard(self);
    if (sweep->range_count > 0) {
        if (seconds > 0 && options.deadline <= monitor_seconds()) /* earlier runs have used up the time */
            return true;
        remaining.from = sweep->ranges[sweep->range_count - 1].to;
    }
    return sweep_run(sweep, remaining, &options);
}

static report *run_shard(sweep_work *self) {
    request *request = self->request;
    if (!sweep_of_request(&self->sweep, request))
        return NULL;
    if (!checkpoint_open(&self->checkpoint))
        return NULL;
    monitor_set_salvage(request->monitor, checkpoint_write, &self->checkpoint);
    bool finished = check_remaining_indices(self);
    if (finished)
        finished = sweep_confirm_records(&self->sweep, request->threads, request->monitor, CROSS_CHECK_SMALL);
    return checkpoint_finish(&self->checkpoint, finished);
}

static void note_run_details(const sweep_work *self) {
    run_details *run = &self->request->run;
    run->shards = NEW(sweep_shards);
    run->shards->count = self->shards;
    count_list_add(&run->shards->indices, self->shard);
    run->has_time_limit = true;
    run->time_limit = request_seconds(self->request, "seconds");
}

report *run_sweep(request *request) {
    sweep_work self = {
        .request = request,
        .shard = settings_count_at(&request->settings, "shard", 0),
        .shards = settings_count_at(&request->settings, "shard", 1),
    };
    self.checkpoint = (checkpoint){
        .request = request,
        .noun = "sweep",
        .work = &self,
        .resume = resume,
        .report_so_far = report_so_far,
        .final_report = final_report,
    };
    note_run_details(&self);
    report *report = run_shard(&self);
    checkpoint_clear(&self.checkpoint);
    sweep_clear(&self.sweep);
    return report;
}
