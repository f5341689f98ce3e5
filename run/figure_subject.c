/* Chooses the instance that --svg draws for a report, with its title and what is marked on it. */
#include "run/figure_subject.h"
#include "draw/page/words.h"
#include "draw/picture/timeline.h"

#include <string.h>

enum { LONGEST_FILE_NAME = 200 };

void figure_subject_init(figure_subject *self) {
    *self = (figure_subject){0};
    worst_witness_init(&self->worst);
}

void figure_subject_clear(figure_subject *self) {
    worst_witness_clear(&self->worst);
    rational_free(self->worst_moment);
    shape_clear(&audit_steps_shape, &self->steps);
}

static rational *find_worst_moment(const claim *claim, const instance *jobs) {
    timeline timeline;
    timeline_init(&timeline, claim, jobs);
    rational *time = rational_new(timeline.worst.time);
    timeline_clear(&timeline);
    return time;
}

/* The steps need one target. It is where a lemma first broke, or else the worst moment. */
static void add_induction(figure_subject *self, const reported_lemma *failed) {
    picture_subject *shown = &self->shown;
    if (failed) {
        shown->target = failed->target;
    } else {
        self->worst_moment = find_worst_moment(shown->claim, shown->jobs);
        shown->target = self->worst_moment;
    }
    audit_tally unused = {0};
    audit_target(&unused, NULL, shown->claim, shown->jobs, shown->target->value, audit_steps_add,
                 &self->steps, NULL);
    shown->steps = &self->steps;
    shown->failed_lemma = failed;
}

static void take_audit(figure_subject *self, const audit_result *audit) {
    self->shown.claim = audit->claim;
    if (!audit->at) {
        add_induction(self, audit->failed_lemma);
        return;
    }
    self->shown.target = audit->at;
    self->shown.steps = &audit->induction;
    self->shown.failed_lemma = audit->failed_lemma;
}

/* The file's name without its folders. Standard input has no name. */
static label title_of_file(const char *path) {
    if (!path || strcmp(path, "-") == 0)
        return (label){0};
    const char *slash = strrchr(path, '/');
    return label_cut(slash ? slash + 1 : path, LONGEST_FILE_NAME);
}

static void take_examined(figure_subject *self, const request *request, const report *report) {
    if (report->verdict == VERDICT_INTERRUPTED)
        return;
    self->title = title_of_file(request_file(request, 0));
    self->shown.jobs = request->examined;
    if (report->kind == KIND_AUDIT) {
        take_audit(self, &report->audit);
        return;
    }
    self->shown.claim = report->check.claim;
    self->shown.tail = report->check.tail;
}

static void take_counterexample(figure_subject *self, const reported_counterexample *found) {
    self->title = label_format("A counterexample");
    self->shown = (picture_subject){.claim = found->claim, .jobs = found->instance, .tail = found->tail};
}

static void take_failed_lemma(figure_subject *self, const reported_lemma *failed) {
    self->title = label_format("A failed lemma");
    self->shown = (picture_subject){.claim = failed->claim, .jobs = failed->instance};
    add_induction(self, failed);
}

static void take_lower_bound(figure_subject *self, const policy_bounds *policy) {
    const ratio_witness *witness = policy->lower_bound;
    self->title = label_format("The witness of the lower bound");
    self->shown = (picture_subject){.claim = policy->claim, .jobs = witness->instance, .tail = witness->tail};
}

static bool take_worst_witness(figure_subject *self, const report *report, failure *failure) {
    worst_witness *worst = &self->worst;
    if (!worst_witness_find(worst, report, failure))
        return false;
    if (!worst->jobs)
        return true;
    self->title = words_for_worst_witness(worst);
    self->shown = (picture_subject){.claim = worst->claim,
                                    .jobs = worst->jobs,
                                    .tail = worst->tail,
                                    .simulated_ratio = worst->simulated_ratio};
    return true;
}

bool figure_subject_choose(figure_subject *self, request *request, const report *report) {
    const reported_counterexample *counterexample = report_counterexample(report);
    const reported_lemma *failed = report_failed_lemma(report);
    if (request->examined)
        take_examined(self, request, report);
    else if (counterexample)
        take_counterexample(self, counterexample);
    else if (failed)
        take_failed_lemma(self, failed);
    else if (report->kind == KIND_RATIO && report->ratio.first.lower_bound)
        take_lower_bound(self, &report->ratio.first);
    else
        return take_worst_witness(self, report, &request->failure);
    return true;
}
