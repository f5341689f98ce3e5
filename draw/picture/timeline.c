/* All that happens on one instance, exactly: both schedules' completions, and the events in order. */
#include "draw/picture/timeline.h"
#include "base/memory.h"
#include "sim/checker.h"

#include <string.h>

void timeline_init(timeline *self, const claim *claim, const instance *instance) {
    *self = (timeline){.claim = claim, .instance = instance};
    self->name = policy_is_slf(&claim->policy) ? "SLF" : "ALG";
    self->release = exact_array_new(instance->jobs);
    for (size_t job = 0; job < instance->jobs; job++)
        instance_release(self->release + job, instance, job);

    schedule *alg = &self->schedules[SIDE_ALG];
    schedule *opt = &self->schedules[SIDE_OPT];
    schedule_init(alg, instance->jobs);
    schedule_init(opt, instance->jobs);
    outcome_init(&self->outcome);
    checker *checker = checker_new(claim);
    checker_run_schedules(checker, &self->outcome, instance, alg, opt);
    checker_free(checker);

    self->events = outcome_list_events(&self->event_count, self->release, alg, opt);
    self->event_capacity = self->event_count;
    self->worst = timeline_worst(self, timeline_all_events(self));
}

void timeline_clear(timeline *self) {
    outcome_clear(&self->outcome);
    schedule_clear(&self->schedules[SIDE_ALG]);
    schedule_clear(&self->schedules[SIDE_OPT]);
    exact_array_free(self->release, self->instance->jobs);
    free(self->events);
}

size_t timeline_find(const timeline *self, mpq_srcptr time) {
    size_t found = 0;
    size_t too_late = self->event_count;
    while (found + 1 < too_late) {
        size_t middle = found + (too_late - found) / 2;
        if (mpq_cmp(self->events[middle].time, time) <= 0)
            found = middle;
        else
            too_late = middle;
    }
    return found;
}

size_t timeline_insert(timeline *self, mpq_srcptr time) {
    size_t at = timeline_find(self, time);
    if (mpq_equal(time, self->events[at].time))
        return at;

    event added = {.time = time};
    if (mpq_cmp(time, self->events[at].time) > 0) {
        added.alg = self->events[at].alg;
        added.opt = self->events[at].opt;
        at++;
    }
    self->events = memory_reserve(self->events, &self->event_capacity, self->event_count + 1, sizeof(event));
    memmove(self->events + at + 1, self->events + at, (self->event_count - at) * sizeof(event));
    self->events[at] = added;
    self->event_count++;
    return at;
}

/* The ratios are compared by multiplying across, since OPT may hold no job. */
static bool is_worse(const event *a, const event *b) {
    uint64_t of_a = (uint64_t)a->alg * b->opt;
    uint64_t of_b = (uint64_t)b->alg * a->opt;
    if (of_a != of_b)
        return of_a > of_b;
    return a->opt > b->opt;
}

event timeline_worst(const timeline *self, event_span span) {
    event worst = self->events[span.first];
    for (size_t i = span.first + 1; i < span.last; i++)
        if (is_worse(&self->events[i], &worst))
            worst = self->events[i];
    return worst;
}

mpq_srcptr timeline_first_violation(const timeline *self) {
    if (outcome_violated(&self->outcome, self->claim) != LOCAL)
        return NULL;
    return self->outcome.violation.time;
}

static char *write_briefly(mpq_srcptr value) { return memory_format("%s", label_number(NULL, value).text); }

label timeline_limit(const timeline *self) {
    owned char *text = claim_limit_text(self->claim, write_briefly);
    return label_format("%s", text);
}
