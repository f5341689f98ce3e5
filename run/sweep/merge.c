/* Joins the shards of a sweep. Totals do not depend on order, so the sum is what one run would give. */
#include "fuzz/sweep/findings.h"
#include "report/sweep/restore.h"
#include "report/sweep/shards.h"
#include "run/sweep/cells.h"
#include "run/sweep/report.h"
#include "run/sweep/sweep.h"

static bool add_shard(sweep *sum, sweep_split *split, const report *shard, failure *failure) {
    if (!sweep_split_add(split, shard, failure))
        return false;
    return sweep_restore(sum, &shard->sweep, failure);
}

static report *merge_into(sweep *sum, request *request, const loaded_reports *shards) {
    if (!sweep_of_request(sum, request))
        return NULL;
    SCOPED(sweep_split, split);
    EACH (shard, shards) {
        if (!add_shard(sum, &split, shard->report, &request->failure)) {
            failure_prepend(&request->failure, "%s: ", shard->name);
            return NULL;
        }
    }
    request->run.shards = sweep_split_given(&split);
    bool confirmed = sweep_confirm_records(sum, request->threads, request->monitor, CROSS_CHECK_SMALL);
    count_list missing = sweep_split_missing(&split, sum);
    report *merged = sweep_report(request, sum, !confirmed, &missing);
    free(missing.items);
    return merged;
}

report *merge_sweeps(request *request, const loaded_reports *shards) {
    sweep sum;
    report *merged = merge_into(&sum, request, shards);
    sweep_clear(&sum);
    return merged;
}
