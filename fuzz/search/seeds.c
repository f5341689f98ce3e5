#include "fuzz/search/seeds.h"

void seeds_offer(campaign *campaign) {
    double hidden = campaign->judge.estimate->hidden;
    candidate staircase = {0};
    while (staircase.jobs < campaign->plan.most_jobs && staircase.jobs < 64) {
        staircase.job[staircase.jobs] =
            (candidate_job){candidate_ticks(720720 * hidden * (double)staircase.jobs), 720720};
        staircase.jobs++;
        campaign_offer(campaign, &staircase);
    }
}
