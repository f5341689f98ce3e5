#include "command/fuzz/fuzzing.h"
#include "command/audit/lemmas.h"
#include "command/recheck.h"

#include <string.h>

const option search_options[] = {
    {"seed", "S", "the seed of the search", OPTION_COUNT, .key = "seed", .usual = "1", .most = INT64_MAX},
    {0},
};

bool fuzzing_init(fuzzing *self, request *request) {
    *self = (fuzzing){.request = request,
                      .plan = {.most_jobs = request_count(request, "jobs"),
                               .flow_goal = !strcmp(request_text(request, "goal"), "flow"),
                               .keep_going = request_flag(request, "keep-going"),
                               .audit = request_flag(request, "audit"),
                               .workers = request->threads,
                               .seed = request_count(request, "seed"),
                               .runs = request_count(request, "runs"),
                               .seconds = request_seconds(request, "seconds"),
                               .monitor = request->monitor},
                      .complete = true,
                      .starting = json_array(),
                      .cells = json_array(),
                      .entries = json_array(),
                      .crashes = json_array(),
                      .mismatch = json_null(),
                      .failed_lemma = json_null()};
    counterexample_init(&self->found);
    if (!candidate_suits(request->claims, &request->failure))
        return false;
    return !self->plan.runs != !self->plan.seconds ||
           failure_set(&request->failure, "--seconds and --runs each set the budget; give one of them");
}

void fuzzing_clear(fuzzing *self) {
    json_decref(self->starting), json_decref(self->cells), json_decref(self->entries);
    json_decref(self->crashes), json_decref(self->mismatch), json_decref(self->failed_lemma);
    counterexample_clear(&self->found);
}

void fuzzing_conclude(fuzzing *self, verdict verdict, const char *mismatch) {
    static const int weight[VERDICT_INTERRUPTED + 1] = {
        [VERDICT_INTERRUPTED] = 1, [VERDICT_INCOMPLETE] = 2, [VERDICT_VIOLATED] = 3, [VERDICT_MISMATCH] = 4};
    if (weight[verdict] > weight[self->verdict])
        self->verdict = verdict;
    if (verdict == VERDICT_MISMATCH && json_is_null(self->mismatch))
        self->mismatch = json_string(mismatch);
}

static void search_tally_put_json(json_t *object, const search_tally *tally) {
    object_put(object, "instances", count_to_json(tally->instances));
    object_put(object, "events", count_to_json(tally->events));
    object_put(object, "cross_checked", count_to_json(tally->cross_checked));
    object_put(object, "violations", count_to_json(tally->violations));
    object_put(object, "estimates", count_to_json(tally->estimates));
}

json_t *fuzzing_add_cell(fuzzing *self, const claim *claim, const search_tally *tally) {
    size_t most_jobs = self->plan.most_jobs ? self->plan.most_jobs : channel_usual_jobs(claim);
    json_t *cell = json_object();
    list_add(self->cells, cell);
    claim_put_json(cell, claim);
    object_put(cell, "family", json_string("fuzz"));
    object_put(cell, "jobs", count_to_json(most_jobs));
    object_put(cell, "local_breakable", json_boolean(claim_allowed_jobs(claim, 1) < most_jobs));
    search_tally_put_json(cell, tally);
    return cell;
}

void fuzzing_end_cell(json_t *cell, const claim *claim, verdict verdict) {
    bool measured = verdict == VERDICT_HOLDS && claim_is_empty(claim);
    object_put(cell, "verdict", json_string(measured ? MEASURED : verdict_name(verdict)));
}

json_t *fuzzing_report(const fuzzing *self) {
    json_t *report = request_new_report(self->request, "fuzz", self->verdict);
    object_put(report, "complete", json_boolean(self->complete));
    request_put_options(self->request, report);
    json_object_set(json_object_get(report, "config"), "starting_corpus",
                    self->plan.runs ? self->starting : json_null());
    object_put(report, "ranges", json_array());
    object_put(report, "jobs", count_to_json(self->tally.jobs));
    search_tally_put_json(report, &self->tally);
    if (self->plan.audit) {
        audit_tally_put_json(report, &self->tally.audit);
        object_put(report, "failed_lemma", json_incref(self->failed_lemma));
    }
    object_put(report, "cells", json_incref(self->cells));
    request_put_vacuous(self->request, report);
    object_put(report, "corpus", json_incref(self->entries));
    object_put(report, "crashes", json_incref(self->crashes));
    object_put(report, "mismatch", json_incref(self->mismatch));
    bool made = counterexamples_put_json(self->request, report, &self->found, self->broken, true);
    report_put_digest(report);
    return report_if(made, report);
}

json_t *candidate_to_json(const candidate *candidate) {
    SCOPED(instance, instance);
    candidate_to_instance(&instance, candidate);
    return instance_to_json(&instance);
}

bool candidate_from_json(candidate *candidate, const json_t *list, const claim *claim, failure *failure) {
    SCOPED(instance, instance);
    return instance_from_json(&instance, list, failure) && claim_admits(claim, &instance, failure) &&
           (candidate_from_instance(candidate, &instance) ||
            failure_set(failure, "an instance has more jobs than a fuzz campaign gives"));
}

json_t *record_to_json(judge *judge, const instance *jobs, record_kind kind, bool *agreed) {
    const outcome *outcome = &judge->outcome;
    checker_run(judge->checker, &judge->outcome, jobs);
    judge->violated = outcome_violated(outcome, judge->claim);
    if (agreed && jobs->jobs <= JUDGE_MOST_CROSS_CHECKED &&
        !cross_check(outcome, judge->claim, jobs, &(failure){0}))
        *agreed = false;
    json_t *record = json_object();
    if (kind == RECORD_BY_JOBS)
        object_put(record, "jobs", count_to_json(jobs->jobs));
    if (kind == RECORD_CORPUS) {
        object_put(record, "eps", exact_to_json(judge->claim->policy.eps));
        object_put(record, "local", local_to_json(outcome));
        object_put(record, "flow", flow_to_json(outcome));
    } else {
        json_object_update_new(record, kind == RECORD_LOCAL ? local_to_json(outcome) : flow_to_json(outcome));
    }
    object_put(record, "instance", instance_to_json(jobs));
    return record;
}
