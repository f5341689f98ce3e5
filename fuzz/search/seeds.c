/* Starts a search's corpus from the families of random instances. */
#include "fuzz/family/family.h"
#include "fuzz/search/search.h"

/* Up to FEW_JOBS, each job count has several seeds of each family. Above that, every doubling has one. */
enum { FEW_JOBS = 32, SEEDS_WITH_FEW_JOBS = 2 };

static size_t next_job_count(size_t jobs, size_t most) {
    if (jobs < FEW_JOBS || jobs == most)
        return jobs + 1;
    return 2 * jobs < most ? 2 * jobs : most;
}

static void offer_family(search *search, family family, size_t jobs) {
    SCOPED(mpq_t, load);
    mpq_set_ui(load, 9, 10);
    sampler sampler;
    sampler_init(&sampler, family, jobs, search->judge.claim->policy.eps, load, search->plan.seed);
    SCOPED(instance, instance);
    uint64_t seeds = jobs <= FEW_JOBS ? SEEDS_WITH_FEW_JOBS : 1;
    for (uint64_t index = 0; index < seeds; index++) {
        sampler_draw(&sampler, &instance, index);
        candidate candidate;
        if (candidate_from_instance(&candidate, &instance))
            search_offer(search, &candidate);
    }
}

void search_offer_seeds(search *search) {
    size_t most = search->plan.most_jobs;
    for (size_t jobs = 1; jobs <= most; jobs = next_job_count(jobs, most)) {
        if (monitor_stopped(search->plan.monitor))
            return;
        for (family family = 0; family < FAMILIES; family++)
            offer_family(search, family, jobs);
    }
}
