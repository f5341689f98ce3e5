/* ALG's and OPT's schedules of one instance, side by side. */
#include "referee/schedules.h"
#include "referee/simulate.h"

void flow_times_init(flow_times *self) { mpq_inits(self->alg, self->opt, self->ratio, NULL); }

void flow_times_clear(flow_times *self) { mpq_clears(self->alg, self->opt, self->ratio, NULL); }

void schedule_pair_init(schedule_pair *self) {
    flow_times_init(&self->flow);
    number_list_init(&self->releases);
    number_list_init(&self->alg_completions);
    number_list_init(&self->opt_completions);
    number_list_init(&self->events);
}

void schedule_pair_clear(schedule_pair *self) {
    flow_times_clear(&self->flow);
    number_list_clear(&self->releases);
    number_list_clear(&self->alg_completions);
    number_list_clear(&self->opt_completions);
    number_list_clear(&self->events);
}

void schedule_pair_run(schedule_pair *self, const policy *alg, const sorted_jobs *jobs) {
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    simulate_to_end(self->flow.alg, &self->alg_completions, alg, jobs);
    simulate_to_end(self->flow.opt, &self->opt_completions, &srpt, jobs);
    mpq_div(self->flow.ratio, self->flow.alg, self->flow.opt);

    for (size_t j = 0; j < jobs->count; j++) {
        number_list_append(&self->releases, jobs->at[j].release);
        number_list_append(&self->events, jobs->at[j].release);
        number_list_append(&self->events, self->alg_completions.at[j]);
        number_list_append(&self->events, self->opt_completions.at[j]);
    }
    number_list_sort(&self->events);
}

jobs_held schedule_pair_held_at(const schedule_pair *self, mpq_srcptr time) {
    size_t released = number_list_count_up_to(&self->releases, time);
    return (jobs_held){.time = time,
                       .alg = released - number_list_count_up_to(&self->alg_completions, time),
                       .opt = released - number_list_count_up_to(&self->opt_completions, time)};
}

mpq_srcptr schedule_pair_first_violation(const schedule_pair *self, const claim *claim) {
    for (size_t i = 0; i < self->events.count; i++) {
        jobs_held held = schedule_pair_held_at(self, self->events.at[i]);
        if (!claim_allows(claim, held.alg, held.opt))
            return held.time;
    }
    return NULL;
}

void jobs_held_ratio(mpq_ptr ratio, jobs_held held) {
    mpq_set_ui(ratio, held.alg, held.opt);
    mpq_canonicalize(ratio);
}

static bool has_greater_ratio(jobs_held a, jobs_held b) {
    SCOPED(mpq_t, ratio_of_a, ratio_of_b);
    jobs_held_ratio(ratio_of_a, a);
    jobs_held_ratio(ratio_of_b, b);
    return mpq_cmp(ratio_of_a, ratio_of_b) > 0;
}

/* OPT holds a job at a release. When it holds none, ALG holds none either, and there is no ratio. */
jobs_held schedule_pair_peak(const schedule_pair *self, mpq_srcptr from) {
    jobs_held peak = schedule_pair_held_at(self, from);
    for (size_t i = 0; i < self->events.count; i++) {
        jobs_held held = schedule_pair_held_at(self, self->events.at[i]);
        if (mpq_cmp(held.time, from) > 0 && held.opt > 0 && has_greater_ratio(held, peak))
            peak = held;
    }
    return peak;
}
