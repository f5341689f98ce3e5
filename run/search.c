/* The steps that all commands with a search take. */
#include "run/search.h"

search_plan search_plan_of(const request *request) {
    return (search_plan){
        .workers = request->threads,
        .seed = request_count(request, "seed"),
        .monitor = request->monitor,
    };
}

bool search_suits_claims(request *request) {
    for (size_t i = 0; i < request->claim_count; i++)
        if (!candidate_suits(&request->claims[i], &request->failure))
            return false;
    return true;
}

bool search_has_one_budget(request *request) {
    bool counts_runs = request_count(request, "runs") > 0;
    bool counts_seconds = request_seconds(request, "seconds") > 0;
    if (counts_runs == counts_seconds)
        return failure_set(&request->failure, "--seconds and --runs each set the budget; give one of them");
    return true;
}

instance *instance_new_of_candidate(const candidate *candidate) {
    if (candidate->jobs == 0)
        return NULL;
    SCOPED(instance, jobs);
    candidate_to_instance(&jobs, candidate);
    return instance_new_copy(&jobs);
}
