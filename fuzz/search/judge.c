/* Runs the checker and the estimate on a candidate, and turns their results into grades. */
#include "fuzz/search/judge.h"

void judge_init(judge *self, const claim *claim) {
    self->claim = claim;
    self->checker = checker_new(claim);
    self->estimate = estimate_new(claim);
    for (uint32_t opt = 0; opt <= NICHE_MOST_OPT; opt++) {
        uint32_t allowed = claim_allowed_jobs(claim, opt);
        if (allowed > CANDIDATE_MOST_JOBS)
            allowed = CANDIDATE_MOST_JOBS;
        self->aims[opt] = (aim){allowed + 1, opt};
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

uint32_t judge_aims_within(const judge *self, size_t jobs) {
    uint32_t count = 0;
    while (count < NICHE_MOST_OPT && self->aims[count + 1].alg <= jobs)
        count++;
    return count;
}

void judge_check(judge *self, const candidate *candidate) {
    candidate_to_instance(&self->instance, candidate);
    checker_run(self->checker, &self->outcome, &self->instance);
    self->violated = outcome_violated(&self->outcome, self->claim);
}

static void add_grade(judge *self, grade grade) {
    assert(self->grade_count < JUDGE_MOST_GRADES && grade.niche < NICHES);
    self->grades[self->grade_count++] = grade;
}

/* An estimated crowd earns no grade if its ratio is above the exact worst local ratio. */
static void grade_crowd(judge *self, uint32_t opt) {
    const moment *peak = &self->outcome.peak;
    uint32_t held = estimate_most_held(self->estimate, opt);
    if (held <= opt || held * peak->opt > peak->alg * opt)
        return;
    double score = estimate_score(self->estimate, (aim){held, opt});
    add_grade(self, (grade){niche_crowd(opt), .held = held, .score = score});
}

/* A score above 1 says that the local claim breaks. It earns no grade unless the exact run agrees. */
static void grade_closeness(judge *self, uint32_t opt, size_t jobs) {
    if (self->aims[opt].alg > jobs)
        return;
    double score = estimate_score(self->estimate, self->aims[opt]);
    if (score <= 1 || self->violated == LOCAL) {
        add_grade(self, (grade){niche_closest(opt), .score = score});
        add_grade(self, (grade){niche_closest_by_jobs(opt, jobs), .score = score});
    }
}

void judge_grade(judge *self, const candidate *candidate) {
    size_t jobs = candidate->jobs;
    judge_check(self, candidate);
    self->grade_count = 0;
    if (self->violated != NEITHER)
        add_grade(self, (grade){.niche = NICHE_VIOLATION});
    const moment *peak = &self->outcome.peak;
    add_grade(self, (grade){NICHE_PEAK, .score = (double)peak->alg / peak->opt});
    outcome_flow_ratio(self->flow_ratio, &self->outcome);
    add_grade(self, (grade){niche_flow(jobs), .score = mpq_get_d(self->flow_ratio)});

    estimate_run(self->estimate, candidate, jobs);
    for (uint32_t opt = 1; opt <= NICHE_MOST_OPT && opt < jobs; opt++) {
        grade_crowd(self, opt);
        grade_closeness(self, opt, jobs);
    }
}
