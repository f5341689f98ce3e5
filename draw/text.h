/* Reports' values as people read them. The caller frees each result. */
#pragma once
#include "report/values.h"

/* With each control character as '?', so that users' text cannot drive a terminal. Keeps line ends if asked.
 */
char *text_for_terminal(const char *text, bool keep_lines);

/* One word for a POSIX shell, quoted where it needs that. */
char *text_for_shell(const char *text);

/* An exact value for the eye: "2", "6/5 = 1.2", "10/7 ~ 1.42857", or "~ 1.67171" where it is long. */
char *text_of_exact(const char *exact);

/* An approximation, for pictures and tables; NaN if `exact` is NULL or no number. */
double text_to_double(const char *exact);

/* `claim_departures` of the claim in the keys of `written`; empty if that is none. */
json_t *departures_of(const json_t *written);

/* Such as " --flow-bound 2 --audit", from keys as a report has them. */
char *text_of_options(const json_t *keys);

/* A shell command that runs `check` on `instance`, with the claim in the keys of `claim`. Where that is a
 * failed lemma, it runs `audit` at its target. */
char *text_check_command(const json_t *claim, const json_t *instance);

/* The same on the `instance` of `witness`, with its tail if it is marked `at_least`. */
char *text_witness_command(const json_t *claim, const json_t *witness);

/* Such as "100000 jobs of size 1/100 = 0.01, back to back from t = 66". */
char *text_of_tail(const json_t *tail);

/* A command that checks a witness in a sweep's cell, which `gen` draws again. */
char *text_gen_command(const json_t *claim, const json_t *config, const json_t *cell, const json_t *witness);
