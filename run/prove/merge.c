/* Joins the shards of a proof. */
#include "report/prove/shards.h"
#include "run/prove/prove.h"
#include "run/prove/report.h"

report *merge_proofs(request *request, const loaded_reports *shards) {
    int jobs = (int)request_count(request, "jobs");
    proof sum;
    report *merged = NULL;
    if (proof_join_shards(&sum, request->claims, jobs, shards, &request->failure))
        merged = proof_report(request, &sum, true);
    proof_clear(&sum);
    return merged;
}
