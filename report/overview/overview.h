/* What a set of reports shows together. Results on different claims are never mixed. */
#pragma once
#include "report/overview/assessment.h"
#include "report/overview/gravity.h"

/* The reports on one claim, in one model. */
typedef struct {
    const claim_differences *differences;
    conclusion conclusion; /* the gravest verdict; "measured" only if none of the reports has a claim */
    bool refuted;          /* by a counterexample; a failed lemma is a violation too, but no refutation */

    /* These leave out any report that is a mismatch. */
    double instances, jobs, cross_checked;
    double instances_on_trust;
    measurement_span all;
    span_list by_eps;
} claim_group;

typedef struct {
    LIST(assessed_report) reports;
    size_t repeats;           /* a report that is given again counts once */
    LIST(claim_group) groups; /* the theorem's comes first */
    conclusion conclusion;
    uint64_t false_claims, false_claims_refuted; /* in all power checks */
    const campaign_result *campaign;             /* whose page this is, or NULL */
} overview;

/* The reports must outlive it. End with `overview_clear`, even after a failure; one that is all zeros may be
 * cleared too. */
bool overview_init(overview *self, const loaded_reports *reports, failure *failure);
void overview_clear(overview *self);

/* Adds a campaign's own report, which has a night and must outlive the overview. The verdict then takes in
 * the latest night, and every night's counterexamples. */
void overview_add_campaign(overview *self, const report *campaign);

/* Names each report by the way to it from the page, so that its commands work wherever the folder goes. */
void overview_locate(overview *self, const char *page);

/* Whether a claim holds in its own reports, while the whole has another verdict or none. */
bool overview_is_mixed(const overview *self);

/* Whether SLF is the only policy in it. */
bool overview_is_of_slf(const overview *self);

bool group_has(const claim_group *group, const assessed_report *report);

/* Whether the claim of the group bounds that ratio. */
bool group_claims(const claim_group *group, measure measure);

/* A campaign's nights, from the latest, whose age is 0; NULL past the first. */
const night_summary *campaign_night(const campaign_result *campaign, size_t age);
