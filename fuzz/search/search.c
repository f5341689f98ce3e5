/* Takes in what the workers and the exact stage find, and keeps the best of it. */
#include "fuzz/search/search.h"
#include "base/memory.h"

/* In jobs run. */
enum { SHRINKING_EFFORT = 200000 };

search *search_new(const claim *claim, const search_plan *plan) {
    search *self = memory_new(1, sizeof *self);
    self->plan = *plan;
    if (plan->most_jobs == 0)
        self->plan.most_jobs = search_usual_jobs(claim);
    judge_init(&self->judge, claim);
    self->archive = archive_new();
    instance_init(&self->exact_violation);
    worst_case_init(&self->exact_worst[LOCAL]);
    worst_case_init(&self->exact_worst[FLOW]);
    if (plan->by_jobs)
        self->by_jobs = worst_cases_new(self->plan.most_jobs);
    return self;
}

void search_free(search *self) {
    judge_clear(&self->judge);
    archive_free(self->archive);
    instance_clear(&self->exact_violation);
    worst_case_clear(&self->exact_worst[LOCAL]);
    worst_case_clear(&self->exact_worst[FLOW]);
    worst_cases_free(self->by_jobs, self->plan.most_jobs);
    free(self);
}

void search_offer(search *self, const candidate *offered) {
    if (offered->jobs > self->plan.most_jobs)
        return;
    candidate fitted;
    candidate_copy(&fitted, offered);
    candidate_fit(&fitted, self->judge.claim);
    judge_grade(&self->judge, &fitted);
    archive_offer(self->archive, &fitted, self->judge.grades, self->judge.grade_count);
}

static void keep_exact_violation(search *self, const instance *jobs) {
    if (self->exact_violation.jobs == 0 || instance_order(jobs, &self->exact_violation) < 0)
        instance_slice(&self->exact_violation, jobs, 0, jobs->jobs);
}

static void try_tail(search *self, const instance *head) {
    const judge *judge = &self->judge;
    SCOPED(moment, start);
    if (tail_can_break(&start, judge->checker, judge->claim, head))
        keep_exact_violation(self, head);
    if (self->by_jobs == NULL)
        return;
    worst_case *worst = &self->by_jobs[head->jobs];
    worst_case_offer(worst, judge->checker, head, FLOW, false);
    if (tail_suits(judge->claim))
        worst_case_offer(worst, judge->checker, head, FLOW, true);
}

void search_take(search *self, const candidate *found) {
    if (found->jobs > self->plan.most_jobs)
        return;
    search_offer(self, found);
    try_tail(self, &self->judge.instance);
}

void search_try_tails(search *self) {
    const candidate *corpus[NICHES_KEPT];
    size_t count = archive_corpus(self->archive, corpus);
    for (size_t i = 0; i < count; i++) {
        candidate_to_instance(&self->judge.instance, corpus[i]);
        try_tail(self, &self->judge.instance);
    }
}

/* For an instance whose numbers are too long for a candidate. */
static void take_exact(search *self, const instance *jobs) {
    judge *judge = &self->judge;
    checker_run(judge->checker, &judge->outcome, jobs);
    if (outcome_violated(&judge->outcome, judge->claim) != NEITHER)
        keep_exact_violation(self, jobs);
    if (self->by_jobs == NULL) {
        worst_case_offer(&self->exact_worst[LOCAL], judge->checker, jobs, LOCAL, false);
        worst_case_offer(&self->exact_worst[FLOW], judge->checker, jobs, FLOW, false);
    }
    try_tail(self, jobs);
}

void search_consider(search *self, const instance *jobs) {
    if (jobs->jobs > self->plan.most_jobs)
        return;
    candidate rounded;
    if (!candidate_from_instance(&rounded, jobs))
        return;
    candidate_to_instance(&self->judge.instance, &rounded);
    bool fits_a_candidate = instance_order(&self->judge.instance, jobs) == 0;
    if (fits_a_candidate)
        search_take(self, &rounded);
    else
        take_exact(self, jobs);
}

void search_worst(worst_case *worst, const search *self, measure measure) {
    const archive *archive = self->archive;
    checker *checker = self->judge.checker;
    if (archive->filled_count > 0) {
        niche niche = measure == LOCAL ? NICHE_PEAK : archive_worst_flow(archive)->niche;
        SCOPED(instance, jobs);
        candidate_to_instance(&jobs, archive->best[niche]);
        worst_case_offer(worst, checker, &jobs, measure, false);
    }
    const worst_case *exact = &self->exact_worst[measure];
    if (mpq_cmp(exact->ratio, worst->ratio) > 0)
        worst_case_offer(worst, checker, &exact->instance, measure, false);
}

void search_shrink_worst(search *self) {
    for (measure measure = LOCAL; measure < MEASURES && !monitor_stopped(self->plan.monitor); measure++) {
        SCOPED(worst_case, worst);
        search_worst(&worst, self, measure);
        if (worst.instance.jobs == 0)
            continue;
        worst_case_shrink(&worst, self->judge.claim, self->judge.checker, SHRINKING_EFFORT);
        search_consider(self, &worst.instance);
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
