/* What is put to the test, as users give it and reports hold it. referee/model.h defines a claim, which
 * carries its model and its policy. Above verify/, it is passed along whole. */
#pragma once
#include "sim/claim_text.h"
#include "sim/outcome.h"

/* A refusal names the command-line option. */
bool claim_parse(claim *claim, const claim_text *text, failure *failure);

/* The text of each part in which the claim departs from the defaults at its epsilon. End with
 * `claim_text_clear`. */
void claim_departures(claim_text *text, const claim *claim);

/* With an empty claim, a run only measures. */
static inline bool claim_is_empty(const claim *claim) { return !claim->has_bound && !claim->has_flow_bound; }

/* Whether there is a claim, and no policy could break it with so few jobs: ALG holds no more than all of
 * them, and none while OPT holds none, so neither ratio can pass their number. */
bool claim_is_vacuous(const claim *claim, size_t jobs);

/* Whether the instance is of the claim's model: its releases, its predictions and their error. */
bool claim_admits(const claim *claim, const instance *instance, failure *failure);

/* Whether the paper's proof is about this model. */
bool claim_can_be_audited(const claim *claim, failure *failure);

/* Gives the k of Theorem 1.1, which is ceil(1/eps), for an eps above 0. */
void claim_theorem_bound(mpq_ptr k, mpq_srcptr eps);

/* The two parts of a claim. An array by measure has MEASURES items, and leaves the first unused. */
typedef enum { NEITHER, LOCAL, FLOW, MEASURES } measure;

/* The part of the claim that an outcome breaks. Where it breaks both, that is the local one. */
measure outcome_violated(const outcome *outcome, const claim *claim);

/* Returns false, with the reason, for figures that no two schedules have. */
bool outcome_is_possible(const outcome *outcome, const claim *claim, failure *mismatch);

/* No ratio up to this breaks the claim; NULL if none at all does. */
mpq_srcptr claim_safe_ratio(const claim *claim, measure measure);

/* Whether an instance with this worst ratio must break the claim. */
bool claim_forbids_ratio(const claim *claim, measure measure, mpq_srcptr ratio);

/* For pictures: the right side of the local claim where OPT holds `opt` jobs. It is NaN without a bound. */
double claim_approximate_limit(const claim *claim, uint32_t opt);

/* Gives the ratio that the local claim allows a long queue, or NaN. Returns whether it allows every queue
 * just that ratio. */
bool claim_approximate_ratio(double *ratio, const claim *claim);

/* The right side as text, such as "2·|OPT(t)| + 1". `write` gives a number's text. Whoever is given a text
 * frees it. */
char *claim_limit_text(const claim *claim, char *(*write)(mpq_srcptr value));
