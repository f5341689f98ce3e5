#include "command/campaign/review.h"
#include "draw/page/survey.h"
#include "draw/text.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    night *night;
    records *records;
    json_t *summary;
    json_t *worst;    /* the rows of the table, by epsilon */
    json_t *verdicts; /* of the reports, by path */
    verdict verdict;
    bool claimed;
    failure failure; /* empty while there is none */
} review;

json_t *review_unfinished(const night *self) {
    json_t *summary = json_pack("{so ss ss si si si s[] s[]}", "name", text_to_json(self->name), "state",
                                "unfinished", "verdict", verdict_name(VERDICT_INCOMPLETE), "instances", 0,
                                "jobs", 0, "violations", 0, "problems", "worst");
    if (self->given)
        request_put_options(&self->plan, summary);
    json_auto_t *departures = self->given ? claim_departures_to_json(self->plan.claims) : NULL;
    const char *key;
    json_t *value;
    json_object_foreach(departures, key, value) { /* a formula has another value at each epsilon */
        json_t *given = json_object_get(json_object_get(summary, "config"), key);
        json_object_set(departures, key, json_is_string(given) ? given : value);
    }
    object_put(summary, "about", text_to_json(departures ? departures_name(departures).text : "unknown"));
    return summary;
}

json_t *review_load(const night *self) {
    owned char *path = night_file(self, "summary");
    json_t *summary = load_object(self->caller, path);
    bool sound = report_verdict(summary) != VERDICT_NONE && object_text(summary, "state") &&
                 object_text(summary, "name") && object_text(summary, "about");
    if (summary && !sound)
        set_aside(self->caller, path, "it is no summary of a night");
    return report_if(sound, summary);
}

/* The verdict of the reference engine on a witness, with any tail. */
static verdict confirm(counterexample *found, const claim *claim, const json_t *witness, failure *failure) {
    SCOPED(instance, jobs);
    SCOPED(tail, tail);
    SCOPED(outcome, outcome);
    if (!instance_from_json(&jobs, json_object_get(witness, "instance"), failure) ||
        !claim_admits(claim, &jobs, failure) || !tail_of_witness(&tail, witness, failure))
        return VERDICT_NONE;
    outcome_of_reference(&outcome, claim, &jobs);
    if (!tail_exists(&tail) || outcome_violated(&outcome, claim))
        return counterexample_confirm(found, claim, &jobs, &outcome, failure);
    SCOPED(mpq_t, alg, opt);
    return tail_bound(alg, opt, claim, &jobs, &tail, failure)
               ? counterexample_confirm_with(found, claim, &jobs, &outcome, &tail, failure)
               : VERDICT_NONE;
}

static size_t jobs_of(const json_t *witness) { return json_array_size(json_object_get(witness, "instance")); }

json_t *review_counterexamples(const night *self) {
    json_auto_t *paths = files_matching(self->path, "found/*.json"), *by_eps = json_object();
    for (size_t i = 0; i < json_array_size(paths); i++) {
        const char *path = json_string_value(json_array_get(paths, i));
        json_auto_t *stored = load_object(self->caller, path);
        SCOPED(claim, claim);
        SCOPED(counterexample, found);
        failure failure = {"its jobs do not break its claim", VERDICT_NONE};
        if (!stored)
            continue;
        if (!claim_from_json(&claim, stored, &failure) ||
            confirm(&found, &claim, stored, &failure) != VERDICT_VIOLATED) {
            set_aside(self->caller, path, failure.message);
            continue;
        }
        json_auto_t *fresh = counterexample_to_json(&found, &claim);
        object_put(fresh, "file", text_to_json(path + strlen(self->dir) + 1));
        const json_t *other = json_object_get(by_eps, object_text(fresh, "eps"));
        if (!other || jobs_of(fresh) < jobs_of(other))
            json_object_set(by_eps, object_text(fresh, "eps"), fresh);
    }
    const char *eps;
    json_t *list = json_array(), *found;
    json_object_foreach(by_eps, eps, found) {
        size_t at = 0;
        while (at < json_array_size(list) && jobs_of(json_array_get(list, at)) <= jobs_of(found))
            at++;
        json_array_insert(list, at, found);
    }
    return list;
}

static void add_problem(review *self, verdict verdict, char *words) {
    self->verdict = standing_worse(self->verdict, verdict);
    list_add(json_object_get(self->summary, "problems"), text_to_json(words));
    free(words);
}

/* Each shard by its report if that is finished, or else by its checkpoint. `only` becomes a report that is
 * the whole sweep as it stands. */
static json_t *list_shards(review *self, json_t **only) {
    json_auto_t *paths = files_matching(self->night->path, "parts/sweep-*.json"),
                *checkpoints = files_matching(self->night->path, "parts/sweep-*.json.checkpoint"),
                *chosen = json_object();
    json_array_extend(paths, checkpoints);
    size_t i;
    json_t *path, *loaded, *shards = json_array();
    json_array_foreach(paths, i, path) {
        json_auto_t *shard = night_load(self->night, json_string_value(path));
        if (!shard)
            continue;
        const json_t *report = json_object_get(shard, "report");
        owned char *key = memory_format("%s", json_string_value(path));
        if (object_flag(report, "checkpoint") && strstr(strrchr(key, '/'), ".checkpoint"))
            *strrchr(key, '.') = 0;
        else
            json_object_set_new_nocheck(self->verdicts, key, json_integer(report_verdict(report)));
        const json_t *earlier = json_object_get(json_object_get(chosen, key), "report");
        if (!earlier || (report_verdict(earlier) == VERDICT_INTERRUPTED &&
                         object_count(report, "instances") > object_count(earlier, "instances")))
            json_object_set_nocheck(chosen, key, shard);
    }
    const char *key;
    json_object_foreach(chosen, key, loaded) {
        list_add(shards, json_incref(json_object_get(loaded, "name")));
        if (self->night->tasks == 1 && json_object_size(chosen) == 1 &&
            !strcmp(key, object_text(loaded, "name")))
            *only = json_incref(json_object_get(loaded, "report"));
    }
    return shards;
}

static void join_shards(review *self) {
    owned char *out = night_file(self->night, "sweep.json");
    json_auto_t *only = NULL;
    json_auto_t *shards = list_shards(self, &only);
    json_auto_t *joined = night_status(self->night) >= 0 ? night_load(self->night, out) : NULL;
    if (joined || !json_array_size(shards) || monitor_stopped(self->night->caller->monitor))
        return;
    unlink(out); /* of an earlier attempt */
    if (only)
        report_save(out, only, &self->failure);
    else
        json_decref(night_run(self->night, "merge", json_pack("{so}", "out", json_string_nocheck(out)),
                              shards, NULL, &self->failure));
}

static void add_to_table(review *self, const json_t *cell) {
    const json_t *local = json_object_get(cell, "worst_local"), *flow = json_object_get(cell, "worst_flow");
    const char *eps = object_text(cell, "eps");
    if (!json_is_object(flow))
        return;
    if (!json_object_get(self->worst, eps))
        object_put(self->worst, eps, json_pack("{ss ss?}", "eps", eps, "bound", object_text(cell, "bound")));
    json_t *row = json_object_get(self->worst, eps);
    if (ratio_compare(object_text(local, "ratio"), object_text(row, "local")) > 0)
        json_object_set(row, "local", json_object_get(local, "ratio"));
    if (ratio_compare(object_text(flow, "ratio"), object_text(row, "flow")) > 0)
        json_object_update_new(row,
                               json_pack("{ss so ss}", "flow", object_text(flow, "ratio"), "jobs",
                                         count_to_json(jobs_of(flow) ?: (size_t)object_count(cell, "jobs")),
                                         "family", object_text(cell, "family")));
}

static bool is_at(const json_t *witness, const claim *claim) {
    SCOPED(mpq_t, eps);
    return exact_from_string(eps, json_object_get(witness, "eps")) && mpq_equal(eps, claim->policy.eps);
}

/* Whether its jobs break the claim; the night then has that counterexample. */
static bool refutes(review *self, const json_t *witness, const claim *claim) {
    SCOPED(counterexample, found);
    failure failure;
    verdict verdict = is_at(witness, claim) ? confirm(&found, claim, witness, &failure) : VERDICT_HOLDS;
    if (verdict == VERDICT_MISMATCH)
        add_problem(self, verdict, memory_format("mismatch, %s", failure.message));
    if (verdict != VERDICT_VIOLATED)
        return false;
    json_auto_t *written = counterexample_to_json(&found, claim);
    night_keep(self->night, written, &self->failure);
    return true;
}

static bool is_past_bound(const json_t *record, const claim *claim) {
    bool local = !strcmp(object_text(record, "claim"), "local");
    SCOPED(mpq_t, ratio);
    return (local ? claim->has_bound : claim->has_flow_bound) && is_at(record, claim) &&
           exact_from_string(ratio, json_object_get(record, "ratio")) &&
           mpq_cmp(ratio, local ? claim->bound : claim->flow_bound) > 0;
}

/* `ratio` tests no claim, a sweep shows one counterexample for all its cells, and other nights had other
 * claims. */
static void hold_claims(review *self, const json_t *earlier) {
    const request *plan = &self->night->plan;
    json_auto_t *own = review_counterexamples(self->night), *known = records_in_model(self->records, plan),
                *others = json_array();
    for (size_t i = 0; i < json_array_size(earlier); i++)
        json_array_extend(others, json_object_get(json_array_get(earlier, i), "counterexamples"));
    for (const claim *claim = plan->claims; claim < plan->claims + plan->claim_count; claim++) {
        bool fallen = monitor_stopped(self->night->caller->monitor);
        for (size_t i = 0; i < json_array_size(own); i++)
            fallen |= is_at(json_array_get(own, i), claim);
        for (size_t i = 0; !fallen && i < json_array_size(others); i++)
            fallen = refutes(self, json_array_get(others, i), claim);
        for (size_t i = 0; !fallen && i < json_array_size(known); i++)
            fallen = is_past_bound(json_array_get(known, i), claim) &&
                     refutes(self, json_array_get(known, i), claim);
    }
}

static void take_finds(review *self, const json_t *report) {
    if (report_verdict(report) == VERDICT_MISMATCH)
        return;
    records_offer(self->records, report, self->night->name);
    if (object_has(report, "counterexample"))
        night_keep(self->night, json_object_get(report, "counterexample"), &self->failure);
}

static char *reason_for(const json_t *report) {
    const json_t *found = json_object_get(report, "counterexample");
    if (object_text(report, "mismatch"))
        return memory_format(", %s", object_text(report, "mismatch"));
    if (json_is_object(found))
        return memory_format(", by %zu jobs at eps %s; its report lists them", jobs_of(found),
                             object_text(found, "eps"));
    if (json_array_size(json_object_get(report, "crashes")))
        return memory_format(", as %s",
                             object_text(json_array_get(json_object_get(report, "crashes"), 0), "cause"));
    return memory_format("%s", report_verdict(report) == VERDICT_INCOMPLETE &&
                                       object_count(report, "refuted") < object_count(report, "false_claims")
                                   ? ", as the search missed false claims"
                                   : "");
}

static void take_report(review *self, const char *path, const json_t *report) {
    static const char *const totals[] = {"instances", "jobs", "violations"};
    const char *command = object_text(report, "command");
    verdict verdict = report_verdict(report);
    json_object_set_new_nocheck(self->verdicts, path, json_integer(verdict));
    take_finds(self, report);
    owned char *reason = reason_for(report);
    if (verdict != VERDICT_HOLDS)
        add_problem(self, verdict, memory_format("%s: %s%s", command, verdict_name(verdict), reason));
    if (!strcmp(command, "power"))
        object_put(self->summary, "power",
                   json_pack("{sI sI}", "refuted", object_count(report, "refuted"), "false_claims",
                             object_count(report, "false_claims")));
    const json_t *cells = json_object_get(report, "cells");
    if (!cells || verdict == VERDICT_MISMATCH)
        return;
    self->claimed |= strcmp(object_text(report, "verdict"), MEASURED) != 0;
    for (size_t i = 0; i < COUNT(totals); i++)
        object_put(self->summary, totals[i],
                   json_integer(object_count(self->summary, totals[i]) + object_count(report, totals[i])));
    for (size_t i = 0; i < json_array_size(cells); i++)
        add_to_table(self, json_array_get(cells, i));
    if (object_flag(report, "vacuous"))
        add_problem(
            self, VERDICT_HOLDS,
            memory_format("%s: vacuous, as no policy could break the claim with so few jobs", command));
    const json_t *first = json_array_get(json_object_get(report, "ranges"), 0);
    uint64_t from = option_count(json_object_get(json_object_get(report, "config"), "grid_from"));
    if (first && !option_count(json_array_get(first, 0)))
        object_put(self->summary, "grid",
                   json_pack("[oo]", count_to_json(from),
                             count_to_json(from + option_count(json_array_get(first, 1)))));
}

static void take_reports(review *self) {
    static const char *const patterns[] = {"parts/cut-*.json", "sweep.json", "parts/fuzz-*.json",
                                           "parts/ratio-*.json", "power.json"};
    for (size_t kind = 0; kind < COUNT(patterns); kind++) {
        json_auto_t *paths = files_matching(self->night->path, patterns[kind]);
        for (size_t i = 0; i < json_array_size(paths); i++) {
            const char *path = json_string_value(json_array_get(paths, i));
            json_auto_t *loaded = night_load(self->night, path);
            if (loaded && kind)
                take_report(self, path, json_object_get(loaded, "report"));
            else if (loaded) /* it was cut short, and has been run again */
                take_finds(self, json_object_get(loaded, "report"));
        }
    }
}

/* Returns whether all of them ran to their end. */
static bool account_for_parts(review *self) {
    json_auto_t *parts = night_parts(self->night);
    size_t i, missing = 0;
    const json_t *part, *first = NULL;
    json_array_foreach(parts, i, part) {
        const json_t *verdict = json_object_get(self->verdicts, object_text(part, "path"));
        if (!verdict || json_integer_value(verdict) == VERDICT_INTERRUPTED)
            missing++, first = first ?: part;
        if (json_integer_value(verdict) == VERDICT_MISMATCH)
            self->verdict = VERDICT_MISMATCH;
    }
    if (missing)
        add_problem(self, VERDICT_INCOMPLETE,
                    memory_format("%zu of its %zu parts did not finish, the first being %s", missing,
                                  json_array_size(parts),
                                  object_text(first, "path") + strlen(self->night->path) + 1));
    if (!self->night->given)
        add_problem(self, VERDICT_INCOMPLETE, memory_format("its plan is lost"));
    return !missing && self->night->given;
}

static void conclude(review *self) {
    bool whole = account_for_parts(self);
    owned char *path = night_file(self->night, "failure");
    json_auto_t *noted = load_object(self->night->caller, path), *found = review_counterexamples(self->night);
    const char *failure = *self->failure.message ? self->failure.message : NULL;
    bool mismatch = self->failure.verdict == VERDICT_MISMATCH || object_flag(noted, "mismatch");
    if (!failure && (!whole || mismatch)) /* a requeued task may have made up for it */
        failure = object_text(noted, "message");
    if (failure) {
        object_put(self->summary, "failure", text_to_json(failure));
        add_problem(self, mismatch ? VERDICT_MISMATCH : VERDICT_INCOMPLETE, memory_format("%s", failure));
    }
    verdict verdict =
        standing_worse(self->verdict, json_array_size(found) ? VERDICT_VIOLATED : VERDICT_HOLDS);
    if (verdict == VERDICT_INTERRUPTED)
        verdict = VERDICT_INCOMPLETE;
    object_put(self->summary, "verdict", json_string(standing_name(verdict, !self->claimed)));
    object_put(self->summary, "state", json_string(failure ? "failed" : whole ? "finished" : "cut short"));
    const char *eps;
    json_t *row, *rows = json_object_get(self->summary, "worst");
    json_object_foreach(self->worst, eps, row) {
        size_t at = json_array_size(rows);
        while (at && ratio_compare(object_text(json_array_get(rows, at - 1), "eps"), eps) > 0)
            at--;
        json_array_insert(rows, at, row);
    }
}

json_t *review_night(night *night, records *records, const json_t *earlier) {
    const monitor *monitor = night->caller->monitor;
    json_auto_t *worst = json_object(), *verdicts = json_object();
    review self = {night, records, review_unfinished(night), worst, .verdicts = verdicts};
    join_shards(&self);
    take_reports(&self);
    if (night->given)
        hold_claims(&self, earlier);
    if (monitor_stopped(monitor))
        return report_if(false, self.summary);
    records_save(records, night->dir, night->name, &self.failure);
    conclude(&self);
    /* After a failure here there is no summary, so that the next night tries again. */
    owned char *path = night_file(night, "summary");
    if (!*self.failure.message && !monitor_stopped(monitor) &&
        !report_save(path, self.summary, &self.failure))
        request_note(night->caller, "%s", self.failure.message);
    return report_if(!monitor_stopped(monitor), self.summary);
}
