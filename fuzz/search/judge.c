#include "fuzz/search/judge.h"

void judge_init(judge *self, const claim *claim) {
    self->claim = claim;
    self->checker = checker_new(claim);
    self->estimate = estimate_new(claim);
    for (uint32_t opt = 0; opt <= NICHE_MOST_AIMED; opt++) {
        uint32_t allowed = claim_allowed_jobs(claim, opt);
        self->aims[opt] = (aim){(allowed < CANDIDATE_MOST_JOBS ? allowed : CANDIDATE_MOST_JOBS) + 1, opt};
    }
    instance_init(&self->instance);
    outcome_init(&self->outcome);
    mpq_init(self->flow_ratio);
}

void judge_clear(judge *self) {
    checker_free(self->checker);
    estimate_free(self->estimate);
    instance_clear(&self->instance);
    outcome_clear(&self->outcome);
    mpq_clear(self->flow_ratio);
}

void judge_check(judge *self, const candidate *candidate) {
    candidate_to_instance(&self->instance, candidate);
    checker_run(self->checker, &self->outcome, &self->instance);
    self->violated = outcome_violated(&self->outcome, self->claim);
}

static void add_grade(judge *self, niche niche, int64_t tier, double score) {
    assert(self->grade_count < NICHE_MOST_GRADES && niche < NICHES);
    self->grades[self->grade_count++] = (grade){niche, tier, score};
}

/* An estimate that the exact run contradicts earns no grade. */
static void grade_estimates(judge *self, size_t jobs) {
    const moment *peak = &self->outcome.peak;
    for (uint32_t opt = 1; opt <= NICHE_MOST_AIMED && opt < jobs; opt++) {
        aim crowd = {estimate_crowd(self->estimate, opt), opt};
        if (crowd.alg > opt && crowd.alg * peak->opt <= peak->alg * opt)
            add_grade(self, niche_crowd(opt), niche_crowd_tier(crowd.alg, jobs),
                      estimate_score(self->estimate, crowd));
        if (self->aims[opt].alg > jobs)
            continue;
        double score = estimate_score(self->estimate, self->aims[opt]);
        if (score <= 1 || self->violated == LOCAL) {
            add_grade(self, niche_closest(opt), 0, score);
            add_grade(self, niche_drain(opt, jobs), 0, score);
        }
    }
}

void judge_grade(judge *self, const candidate *candidate) {
    judge_check(self, candidate);
    self->grade_count = 0;
    if (self->violated != NEITHER)
        add_grade(self, NICHE_BREACH, 0, 0);
    add_grade(self, NICHE_PEAK, 0, (double)self->outcome.peak.alg / self->outcome.peak.opt);
    outcome_flow_ratio(self->flow_ratio, &self->outcome);
    add_grade(self, niche_flow(candidate->jobs), 0, mpq_get_d(self->flow_ratio));
    estimate_run(self->estimate, candidate, candidate->jobs);
    grade_estimates(self, candidate->jobs);
}
