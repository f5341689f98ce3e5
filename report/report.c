#include "report/report.h"

const kind_row report_kinds[KINDS] = {
    [KIND_CHECK] = {"check", .shape = &check_shape},
    [KIND_SHRINK] = {"shrink", .shape = &check_shape},
    [KIND_AUDIT] = {"audit", .shape = &audit_shape},
    [KIND_TIGHT] = {"tight", .shape = &tight_shape},
    [KIND_SWEEP] = {"sweep", .shape = &sweep_shape, .has_config = true},
    [KIND_FUZZ] = {"fuzz", .shape = &fuzz_shape, .has_config = true},
    [KIND_POWER] = {"power", .shape = &power_shape, .has_config = true},
    [KIND_RATIO] = {"ratio", .shape = &ratio_shape, .has_config = true},
    [KIND_PROVE] = {"prove", .shape = &prove_shape},
    [KIND_CERTIFICATE] = {"certificate", .shape = &certificate_head_shape},
    [KIND_CAMPAIGN] = {"campaign", .shape = &campaign_shape},
    [KIND_REPLAY] = {"replay", .shape = &replay_shape},
};

report_kind report_kind_named(const char *name) {
    for (report_kind kind = KIND_NONE + 1; kind < KINDS; kind++)
        if (text_equals(report_kinds[kind].name, name))
            return kind;
    return KIND_NONE;
}

report *report_new(report_kind kind, verdict verdict) {
    assert(kind != KIND_NONE);
    report *self = NEW(report);
    self->kind = kind;
    self->release = RELEASE_LATEST;
    self->verdict = verdict;
    return self;
}

report *report_copy(const report *original) {
    report *copy = NEW(report);
    *copy = *original;
    shape_copy(report_kinds[original->kind].shape, report_result(copy), report_result(original));
    copy->unread = text_copy(original->unread);
    shape_copy(&run_shape, &copy->run, &original->run);
    return copy;
}

void report_free(report *self) {
    if (!self)
        return;
    shape_clear(report_kinds[self->kind].shape, report_result(self));
    shape_clear(&run_shape, &self->run);
    free(self->unread);
    free(self);
}

report *report_take(report **self) {
    report *taken = *self;
    *self = NULL;
    return taken;
}

const char *report_verdict_name(const report *self) {
    return conclusion_name((conclusion){self->verdict, self->measured});
}

void report_set_verdict(report *self, verdict verdict) {
    self->verdict = verdict;
    self->measured = false;
}

/* A view, which owns nothing. */
static reported_findings findings_of(const report *self) {
    switch (self->kind) {
    case KIND_CHECK:
    case KIND_SHRINK:
        return self->check.findings;
    case KIND_SWEEP:
        return self->sweep.findings;
    case KIND_FUZZ:
        return self->fuzz.findings;
    case KIND_TIGHT:
        return (reported_findings){self->tight.mismatch, self->tight.counterexample, NULL};
    case KIND_PROVE:
        return (reported_findings){self->prove.mismatch, self->prove.counterexample, NULL};
    case KIND_REPLAY:
        return (reported_findings){self->replay.mismatch, self->replay.counterexample, NULL};
    case KIND_RATIO:
        return (reported_findings){self->ratio.mismatch, NULL, NULL};
    case KIND_AUDIT:
    case KIND_POWER:
    case KIND_CERTIFICATE:
    case KIND_CAMPAIGN:
    case KIND_NONE:
    case KINDS:
        break;
    }
    return (reported_findings){0};
}

const char *report_mismatch(const report *self) { return text_or(self->unread, findings_of(self).mismatch); }

const reported_counterexample *report_counterexample(const report *self) {
    return findings_of(self).counterexample;
}

const reported_counterexample *report_counterexample_found(const report *self) {
    return findings_of(self).counterexample_found;
}

const reported_lemma *report_failed_lemma(const report *self) {
    switch (self->kind) {
    case KIND_AUDIT:
        return self->audit.failed_lemma;
    case KIND_SWEEP:
        return self->sweep.failed_lemma;
    case KIND_FUZZ:
        return self->fuzz.failed_lemma;
    case KIND_CHECK:
    case KIND_SHRINK:
    case KIND_TIGHT:
    case KIND_PROVE:
    case KIND_REPLAY:
    case KIND_RATIO:
    case KIND_POWER:
    case KIND_CERTIFICATE:
    case KIND_CAMPAIGN:
    case KIND_NONE:
    case KINDS:
        break;
    }
    return NULL;
}

double report_thread_seconds(const report *self) {
    if (self->run.merged)
        return self->run.thread_seconds;
    return self->run.seconds * (double)self->run.threads;
}

void loaded_report_init(loaded_report *self) { *self = (loaded_report){0}; }

void loaded_report_clear(loaded_report *self) {
    free(self->name);
    report_free(self->report);
    text_list_clear(&self->on_trust);
    reported_counterexample_free(self->refutation);
    loaded_report_init(self);
}

void loaded_reports_init(loaded_reports *self) { *self = (loaded_reports){0}; }

void loaded_reports_clear(loaded_reports *self) {
    EACH (loaded, self)
        loaded_report_clear(loaded);
    free(self->items);
    loaded_reports_init(self);
}
