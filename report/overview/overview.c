/* Leaves out repeated reports, groups the others by their claims, and finds the verdict on them all. */
#include "report/overview/overview.h"
#include "base/file.h"
#include "report/stored.h"

#include <string.h>

/* Two reports are the same if they differ only in `run`. Their digests spare most of the comparisons. */
static bool is_repeat(const overview *self, const count_list *digests, const assessed_report *added,
                      uint64_t digest) {
    for (size_t i = 0; i < digests->count; i++) {
        const assessed_report *earlier = &self->reports.items[i];
        if (digests->items[i] != digest || earlier->conclusion.verdict != added->conclusion.verdict)
            continue;
        failure difference;
        if (report_compare(earlier->report, added->report, &difference))
            return true;
    }
    return false;
}

/* `digests` has one for each report that is kept. */
static bool add_report(overview *self, count_list *digests, const loaded_report *loaded, failure *failure) {
    assessed_report *added = list_push(&self->reports);
    if (!assessed_report_init(added, loaded, failure))
        return false;
    uint64_t digest = report_digest(loaded->report);
    if (is_repeat(self, digests, added, digest)) {
        assessed_report_clear(added);
        self->reports.count--;
        self->repeats++;
    } else {
        count_list_add(digests, digest);
    }
    return true;
}

static bool add_reports(overview *self, const loaded_reports *reports, failure *failure) {
    /* Measurements point to their reports, so the list gets all its room at once, and never moves. */
    self->reports.items =
        memory_reserve(NULL, &self->reports.capacity, reports->count, sizeof(assessed_report));
    count_list digests = {0};
    bool added = true;
    for (size_t i = 0; added && i < reports->count; i++)
        added = add_report(self, &digests, &reports->items[i], failure);
    free(digests.items);
    return added;
}

bool group_has(const claim_group *group, const assessed_report *report) {
    return report->claims.count > 0 && claim_differences_equal(group->differences, &report->differences);
}

static void take_in_verdict(claim_group *group, const assessed_report *report) {
    group->conclusion.verdict = verdict_graver(group->conclusion.verdict, report->conclusion.verdict);
    if (!report->conclusion.measured)
        group->conclusion.measured = false;
    if (report->conclusion.verdict == VERDICT_VIOLATED && !assessed_breaks_only_a_lemma(report))
        group->refuted = true;
}

static void take_in_amounts(claim_group *group, const assessed_report *report) {
    group->instances += report->instances;
    group->jobs += report->jobs;
    group->cross_checked += report->cross_checked;
    if (report->instances_on_trust)
        group->instances_on_trust += report->instances;
}

static void fill_group(claim_group *group, const overview *self) {
    LIST(measurement) all = {0};
    group->conclusion = (conclusion){VERDICT_HOLDS, .measured = true};
    EACH (report, &self->reports) {
        if (!group_has(group, report))
            continue;
        take_in_verdict(group, report);
        if (assessed_is_mismatch(report))
            continue;
        take_in_amounts(group, report);
        EACH (each, &report->measurements)
            *list_push(&all) = *each;
    }
    measurements_sort(all.items, all.count);
    group->all = (measurement_span){all.items, all.count};
    span_split_by_eps(&group->by_eps, &group->all);
}

static void add_group_of(overview *self, const assessed_report *report) {
    if (report->claims.count == 0)
        return;
    EACH (group, &self->groups)
        if (group_has(group, report))
            return;
    claim_group *added = list_push(&self->groups);
    added->differences = &report->differences;
    fill_group(added, self);
}

static void add_groups(overview *self) {
    EACH (report, &self->reports)
        if (is_the_theorem(&report->differences))
            add_group_of(self, report);
    EACH (report, &self->reports)
        add_group_of(self, report);
}

static void add_power_checks(overview *self) {
    EACH (each, &self->reports) {
        if (each->report->kind != KIND_POWER || assessed_is_mismatch(each))
            continue;
        self->false_claims += each->report->power.false_claims;
        self->false_claims_refuted += each->report->power.refuted;
    }
}

static bool only_measures(const overview *self) {
    if (self->groups.count > 0) {
        EACH (group, &self->groups)
            if (!group->conclusion.measured)
                return false;
        return true;
    }
    EACH (report, &self->reports)
        if (report->conclusion.measured)
            return true;
    return false;
}

static void raise_verdict(overview *self, verdict verdict) {
    self->conclusion.verdict = verdict_graver(self->conclusion.verdict, verdict);
}

static void conclude(overview *self) {
    self->conclusion = (conclusion){VERDICT_HOLDS, only_measures(self)};
    EACH (report, &self->reports)
        raise_verdict(self, report->conclusion.verdict);
    bool tests_nothing = self->groups.count == 0 && !self->conclusion.measured;
    if (tests_nothing)
        raise_verdict(self, VERDICT_INCOMPLETE);
}

bool overview_init(overview *self, const loaded_reports *reports, failure *failure) {
    *self = (overview){0};
    if (!add_reports(self, reports, failure))
        return false;
    add_groups(self);
    add_power_checks(self);
    conclude(self);
    return true;
}

void overview_clear(overview *self) {
    EACH (group, &self->groups) {
        free((measurement *)group->all.items);
        span_list_clear(&group->by_eps);
    }
    EACH (report, &self->reports)
        assessed_report_clear(report);
    free(self->groups.items);
    free(self->reports.items);
    *self = (overview){0};
}

const night_summary *campaign_night(const campaign_result *campaign, size_t age) {
    if (age == 0)
        return &campaign->night;
    if (age > campaign->earlier.count)
        return NULL;
    return &campaign->earlier.items[campaign->earlier.count - age];
}

void overview_add_campaign(overview *self, const report *campaign) {
    self->campaign = &campaign->campaign;
    if (campaign->verdict == VERDICT_MISMATCH)
        raise_verdict(self, VERDICT_MISMATCH);
    raise_verdict(self, self->campaign->night.conclusion.verdict);
    EACH (night, &self->campaign->earlier)
        if (night->counterexamples.count > 0)
            raise_verdict(self, VERDICT_VIOLATED);
}

void overview_locate(overview *self, const char *page) {
    EACH (report, &self->reports) {
        if (!file_is_regular(report->name) || strcmp(report->name, "-") == 0)
            continue;
        owned char *given = report->name;
        report->name = file_relative(given, page);
    }
}

bool overview_is_mixed(const overview *self) {
    if (self->conclusion.verdict == VERDICT_HOLDS)
        return false;
    EACH (group, &self->groups)
        if (group->conclusion.verdict == VERDICT_HOLDS)
            return true;
    return false;
}

bool overview_is_of_slf(const overview *self) {
    EACH (each, &self->reports)
        if (each->report->kind == KIND_RATIO)
            return false;
    EACH (group, &self->groups)
        if (group->differences->parts.policy)
            return false;
    return true;
}

bool group_claims(const claim_group *group, measure measure) {
    const claim_text *own = &group->differences->parts;
    bool keeps_bound = !text_equals(own->bound, "none");
    if (measure == FLOW && own->flow_bound)
        return !text_equals(own->flow_bound, "none");
    if (measure == FLOW)
        return keeps_bound && !own->additive;
    /* At an epsilon of 0 the theorem has no bound. */
    if (!own->bound && group->all.count > 0)
        return span_has_bound(&group->all, LOCAL);
    return keeps_bound;
}
