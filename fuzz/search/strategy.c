/* Mixes annealing runs with single mutations, and chooses what each run aims at and starts from. */
#include "fuzz/search/strategy.h"
#include "verify/tail.h"

/* One proposal in ANNEAL_EVERY carries the annealing run on by ANNEAL_STEPS. */
enum { ANNEAL_EVERY = 8, ANNEAL_STEPS = 48 };

void strategy_init(strategy *self, const judge *judge, const archive *archive, size_t most_jobs,
                   bool flow_goal, uint64_t seed) {
    *self = (strategy){.judge = judge, .archive = archive, .flow_goal = flow_goal, .rng = {.seed = seed}};
    self->mutator = (mutator){&self->rng, judge->estimate, most_jobs};
    self->annealer.mutator = self->mutator;
    self->most_opt = judge_aims_within(judge, most_jobs);
    if (flow_goal)
        self->seeks_crowds = tail_suits(judge->claim);
    else
        self->seeks_crowds = self->most_opt == 0;
}

static size_t lesser(size_t a, size_t b) { return a < b ? a : b; }

/* Taking from the archive. */

static bool can_take(const strategy *self, niche niche) {
    const candidate *best = self->archive->best[niche];
    return best != NULL && best->jobs <= self->mutator.most_jobs;
}

/* Leaves `candidate` as it is where the niche is empty, or its best has too many jobs. */
static bool take(const strategy *self, candidate *candidate, niche niche) {
    if (!can_take(self, niche))
        return false;
    candidate_copy(candidate, self->archive->best[niche]);
    return true;
}

static size_t any_job_count(strategy *self) { return 1 + rng_below(&self->rng, self->mutator.most_jobs); }

static void take_any(strategy *self, candidate *candidate) {
    const archive *archive = self->archive;
    if (self->flow_goal || rng_one_in(&self->rng, 3))
        take(self, candidate, niche_flow(any_job_count(self)));
    else if (archive->filled_count > 0)
        take(self, candidate, archive->filled[rng_below(&self->rng, archive->filled_count)]);
}

static size_t job_count_near(strategy *self, size_t jobs) {
    size_t distance = rng_small(&self->rng, 4 + jobs / 8);
    if (rng_one_in(&self->rng, 3))
        return lesser(jobs + distance, self->mutator.most_jobs);
    return jobs > distance ? jobs - distance : 1;
}

/* A number of jobs for OPT to hold in a crowd. Its niche may be empty. */
static uint32_t any_opt_count(strategy *self) {
    return 1 + rng_small(&self->rng, lesser(self->mutator.most_jobs / 2, NICHE_MOST_OPT));
}

/* Annealing. */

typedef struct {
    aim aim;
    size_t jobs;
    niche start; /* The run may start from the best of this niche. */
} annealing_plan;

static annealing_plan plan_flow_ratio(strategy *self) {
    size_t jobs = any_job_count(self);
    return (annealing_plan){.aim = {0, 0}, .jobs = jobs, .start = niche_flow(job_count_near(self, jobs))};
}

/* Small counts for OPT are much the likeliest, and so are few jobs beyond those that ALG must hold. */
static annealing_plan plan_violation(strategy *self) {
    enum { FEW_SPARE_JOBS = 4 };
    uint32_t most_opt = 1 + rng_below(&self->rng, self->most_opt);
    uint32_t opt = 1 + rng_small(&self->rng, most_opt);
    annealing_plan plan = {.aim = self->judge->aims[opt]};
    size_t spare = self->mutator.most_jobs - plan.aim.alg;
    if (rng_one_in(&self->rng, 2))
        plan.jobs = plan.aim.alg + rng_small(&self->rng, spare + 1);
    else
        plan.jobs = plan.aim.alg + rng_below(&self->rng, lesser(spare, FEW_SPARE_JOBS) + 1);
    if (rng_one_in(&self->rng, 4))
        plan.start = niche_crowd(opt);
    else
        plan.start = niche_closest_by_jobs(opt, job_count_near(self, plan.jobs));
    return plan;
}

/* With no local claim to break, the aim is one job more than ALG has been seen to hold. */
static annealing_plan plan_larger_crowd(strategy *self, uint32_t opt) {
    uint32_t held = opt;
    if (self->archive->best[niche_crowd(opt)] != NULL)
        held = archive_most_held(self->archive, opt);
    if (held >= self->mutator.most_jobs)
        return plan_flow_ratio(self);
    size_t jobs = held + 1 + rng_small(&self->rng, self->mutator.most_jobs - held);
    return (annealing_plan){.aim = {held + 1, opt}, .jobs = jobs, .start = niche_crowd(opt)};
}

/* Makes a crowd last longer, which leaves more room to nest another in it. The run is cool enough to keep the
 * score above 1, where the crowd exists. */
static void start_lengthening_crowd(strategy *self, uint32_t opt) {
    enum { STEPS_A_JOB = 100 };
    annealer *annealer = &self->annealer;
    const grade *grade = &self->archive->grades[niche_crowd(opt)];
    take(self, &annealer->current, niche_crowd(opt));
    annealer->aim = (aim){grade->held, opt};
    annealer->mutator.most_jobs = annealer->current.jobs;
    double margin = 1 - 1 / grade->score;
    anneal_start(annealer, STEPS_A_JOB * annealer->current.jobs, margin / 16);
}

/* A run starts from libFuzzer's offer, from the archive, or one time in `fresh_odds` from random jobs. */
static void choose_start(strategy *self, const candidate *offered, niche niche, uint32_t fresh_odds) {
    annealer *annealer = &self->annealer;
    if (offered->jobs > 0 && rng_one_in(&self->rng, 8))
        candidate_copy(&annealer->current, offered);
    else if (!rng_one_in(&self->rng, fresh_odds) && can_take(self, niche))
        take(self, &annealer->current, niche);
    else
        mutate_from_nothing(&annealer->mutator, &annealer->current);
    candidate_refine(&annealer->current);
    mutate_resize(&annealer->mutator, &annealer->current);
}

/* Short runs settle easy claims at once. Long ones come in as the search goes on. */
static size_t choose_steps(strategy *self, size_t jobs) {
    enum { FIRST_STEPS_A_JOB = 200, MORE_EACH_RUN = 40, GROWING_RUNS = 100 };
    size_t most_a_job = FIRST_STEPS_A_JOB + MORE_EACH_RUN * lesser(self->annealing_runs, GROWING_RUNS);
    return (size_t)((double)jobs * (double)most_a_job * rng_scale(&self->rng, 4));
}

static void start_annealing(strategy *self, const candidate *offered) {
    bool for_violation = !self->flow_goal && self->most_opt > 0 && !rng_one_in(&self->rng, 8);
    uint32_t opt = any_opt_count(self);
    uint32_t quarters_for_crowds = self->flow_goal ? 1 : 3;
    bool for_crowd = self->seeks_crowds && rng_below(&self->rng, 4) < quarters_for_crowds;
    if ((for_violation || for_crowd) && can_take(self, niche_crowd(opt)) && rng_one_in(&self->rng, 6)) {
        start_lengthening_crowd(self, opt);
        return;
    }
    annealing_plan plan;
    if (for_violation)
        plan = plan_violation(self);
    else if (for_crowd)
        plan = plan_larger_crowd(self, opt);
    else
        plan = plan_flow_ratio(self);

    annealer *annealer = &self->annealer;
    annealer->aim = plan.aim;
    annealer->mutator.most_jobs = plan.jobs;
    choose_start(self, offered, plan.start, for_violation ? 2 : 4);
    self->annealing_runs++;
    size_t steps = choose_steps(self, annealer->current.jobs);
    double temperature = ANNEAL_MOST_TEMPERATURE * rng_scale(&self->rng, 8);
    anneal_start(annealer, steps, temperature);
}

static void propose_by_annealing(strategy *self, candidate *candidate) {
    annealer *annealer = &self->annealer;
    if (annealer->steps_left == 0)
        start_annealing(self, candidate);
    bool improved = false;
    for (int step = 0; step < ANNEAL_STEPS && annealer->steps_left > 0; step++)
        if (anneal_step(annealer))
            improved = true;
    candidate_copy(candidate, improved ? &annealer->best : &annealer->current);
}

/* Single changes. */

/* Plays one crowd out, in small, while another lasts, so that their counts add up. False if it has no two. */
static bool nest_crowds(strategy *self, candidate *candidate) {
    if (self->flow_goal && !self->seeks_crowds)
        return false;
    uint32_t outer_opt = any_opt_count(self);
    uint32_t inner_opt = any_opt_count(self);
    if (!take(self, &self->other, niche_crowd(inner_opt)))
        return false;
    if (!take(self, candidate, niche_crowd(outer_opt)))
        return false;
    candidate_refine(candidate);
    estimate *estimate = self->mutator.estimate;
    estimate_run(estimate, candidate, candidate->jobs);
    double begins = estimate_opt_falls(estimate, outer_opt);
    double ends = estimate->alg[candidate->jobs - archive_most_held(self->archive, outer_opt)];
    double size = 4 * (ends - begins) * rng_scale(&self->rng, 5);
    mutate_append(&self->mutator, candidate, &self->other, begins, size);
    return true;
}

static void splice_with_any(strategy *self, candidate *candidate) {
    candidate_copy(&self->other, candidate);
    take_any(self, &self->other);
    mutate_splice(&self->mutator, candidate, &self->other);
}

typedef enum { MUTATE, ROUND, SPLICE, NEST } change_kind;

/* The first half of these change a candidate from the archive, and the others the one that libFuzzer offers.
 */
static const change_kind changes[] = {
    NEST,   SPLICE, ROUND,  ROUND,  MUTATE, MUTATE, MUTATE, MUTATE,
    SPLICE, ROUND,  MUTATE, MUTATE, MUTATE, MUTATE, MUTATE, MUTATE,
};

/* Where nesting fails, a mutation takes its place. */
static void propose_by_one_change(strategy *self, candidate *candidate) {
    uint32_t choice = rng_below(&self->rng, COUNT(changes));
    change_kind change = changes[choice];
    if (change == NEST && nest_crowds(self, candidate))
        return;
    if (choice < COUNT(changes) / 2)
        take_any(self, candidate);
    if (change == SPLICE)
        splice_with_any(self, candidate);
    else if (change == ROUND)
        mutate_round(&self->mutator, candidate);
    else
        mutate(&self->mutator, candidate);
}

static void cut_and_fit(const strategy *self, candidate *candidate) {
    candidate->jobs = lesser(candidate->jobs, self->mutator.most_jobs);
    candidate_fit(candidate, self->judge->claim);
}

void strategy_propose(strategy *self, candidate *candidate) {
    cut_and_fit(self, candidate);
    if (self->proposals % ANNEAL_EVERY == 0 || candidate->jobs == 0)
        propose_by_annealing(self, candidate);
    else
        propose_by_one_change(self, candidate);
    self->proposals++;
    candidate_reduce(candidate);
}

void strategy_cross(strategy *self, candidate *candidate, const struct candidate *other) {
    cut_and_fit(self, candidate);
    mutate_splice(&self->mutator, candidate, other);
    candidate_reduce(candidate);
}
