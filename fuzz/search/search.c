#include "fuzz/search/search.h"
#include "base/memory.h"
#include "fuzz/family/family.h"

#include <stdlib.h>

enum { SHRINKING_EFFORT = 200000 };

search *search_new(const claim *claim, const search_plan *plan) {
    search *self = memory_new(1, sizeof *self);
    self->plan = *plan;
    if (!plan->most_jobs)
        self->plan.most_jobs = channel_usual_jobs(claim);
    judge_init(&self->judge, claim);
    self->archive = archive_new();
    instance_init(&self->breaker);
    worst_case_init(&self->wide[LOCAL]), worst_case_init(&self->wide[FLOW]);
    self->by_jobs = plan->by_jobs ? worst_cases_new(self->plan.most_jobs) : NULL;
    return self;
}

void search_free(search *self) {
    judge_clear(&self->judge);
    archive_free(self->archive);
    instance_clear(&self->breaker);
    worst_case_clear(&self->wide[LOCAL]), worst_case_clear(&self->wide[FLOW]);
    worst_cases_free(self->by_jobs, self->plan.most_jobs);
    free(self);
}

void search_offer(search *self, const candidate *candidate) {
    if (candidate->jobs > self->plan.most_jobs)
        return;
    struct candidate fitted;
    candidate_copy(&fitted, candidate);
    candidate_fit(&fitted, self->judge.claim);
    judge_grade(&self->judge, &fitted);
    archive_offer(self->archive, &fitted, self->judge.grades, self->judge.grade_count);
}

static void keep_breaker(search *self, const instance *jobs) {
    if (!self->breaker.jobs || instance_order(jobs, &self->breaker) < 0)
        instance_slice(&self->breaker, jobs, 0, jobs->jobs);
}

static void try_tail(search *self, const instance *head) {
    const judge *judge = &self->judge;
    SCOPED(outcome, unused);
    if (tail_can_break(&unused.peak, judge->checker, judge->claim, head))
        keep_breaker(self, head);
    if (self->by_jobs)
        worst_case_offer(&self->by_jobs[head->jobs], judge->checker, head, RATIO_FLOW);
    if (self->by_jobs && tail_suits(judge->claim))
        worst_case_offer(&self->by_jobs[head->jobs], judge->checker, head, RATIO_TAIL);
}

void search_take(search *self, const candidate *found) {
    if (found->jobs > self->plan.most_jobs)
        return;
    search_offer(self, found);
    try_tail(self, &self->judge.instance);
}

void search_try_tails(search *self) {
    const candidate *corpus[NICHES_KEPT];
    for (size_t i = 0, count = archive_corpus(self->archive, corpus); i < count; i++) {
        candidate_to_instance(&self->judge.instance, corpus[i]);
        try_tail(self, &self->judge.instance);
    }
}

void search_consider(search *self, const instance *jobs) {
    candidate rounded;
    if (jobs->jobs > self->plan.most_jobs || !candidate_from_instance(&rounded, jobs))
        return;
    judge *judge = &self->judge;
    candidate_to_instance(&judge->instance, &rounded);
    if (!instance_order(&judge->instance, jobs)) {
        search_take(self, &rounded);
        return;
    }
    checker_run(judge->checker, &judge->outcome, jobs);
    if (outcome_violated(&judge->outcome, judge->claim))
        keep_breaker(self, jobs);
    for (measure measure = LOCAL; measure < MEASURES && !self->by_jobs; measure++)
        worst_case_offer(&self->wide[measure], judge->checker, jobs, (ratio_kind)measure);
    try_tail(self, jobs);
}

void search_worst(worst_case *worst, const search *self, measure measure) {
    const archive *archive = self->archive;
    if (archive->filled_count) {
        SCOPED(instance, jobs);
        candidate_to_instance(
            &jobs, archive->best[measure == LOCAL ? NICHE_PEAK : archive_worst_flow(archive)->niche]);
        worst_case_offer(worst, self->judge.checker, &jobs, (ratio_kind)measure);
    }
    if (mpq_cmp(self->wide[measure].ratio, worst->ratio) > 0)
        worst_case_offer(worst, self->judge.checker, &self->wide[measure].instance, (ratio_kind)measure);
}

void search_shrink_worst(search *self) {
    for (measure measure = LOCAL; measure < MEASURES && !monitor_stopped(self->plan.monitor); measure++) {
        SCOPED(worst_case, worst);
        search_worst(&worst, self, measure);
        if (worst.instance.jobs)
            worst_case_shrink(&worst, self->judge.claim, self->judge.checker, SHRINKING_EFFORT);
        search_consider(self, &worst.instance);
    }
}

/* Up to SMALL jobs, each count has several seeds; above, every doubling has one. */
enum { SMALL = 32, SEEDS_WHEN_SMALL = 2 };

static size_t next_count(size_t jobs, size_t most) {
    if (jobs < SMALL || jobs == most)
        return jobs + 1;
    return 2 * jobs < most ? 2 * jobs : most;
}

void search_offer_seeds(search *search) {
    size_t most = search->plan.most_jobs;
    SCOPED(instance, instance);
    candidate candidate;
    SCOPED(mpq_t, load);
    mpq_set_ui(load, 9, 10);
    for (size_t jobs = 1; jobs <= most && !monitor_stopped(search->plan.monitor);
         jobs = next_count(jobs, most)) {
        for (family family = 0; family < FAMILIES; family++) {
            sampler sampler;
            sampler_init(&sampler, family, jobs, search->judge.claim->policy.eps, load, search->plan.seed);
            for (uint64_t index = 0; index < (jobs <= SMALL ? SEEDS_WHEN_SMALL : 1); index++) {
                sampler_draw(&sampler, &instance, index);
                if (candidate_from_instance(&candidate, &instance))
                    search_offer(search, &candidate);
            }
        }
    }
}

void search_tally_add(search_tally *sum, const search_tally *part) {
    sum->instances += part->instances;
    sum->jobs += part->jobs;
    sum->events += part->events;
    sum->cross_checked += part->cross_checked;
    sum->violations += part->violations;
    sum->estimates += part->estimates;
    audit_tally_add(&sum->audit, &part->audit);
}

verdict search_confirm_breach(const search *self, counterexample *found, failure *mismatch) {
    const claim *claim = self->judge.claim;
    if (!self->archive->best[NICHE_BREACH]) {
        verdict verdict = counterexample_confirm_tail(found, claim, &self->breaker, mismatch);
        if (verdict == VERDICT_HOLDS)
            failure_format(mismatch, "a violation does not stand when it is checked again");
        return verdict == VERDICT_HOLDS ? VERDICT_MISMATCH : verdict;
    }
    SCOPED(instance, jobs);
    SCOPED(outcome, outcome);
    candidate_to_instance(&jobs, self->archive->best[NICHE_BREACH]);
    checker_run(self->judge.checker, &outcome, &jobs);
    return counterexample_confirm(found, claim, &jobs, &outcome, mismatch);
}

static verdict confirm_finds(search *self, counterexample *found, failed_lemma *failed) {
    judge *judge = &self->judge;
    if (self->unproved.jobs) {
        judge_check(judge, &self->unproved);
        if (audit_instance(&(audit_tally){0}, failed, judge->claim, &judge->instance, NULL) ==
            VERDICT_HOLDS) {
            failure_format(&self->cause, "a lemma that failed in a worker holds when it is checked again");
            return VERDICT_MISMATCH;
        }
    }
    if (search_has_fallen(self))
        return search_confirm_breach(self, found, &self->cause);
    return self->unproved.jobs ? VERDICT_VIOLATED : VERDICT_HOLDS;
}

verdict search_confirm(search *self, counterexample *found, failed_lemma *failed) {
    verdict verdict = self->fault == VERDICT_MISMATCH ? self->fault : confirm_finds(self, found, failed);
    if (verdict || self->fault)
        return verdict ? verdict : self->fault;
    if (self->interrupted)
        return VERDICT_INTERRUPTED;
    return self->tally.instances && !self->starved ? VERDICT_HOLDS : VERDICT_INCOMPLETE;
}
