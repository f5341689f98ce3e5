/* Audits in JSON: the report of `audit`, and the parts that `sweep --audit` and `fuzz --audit` share. */
#pragma once
#include "report/replay.h"
#include "verify/audit/audit.h"

/* The keys `targets` and `lemmas` of `object`. */
void audit_tally_put_json(json_t *object, const audit_tally *tally);
bool audit_tally_from_json(audit_tally *tally, const json_t *object, failure *failure);

/* It stands alone, with its claim and its instance. null if there is none. */
json_t *failed_lemma_to_json(const failed_lemma *failed, const claim *claim);

/* Audits a stored failed lemma (or null) again at its target, and compares. */
verdict replay_failed_lemma(replay *replay, const char *place, const json_t *stored);

/* A shell command that breaks the lemma again. The caller frees it. */
char *failed_lemma_command(const json_t *failed);

/* Lines for a person: what broke and where, and the command that shows it. Empty for null. The caller frees
 * it. */
char *failed_lemma_describe(const json_t *failed);

/* All but the source and `run`. With a NULL `at`, it covers all targets and has no steps. */
json_t *audit_report(const claim *claim, const instance *instance, mpq_srcptr at,
                     progress_listener *listener);
