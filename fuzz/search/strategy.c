#include "fuzz/search/strategy.h"
#include "verify/tail.h"

/* One proposal in CLIMB_EVERY carries the local search on by CLIMB_STEPS. */
enum { CLIMB_EVERY = 8, CLIMB_STEPS = 48 };

void strategy_init(strategy *self, const judge *judge, const archive *archive, size_t most_jobs,
                   bool flow_goal, uint64_t seed) {
    *self = (strategy){.judge = judge, .archive = archive, .flow_goal = flow_goal, .rng = {.seed = seed}};
    self->annealer.mutator = self->mutator = (mutator){&self->rng, judge->estimate, most_jobs};
    while (self->most_aimed < NICHE_MOST_AIMED && judge->aims[self->most_aimed + 1].alg <= most_jobs)
        self->most_aimed++;
    self->hunts_crowds = flow_goal ? tail_suits(judge->claim) : !self->most_aimed;
}

static bool can_take(const strategy *self, niche niche) {
    return self->archive->best[niche] && self->archive->best[niche]->jobs <= self->mutator.most_jobs;
}

/* Leaves `candidate` as it is where the niche is empty, or its best has too many jobs. */
static bool take(const strategy *self, candidate *candidate, niche niche) {
    bool taken = can_take(self, niche);
    if (taken)
        candidate_copy(candidate, self->archive->best[niche]);
    return taken;
}

static void take_any(strategy *self, candidate *candidate) {
    size_t most = self->mutator.most_jobs;
    if (self->flow_goal || rng_one_in(&self->rng, 3))
        take(self, candidate, niche_flow(1 + rng_below(&self->rng, most)));
    else if (self->archive->filled_count)
        take(self, candidate, self->archive->filled[rng_below(&self->rng, self->archive->filled_count)]);
}

/* A job count that is `jobs` or near it. */
static size_t near(strategy *self, size_t jobs) {
    size_t distance = rng_small(&self->rng, 4 + jobs / 8);
    if (rng_one_in(&self->rng, 3))
        return jobs + distance < self->mutator.most_jobs ? jobs + distance : self->mutator.most_jobs;
    return jobs > distance ? jobs - distance : 1;
}

/* A niche of a crowd, which may be empty. */
static niche any_crowd(strategy *self) {
    size_t most = self->mutator.most_jobs / 2;
    return niche_crowd(1 + rng_small(&self->rng, most < NICHE_MOST_AIMED ? most : NICHE_MOST_AIMED));
}

/* A climb's plan sets its aim and its number of jobs, and returns the niche that it may start from. */
static niche plan_flow(strategy *self) {
    size_t most = self->mutator.most_jobs, jobs = 1 + rng_below(&self->rng, most);
    self->annealer.aim = (aim){0, 0};
    self->annealer.mutator.most_jobs = jobs;
    return niche_flow(near(self, jobs));
}

static niche plan_violation(strategy *self) {
    uint32_t opt = 1 + rng_small(&self->rng, rng_below(&self->rng, self->most_aimed) + 1);
    aim aim = self->annealer.aim = self->judge->aims[opt];
    size_t spare = self->mutator.most_jobs - aim.alg;
    size_t jobs = aim.alg + (rng_one_in(&self->rng, 2) ? rng_small(&self->rng, spare + 1)
                                                       : rng_below(&self->rng, (spare < 4 ? spare : 4) + 1));
    self->annealer.mutator.most_jobs = jobs;
    return rng_one_in(&self->rng, 4) ? niche_crowd(opt) : niche_drain(opt, near(self, jobs));
}

/* With no local claim to break, the aim is one job more than ALG has been seen to hold. */
static niche plan_record(strategy *self, niche crowd) {
    uint32_t opt = crowd - NICHE_CROWD + 1;
    uint32_t held = self->archive->best[crowd] ? niche_crowd_held(self->archive->grades[crowd].tier) : opt;
    if (held >= self->mutator.most_jobs)
        return plan_flow(self);
    self->annealer.aim = (aim){held + 1, opt};
    self->annealer.mutator.most_jobs = held + 1 + rng_small(&self->rng, self->mutator.most_jobs - held);
    return crowd;
}

/* Makes a crowd last longer, which leaves more room to nest another in it. */
static void widen_crowd(strategy *self, niche niche) {
    annealer *annealer = &self->annealer;
    const grade *grade = &self->archive->grades[niche];
    take(self, &annealer->current, niche);
    annealer->aim = (aim){niche_crowd_held(grade->tier), niche - NICHE_CROWD + 1};
    annealer->mutator.most_jobs = annealer->current.jobs;
    anneal_start(annealer, 100 * annealer->current.jobs, (1 - 1 / grade->score) / 16);
}

static void start_climb(strategy *self, const candidate *offered) {
    annealer *annealer = &self->annealer;
    bool local = !self->flow_goal && self->most_aimed && !rng_one_in(&self->rng, 8);
    niche crowd = any_crowd(self);
    bool record = self->hunts_crowds && rng_below(&self->rng, 4) < (self->flow_goal ? 1 : 3);
    if ((local || record) && can_take(self, crowd) && rng_one_in(&self->rng, 6)) {
        widen_crowd(self, crowd);
        return;
    }
    niche niche = local ? plan_violation(self) : record ? plan_record(self, crowd) : plan_flow(self);
    if (offered->jobs && rng_one_in(&self->rng, 8))
        candidate_copy(&annealer->current, offered);
    else if (rng_one_in(&self->rng, local ? 2 : 4) || !take(self, &annealer->current, niche))
        mutate_from_nothing(&annealer->mutator, &annealer->current);
    candidate_refine(&annealer->current);
    mutate_resize(&annealer->mutator, &annealer->current);
    /* Short climbs settle easy claims at once; long ones come in as the search goes on. */
    double longest = ++self->climbs < 100 ? 40 * (double)self->climbs + 200 : 4200;
    double steps = (double)annealer->current.jobs * longest * rng_scale(&self->rng, 4);
    anneal_start(annealer, (size_t)steps, 0x1p-5 * rng_scale(&self->rng, 8));
}

static void climb(strategy *self, candidate *candidate) {
    annealer *annealer = &self->annealer;
    if (!annealer->steps_left)
        start_climb(self, candidate);
    bool better = false;
    for (int step = 0; step < CLIMB_STEPS && annealer->steps_left; step++)
        better |= anneal_step(annealer);
    candidate_copy(candidate, better ? &annealer->best : &annealer->current);
}

/* Plays one crowd out, in small, while another lasts: their counts add up. */
static bool nest_crowds(strategy *self, candidate *candidate) {
    niche outer = any_crowd(self), inner = any_crowd(self);
    if (!take(self, &self->other, inner) || !take(self, candidate, outer))
        return false;
    candidate_refine(candidate);
    estimate *estimate = self->mutator.estimate;
    estimate_run(estimate, candidate, candidate->jobs);
    double from = estimate_opt_falls(estimate, outer - NICHE_CROWD + 1);
    double to = estimate->alg[candidate->jobs - niche_crowd_held(self->archive->grades[outer].tier)];
    mutate_append(&self->mutator, candidate, &self->other, from, 4 * (to - from) * rng_scale(&self->rng, 5));
    return true;
}

static void vary(strategy *self, candidate *candidate) {
    uint32_t choice = rng_below(&self->rng, 16);
    if (choice == 0 && (!self->flow_goal || self->hunts_crowds) && nest_crowds(self, candidate))
        return;
    if (choice < 8)
        take_any(self, candidate);
    if (choice == 1 || choice == 8) {
        candidate_copy(&self->other, candidate);
        take_any(self, &self->other);
        mutate_splice(&self->mutator, candidate, &self->other);
    } else if (choice == 2 || choice == 3 || choice == 9) {
        mutate_round(&self->mutator, candidate);
    } else {
        mutate(&self->mutator, candidate);
    }
}

static void fit(const strategy *self, candidate *candidate) {
    if (candidate->jobs > self->mutator.most_jobs)
        candidate->jobs = self->mutator.most_jobs;
    candidate_fit(candidate, self->judge->claim);
}

void strategy_propose(strategy *self, candidate *candidate) {
    fit(self, candidate);
    if (self->proposals++ % CLIMB_EVERY == 0 || !candidate->jobs)
        climb(self, candidate);
    else
        vary(self, candidate);
    candidate_reduce(candidate);
}

void strategy_cross(strategy *self, candidate *candidate, const struct candidate *other) {
    fit(self, candidate);
    mutate_splice(&self->mutator, candidate, other);
    candidate_reduce(candidate);
}
