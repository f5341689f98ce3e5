#include "draw/page/result.h"
#include "base/memory.h"
#include "draw/text.h"
#include "fuzz/family/family.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool entry_is(const entry *entry, const char *command) { return !strcmp(entry->command, command); }

const char *standing_name(verdict standing, bool measured) {
    return measured && standing == VERDICT_HOLDS ? MEASURED : verdict_name(standing);
}

bool entry_breaks_only_a_lemma(const entry *entry) {
    return object_has(entry->report, "failed_lemma") && !object_has(entry->report, "counterexample");
}

bool result_is_proved(const result *result) {
    return result->kind == RESULT_PROOF && result->entry->standing == VERDICT_HOLDS;
}

bool result_has_job_count(const result *result) {
    return result->worst[FLOW].ratio && result->kind != RESULT_TIGHT && result->jobs >= 1 &&
           !(result->kind == RESULT_CELL && entry_is(result->entry, "fuzz"));
}

double result_bound(const result *result, measure measure) {
    return text_to_double(object_text(result->claim, measure == LOCAL ? "bound" : "flow_bound"));
}

const char *measure_name(measure measure) { return measure == LOCAL ? "local ratio" : "flow ratio"; }

int ratio_compare(const char *a, const char *b) {
    bool has_a = !isnan(text_to_double(a)), has_b = !isnan(text_to_double(b));
    if (!has_a || !has_b)
        return has_a - has_b;
    SCOPED(mpq_t, x, y);
    mpq_set_str(x, a, 10);
    mpq_set_str(y, b, 10);
    return mpq_cmp(x, y);
}

/* A formula has another value at each epsilon, so a campaign's own text names the claim. */
static void note_departures(entry *entry, const claim *claim) {
    json_auto_t *departures = claim_departures_to_json(claim);
    const char *key;
    json_t *value;
    json_object_foreach(departures, key, value) {
        json_t *given = json_object_get(json_object_get(entry->report, "config"), key);
        json_object_set(entry->departures, key, json_is_string(given) ? given : value);
    }
}

static result *add_result(entry *entry, result_kind kind, const json_t *record, failure *failure) {
    json_auto_t *written = json_object(); /* a cell inherits from `config` what it does not say itself */
    const char *key;
    json_t *value;
    json_object_foreach(json_object_get(entry->report, "config"), key, value) {
        if (!json_is_null(value)) /* a default there, and not a bound of none */
            json_object_set(written, key, value);
    }
    json_object_update(written, (json_t *)record);
    SCOPED(claim, claim);
    result *added = NULL;
    if (claim_from_json(&claim, written, failure)) {
        entry->results = memory_reserve(entry->results, &entry->capacity, entry->count + 1, sizeof *added);
        added = &entry->results[entry->count++];
        const char *family = kind == RESULT_CELL ? object_text(record, "family") : NULL;
        *added = (result){.entry = entry,
                          .kind = kind,
                          .record = record,
                          .claim = json_object(),
                          .family = family ? family : entry->command,
                          .eps = mpq_sgn(claim.policy.eps) ? fmax(mpq_get_d(claim.policy.eps), 1e-300) : 0,
                          .jobs = (double)object_count(record, "jobs"),
                          .instances = (double)object_count(record, "instances"),
                          .measured = claim_is_empty(&claim)};
        claim_put_json(added->claim, &claim);
        entry->measured = added->measured && (entry->measured || entry->count == 1);
        note_departures(entry, &claim);
    }
    return added;
}

static witness witness_of(const json_t *record, const char *key, const json_t *holder) {
    const char *ratio = object_text(record, key);
    return (witness){isfinite(text_to_double(ratio)) ? ratio : NULL, holder};
}

static bool add_cell(entry *entry, const json_t *cell, failure *failure) {
    result *added = add_result(entry, RESULT_CELL, cell, failure);
    if (!added)
        return false;
    const json_t *local = json_object_get(cell, "worst_local"), *flow = json_object_get(cell, "worst_flow");
    added->worst[LOCAL] = witness_of(local, "ratio", local);
    added->worst[FLOW] = witness_of(flow, "ratio", flow);
    entry->instances += added->instances;
    const json_t *records = json_object_get(cell, "flow_by_jobs");
    for (size_t i = 0; i < json_array_size(records); i++) {
        const json_t *record = json_array_get(records, i);
        if (!(added = add_result(entry, RESULT_RECORD, cell, failure)))
            return false;
        added->jobs = (double)object_count(record, "jobs");
        added->instances = 0;
        added->worst[FLOW] = witness_of(record, "ratio", record);
    }
    return true;
}

static bool add_cells(entry *entry, failure *failure) {
    const json_t *cells = json_object_get(entry->report, "cells");
    entry->jobs = (double)object_count(entry->report, "jobs");
    for (size_t i = 0; i < json_array_size(cells); i++)
        if (!add_cell(entry, json_array_get(cells, i), failure))
            return failure_prefix(failure, "cell %zu: ", i + 1);
    return json_is_array(cells) || failure_set(failure, "it has no cells");
}

static bool add_proof(entry *entry, failure *failure) {
    const json_t *levels = json_object_get(entry->report, "by_jobs");
    for (size_t i = 0; i < json_array_size(levels); i++) {
        const json_t *level = json_array_get(levels, i), *flow = json_object_get(level, "flow");
        result *added = add_result(entry, RESULT_PROOF, entry->report, failure);
        if (!added)
            return false;
        added->jobs = (double)object_count(level, "jobs");
        added->worst[FLOW] = witness_of(flow, "supremum", flow);
    }
    return json_array_size(levels) || failure_set(failure, "it has no \"by_jobs\"");
}

static bool add_instance(entry *entry, failure *failure) {
    const json_t *report = entry->report, *tail = json_object_get(report, "tail");
    result *added =
        add_result(entry, entry_is(entry, "tight") ? RESULT_TIGHT : RESULT_INSTANCE, report, failure);
    if (!added)
        return false;
    added->worst[LOCAL] = witness_of(json_object_get(report, "local"), "ratio", report);
    added->worst[FLOW] = witness_of(json_object_get(report, "flow"), "ratio", report);
    if (json_array_size(json_object_get(report, "instance")))
        added->jobs = (double)json_array_size(json_object_get(report, "instance"));
    if (object_flag(report, "at_least") && !strcmp(object_text(report, "verdict"), MEASURED))
        entry->measured = added->measured = true; /* a tail's bound shows no claim to hold */
    entry->instances = added->instances = 1;
    entry->jobs = added->jobs;
    if (json_is_object(tail))
        added->jobs += text_to_double(object_text(tail, "count"));
    return true;
}

static bool has_too_few_jobs(const entry *entry) {
    for (size_t i = 0; i < entry->count; i++)
        if (object_flag(entry->results[i].record, "vacuous") ||
            (object_text(entry->results[i].claim, "bound") &&
             json_is_false(json_object_get(entry->results[i].record, "local_breakable"))))
            return true;
    return false;
}

static const char *why_incomplete(const entry *entry) {
    return !entry_is(entry, "power") ? "Part of its work is missing."
           : object_count(entry->report, "controls_refuted")
               ? "A control fell, which was thought to be true."
               : "The search missed a false claim, or did not finish.";
}

static void find_standing(entry *entry, bool campaign) {
    const json_t *report = entry->report;
    bool partial = (campaign || entry_is(entry, "prove")) && !object_flag(report, "complete");
    entry->standing = report_verdict(report);
    if (entry->standing == VERDICT_MISMATCH)
        entry->caveat = "Two things that must agree did not. Its figures are left out.";
    else if (entry->standing == VERDICT_INTERRUPTED)
        entry->caveat = "It was stopped before its end.";
    else if (entry->standing == VERDICT_INCOMPLETE)
        entry->caveat = why_incomplete(entry);
    else if (entry->standing == VERDICT_VIOLATED)
        entry->caveat = entry_breaks_only_a_lemma(entry)
                            ? "It has a failed lemma, which alone does not refute the claim."
                            : NULL;
    else if (partial)
        entry->standing = VERDICT_INCOMPLETE,
        entry->caveat = "It is only a part of a run: merge it with the other shards.";
    else if (object_flag(report, "vacuous"))
        entry->caveat = "It is vacuous: it has too few jobs for any policy to break its claim.";
    else if (has_too_few_jobs(entry))
        entry->caveat = "In some cells it tried too few jobs to break the local claim.";
}

/* A clean audit of one moment says nothing of the claim on its instance. */
static bool is_one_clean_target(const entry *entry) {
    return object_text(entry->report, "at") && !object_has(entry->report, "failed_lemma");
}

bool entry_init(entry *self, const json_t *given, failure *failure) {
    *self = (entry){.name = object_text(given, "name"),
                    .report = json_object_get(given, "report"),
                    .on_trust = json_object_get(given, "on_trust"),
                    .departures = json_object()};
    self->command = object_text(self->report, "command");
    bool campaign = entry_is(self, "sweep") || entry_is(self, "fuzz"), read = true;
    if (campaign)
        read = add_cells(self, failure);
    else if (entry_is(self, "prove"))
        read = add_proof(self, failure);
    else if (entry_is(self, "check") || entry_is(self, "tight") || entry_is(self, "shrink") ||
             (entry_is(self, "audit") && !is_one_clean_target(self)))
        read = add_instance(self, failure);
    if (!read)
        return failure_prefix(failure, "%s: the report is damaged, so make it again: ", self->name);
    self->measured |= entry_is(self, "ratio");
    find_standing(self, campaign);
    /* A confirmed counterexample settles the matter, however the run ended. */
    if (self->standing != VERDICT_MISMATCH && object_has(self->report, "counterexample"))
        self->standing = VERDICT_VIOLATED;
    return true;
}

void entry_clear(entry *entry) {
    for (size_t i = 0; i < entry->count; i++)
        json_decref(entry->results[i].claim);
    free(entry->results);
    json_decref(entry->departures);
}

bool result_sample(instance *instance, const result *cell, const claim *claim, const json_t *holder,
                   failure *failure) {
    const json_t *config = json_object_get(cell->entry->report, "config");
    SCOPED(mpq_t, load);
    uint64_t index;
    if (!exact_from_json(load, config, "load", failure) || !count_from_json(&index, holder, "index", failure))
        return false;
    if (cell->jobs < 1 || family_named(cell->family) == FAMILIES || index >= FAMILY_MOST_INDICES)
        return failure_set(failure, "a witness is of no family");
    sampler sampler;
    sampler_init(&sampler, family_named(cell->family), (size_t)cell->jobs, claim->policy.eps, load,
                 option_count(json_object_get(config, "seed")));
    sampler_set_model(&sampler, claim->batch, claim->has_error ? claim->least_error : NULL,
                      claim->most_error);
    sampler.grid_from = option_count(json_object_get(config, "grid_from"));
    sampler_draw(&sampler, instance, index);
    return true;
}
