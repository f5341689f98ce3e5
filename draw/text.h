/* Results' values as people read them, and as commands that they can run. The caller frees each text. */
#pragma once
#include "report/report.h"

/* The text of an exact value, for the eye: "2", "6/5 = 1.2", "10/7 ~ 1.42857", or "~ 1.67171" where it is
 * long. It is "?" for NULL, and for what is no number. */
char *text_of_exact(const char *exact);

/* An approximation, for pictures and tables; NaN if `exact` is NULL or no number. */
double text_to_double(const char *exact);

/* Such as "100000 jobs of size 1/100 = 0.01, back to back from t = 66". */
char *text_of_tail(const tail *tail);

/* For each row, the job of a sorted instance that stood there. */
size_t *jobs_by_row(const instance *jobs);

/* Such as "1,2" for a job of a sorted instance, by its row: its values, with commas between. */
char *text_of_job(const instance *jobs, size_t row);

/* Such as " --flow-bound 2 --batch": each part that has a text. */
char *text_of_claim_options(const claim_text *parts);

/* Such as " --eps 1/2,2/5 --audit": each option that a report has a key for, unless it has no value. */
char *text_of_settings(const settings *settings);

/* A shell command that runs `check` on the jobs, with this claim. The second takes a tail too, or NULL. */
char *text_check_command(const claim *claim, const instance *jobs);
char *text_witness_command(const claim *claim, const instance *jobs, const tail *tail);

/* One that runs `audit` at the lemma's target. */
char *text_audit_command(const reported_lemma *failed);

/* One that checks the instance at an index in a sweep's cell, which `gen` draws again. */
char *text_gen_command(const claim *claim, const settings *config, const sweep_cell *cell, uint64_t index);
