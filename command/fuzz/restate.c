/* How much a search tried is its author's statement. All that it kept is checked again, and the verdicts and
 * the totals must follow from the two. */
#include "base/memory.h"
#include "command/audit/lemmas.h"
#include "command/fuzz/fuzzing.h"
#include "command/recheck.h"

#include <stdlib.h>

typedef struct {
    fuzzing fuzzing;
    const json_t *stored;
    failure *failure;
    size_t witnesses;
    bool noted; /* that a tail breaks the claim */

    /* Of the cell at hand. */
    judge judge;
    size_t index, most_jobs;
    mpq_t worst[MEASURES], ratio;
    bool broke;
} restatement;

/* A search ranks by doubles, so a ratio is worse only if its double is. */
static bool is_no_worse(restatement *self, const char *place, measure measure, record_kind kind) {
    (measure == LOCAL ? outcome_local_ratio : outcome_flow_ratio)(self->ratio, &self->judge.outcome);
    if (kind == (measure == LOCAL ? RECORD_LOCAL : RECORD_FLOW))
        mpq_set(self->worst[measure], self->ratio);
    return (measure == FLOW && kind == RECORD_LOCAL) ||
           mpq_get_d(self->ratio) <= mpq_get_d(self->worst[measure]) ||
           failure_mismatch(self->failure, "%s is worse than cells[%zu].worst_%s", place, self->index,
                            measure == LOCAL ? "local" : "flow");
}

/* A search that wrote no key `vacuous` tried no tails, so its report is true of the instances alone. */
static bool allows_claim(restatement *self, const char *place, const instance *jobs) {
    if (report_verdict(self->stored) != VERDICT_HOLDS)
        return true;
    if (self->judge.violated)
        return failure_mismatch(self->failure, "%s: this breaks the claim that the report says holds", place);
    SCOPED(outcome, unused);
    if (self->noted || !tail_can_break(&unused.peak, self->judge.checker, self->judge.claim, jobs))
        return true;
    if (json_object_get(self->stored, "vacuous"))
        return failure_mismatch(self->failure,
                                "%s: with a tail, this breaks the claim that the report says holds", place);
    request_note(
        self->fuzzing.request,
        "the flow claim is false: %s breaks it with a tail, which that search did not try; run fuzz again",
        place);
    return self->noted = true;
}

/* Takes over `place`. */
static json_t *recheck_record(restatement *self, char *place, const json_t *stored, record_kind kind) {
    const request *request = self->fuzzing.request;
    SCOPED(instance, jobs);
    json_t *fresh = NULL;
    bool agreed = true,
         twice = request->replay->depth >= (kind == RECORD_CORPUS ? RECHECK_ALL : RECHECK_WITNESSES);
    if (!instance_from_json(&jobs, json_object_get(stored, "instance"), self->failure) ||
        !claim_admits(self->judge.claim, &jobs, self->failure))
        failure_prepend(self->failure, "%s: ", place);
    else if (jobs.jobs > self->most_jobs)
        failure_format(self->failure, "%s has more jobs than its cell allows", place);
    else if (!monitor_stopped(request->monitor))
        fresh = record_to_json(&self->judge, &jobs, kind, twice ? &agreed : NULL);
    self->failure->verdict = VERDICT_MISMATCH;
    bool same =
        fresh && recheck_same(place, stored, fresh, self->failure) &&
        (agreed || failure_mismatch(self->failure, "%s: the reference engine or GLPK disagrees", place)) &&
        allows_claim(self, place, &jobs) && is_no_worse(self, place, LOCAL, kind) &&
        is_no_worse(self, place, FLOW, kind);
    self->broke |= same && self->judge.violated;
    self->witnesses += kind != RECORD_CORPUS;
    free(place);
    return report_if(same, fresh);
}

static bool recheck_records(restatement *self, json_t *cell, const json_t *stored) {
    static const char *const keys[] = {[RECORD_LOCAL] = "worst_local", [RECORD_FLOW] = "worst_flow"};
    for (record_kind kind = RECORD_LOCAL; kind <= RECORD_FLOW; kind++) {
        json_t *record = recheck_record(self, memory_format("cells[%zu].%s", self->index, keys[kind]),
                                        json_object_get(stored, keys[kind]), kind);
        if (!record)
            return false;
        object_put(cell, keys[kind], record);
    }
    const json_t *by_jobs = json_object_get(stored, "flow_by_jobs"),
                 *corpus = json_object_get(self->stored, "corpus");
    object_put(cell, "flow_by_jobs", json_array());
    for (size_t i = 0; i < json_array_size(by_jobs); i++) {
        json_t *record = recheck_record(self, memory_format("cells[%zu].flow_by_jobs[%zu]", self->index, i),
                                        json_array_get(by_jobs, i), RECORD_BY_JOBS);
        if (!record)
            return false;
        list_add(json_object_get(cell, "flow_by_jobs"), record);
    }
    json_t *entries = self->fuzzing.entries, *entry;
    while (entry = json_array_get(corpus, json_array_size(entries)),
           json_equal(json_object_get(entry, "eps"), json_object_get(cell, "eps"))) {
        if (!(entry = recheck_record(self, memory_format("corpus[%zu]", json_array_size(entries)), entry,
                                     RECORD_CORPUS)))
            return false;
        list_add(entries, entry);
    }
    return true;
}

/* A cell has one of its own where that has a tail, or is too wide for the corpus. */
static bool recheck_own_counterexample(restatement *self, json_t *cell, const json_t *stored) {
    SCOPED(counterexample, own);
    owned char *place = memory_format("cells[%zu].counterexample", self->index);
    if (!recheck_counterexample(self->fuzzing.request, &own, self->judge.claim,
                                json_object_get(stored, "counterexample"), place))
        return false;
    if (own.violated)
        object_put(cell, "counterexample", counterexample_to_json(&own, self->judge.claim));
    self->broke |= own.violated != NEITHER;
    return true;
}

static bool is_at(const json_t *object, const json_t *cell) {
    return json_equal(json_object_get(object, "eps"), json_object_get(cell, "eps"));
}

/* Of all the cells in which a lemma failed, the report shows the first. */
static bool recheck_lemma(restatement *self, bool *fails, const claim *claim, const json_t *stored) {
    fuzzing *fuzzing = &self->fuzzing;
    *fails = json_is_object(fuzzing->failed_lemma) && report_verdict(stored) == VERDICT_VIOLATED;
    if (*fails)
        recheck_trust(fuzzing->request, "cells[].verdict");
    if (!fuzzing->plan.audit || !is_at(json_object_get(self->stored, "failed_lemma"), stored))
        return true;
    SCOPED(failed_lemma, failed);
    *fails = failed_lemma_recheck(&failed, claim, &fuzzing->tally.audit, self->stored, self->failure);
    fuzzing->failed_lemma = failed_lemma_to_json(&failed, claim);
    return *fails;
}

static verdict verdict_of_cell(const restatement *self, const json_t *stored, const search_tally *tally,
                               bool fails) {
    if (self->broke || fails)
        return VERDICT_VIOLATED;
    for (size_t i = 0; i < json_array_size(self->fuzzing.crashes); i++)
        if (is_at(json_array_get(self->fuzzing.crashes, i), stored))
            return VERDICT_INCOMPLETE;
    if (report_verdict(stored) == VERDICT_INTERRUPTED)
        return VERDICT_INTERRUPTED;
    return tally->instances && !object_flag(stored, "starved") ? VERDICT_HOLDS : VERDICT_INCOMPLETE;
}

static bool tally_fits(const restatement *self, const search_tally *tally, verdict verdict) {
    uint64_t runs = self->fuzzing.plan.runs;
    bool whole = verdict == VERDICT_HOLDS && object_flag(self->stored, "complete");
    if (tally->violations && !self->broke)
        return failure_mismatch(self->failure, "cells[%zu] has violations, and no instance that shows one",
                                self->index);
    /* Each worker may have been killed between two of its counts. */
    uint64_t workers = self->fuzzing.plan.workers;
    if (tally->cross_checked > tally->instances + workers || tally->instances > tally->events + workers)
        return failure_mismatch(self->failure, "cells[%zu] has counts that no search can give", self->index);
    if (runs && (whole ? tally->instances != runs : tally->instances > runs))
        return failure_mismatch(self->failure, "cells[%zu].instances is not what config.runs gives",
                                self->index);
    return true;
}

static bool restate_cell(restatement *self, const claim *claim, const json_t *stored) {
    fuzzing *fuzzing = &self->fuzzing;
    failure *failure = self->failure;
    search_tally tally = {0};
    if (!count_from_json(&tally.instances, stored, "instances", failure) ||
        !count_from_json(&tally.events, stored, "events", failure) ||
        !count_from_json(&tally.cross_checked, stored, "cross_checked", failure) ||
        !count_from_json(&tally.violations, stored, "violations", failure) ||
        !count_from_json(&tally.estimates, stored, "estimates", failure))
        return failure_prefix(failure, "cells[%zu]: ", self->index);
    search_tally_add(&fuzzing->tally, &tally);
    json_t *cell = fuzzing_add_cell(fuzzing, claim, &tally);
    if (object_flag(stored, "starved"))
        object_put(cell, "starved", json_true()), fuzzing->complete = false;
    self->most_jobs = object_count(cell, "jobs");
    self->broke = false;
    bool fails;
    judge_init(&self->judge, claim);
    bool same = recheck_records(self, cell, stored) && recheck_own_counterexample(self, cell, stored) &&
                recheck_lemma(self, &fails, claim, stored);
    judge_clear(&self->judge);
    if (!same)
        return false;
    verdict verdict = verdict_of_cell(self, stored, &tally, fails);
    fuzzing_end_cell(cell, claim, verdict);
    fuzzing_conclude(fuzzing, verdict, NULL);
    fuzzing->complete &= tally.instances && verdict != VERDICT_INTERRUPTED;
    if (self->broke && !fuzzing->broken) {
        fuzzing->broken = claim;
        same = recheck_counterexample(fuzzing->request, &fuzzing->found, claim,
                                      json_object_get(self->stored, "counterexample_found"),
                                      "counterexample_found") &&
               (fuzzing->found.violated ||
                failure_mismatch(failure, "cells[%zu] breaks the claim, and there is no counterexample",
                                 self->index));
    }
    return same && tally_fits(self, &tally, verdict);
}

/* A cell is left out where its search ended before it had an instance. */
static bool restate_cells(restatement *self) {
    fuzzing *fuzzing = &self->fuzzing;
    const json_t *cells = json_object_get(self->stored, "cells");
    for (size_t i = 0; i < fuzzing->request->claim_count; i++) {
        const json_t *cell = json_array_get(cells, self->index);
        bool present = json_equal(json_object_get(cell, "eps"),
                                  json_array_get(request_value(fuzzing->request, "eps"), i));
        if (present && !restate_cell(self, &fuzzing->request->claims[i], cell))
            return false;
        self->index += present;
        fuzzing->complete &= present;
    }
    return json_is_object(fuzzing->failed_lemma) || !audit_tally_fails(&fuzzing->tally.audit) ||
           failure_mismatch(self->failure, "a lemma fails, and failed_lemma does not show it");
}

static bool take_statements(restatement *self) {
    fuzzing *fuzzing = &self->fuzzing;
    const json_t *stored = self->stored;
    json_array_extend(fuzzing->crashes, json_object_get(stored, "crashes"));
    json_array_extend(fuzzing->starting,
                      json_object_get(json_object_get(stored, "config"), "starting_corpus"));
    fuzzing->complete = object_flag(stored, "complete") && !json_array_size(fuzzing->crashes);
    return count_from_json(&fuzzing->tally.jobs, stored, "jobs", self->failure) &&
           (!fuzzing->plan.audit || audit_tally_from_json(&fuzzing->tally.audit, stored, self->failure));
}

static void list_statements(const fuzzing *fuzzing) {
    const request *request = fuzzing->request;
    recheck_trust(
        request, "complete crashes jobs cells[].jobs cells[].instances cells[].events cells[].cross_checked "
                 "cells[].violations cells[].estimates cells[].flow_by_jobs.length corpus.length config.jobs "
                 "config.goal config.keep_going config.audit config.seeds config.seed config.workers");
    recheck_trust(request, fuzzing->plan.runs ? "config.runs config.starting_corpus" : "config.milliseconds");
    if (fuzzing->plan.audit)
        recheck_trust(request, "targets lemmas");
    if (!fuzzing->complete)
        recheck_trust(request, "config.eps");
    if (!fuzzing->complete && fuzzing->verdict != VERDICT_VIOLATED)
        recheck_trust(request, "verdict cells[].verdict");
}

json_t *fuzz_restate(request *request) {
    restatement self = {.stored = request->stored, .failure = &request->failure};
    fuzzing *fuzzing = &self.fuzzing;
    mpq_inits(self.worst[LOCAL], self.worst[FLOW], self.ratio, NULL);
    json_t *fresh = NULL;
    if (fuzzing_init(fuzzing, request) && take_statements(&self) && restate_cells(&self)) {
        if (!fuzzing->complete)
            fuzzing_conclude(fuzzing,
                             report_verdict(self.stored) == VERDICT_INTERRUPTED ? VERDICT_INTERRUPTED
                                                                                : VERDICT_INCOMPLETE,
                             NULL);
        fresh = fuzzing_report(fuzzing);
        if (!request->replay->rerun)
            list_statements(fuzzing);
    }
    if (request->replay->depth == RECHECK_ALL)
        recheck_scope(request,
                      "the %zu stored witnesses and the %zu corpus entries, but not the search itself",
                      self.witnesses, json_array_size(fuzzing->entries));
    else
        recheck_scope(request, "the %zu stored witnesses only; the corpus went through one engine",
                      self.witnesses);
    mpq_clears(self.worst[LOCAL], self.worst[FLOW], self.ratio, NULL);
    fuzzing_clear(fuzzing);
    return fresh;
}
