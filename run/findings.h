/* Counterexamples and failed lemmas, on their way into a report and out of a stored one. */
#pragma once
#include "run/request.h"

/* Fills both counterexamples of `findings`. The first is shrunken if `shrinks`. A replay passes the `stored`
 * findings, whose shrunken one it rechecks instead, so that a later version is free to shrink in other ways.
 * False if that recheck fails. */
bool findings_fill(request *request, reported_findings *findings, const counterexample *found,
                   const claim *claim, const reported_findings *stored, bool shrinks);

/* Runs the jobs of a stored counterexample through the reference engine, or at the least depth through a fast
 * one. `found` stays none if `stored` is NULL. A failure names `place`. */
bool findings_recheck_counterexample(request *request, counterexample *found, const claim *claim,
                                     const reported_counterexample *stored, const char *place);

/* Audits a stored lemma again at its target. There must be one if `tally` has a failure. */
bool findings_recheck_lemma(failed_lemma *failed, const claim *claim, const audit_tally *tally,
                            const reported_lemma *stored, failure *failure);
