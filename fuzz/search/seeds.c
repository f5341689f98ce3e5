#include "fuzz/search/seeds.h"
#include "fuzz/family/family.h"

/* Up to SMALL jobs, each count has several seeds; above, every doubling has one. */
enum { SMALL = 32, SEEDS_WHEN_SMALL = 2 };

static size_t next_count(size_t jobs, size_t most) {
    if (jobs < SMALL || jobs == most)
        return jobs + 1;
    return 2 * jobs < most ? 2 * jobs : most;
}

void seeds_offer(campaign *campaign) {
    size_t most = campaign->plan.most_jobs;
    instance instance;
    candidate candidate;
    mpq_t load;
    instance_init(&instance), mpq_init(load);
    family_parse_load(load, NULL, &(failure){0});
    for (size_t jobs = 1; jobs <= most && !monitor_stop_requested(); jobs = next_count(jobs, most)) {
        for (family family = 0; family < FAMILIES; family++) {
            sampler sampler;
            sampler_init(&sampler, family, jobs, campaign->judge.claim->policy.eps, load,
                         campaign->plan.seed);
            for (uint64_t index = 0; index < (jobs <= SMALL ? SEEDS_WHEN_SMALL : 1); index++) {
                sampler_draw(&sampler, &instance, index);
                if (candidate_from_instance(&candidate, &instance))
                    campaign_offer(campaign, &candidate);
            }
        }
    }
    instance_clear(&instance), mpq_clear(load);
}
