/* The plain words that the summaries of several kinds of report share. */
#pragma once
#include "report/report.h"

/* A longer instance is left to the JSON. */
enum { MOST_JOBS_SAID = 64 };

/* fprintf, safe for a terminal whatever users' text the arguments hold. */
void say(FILE *stream, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Such as " at speed 2 with all releases at 0"; nothing for the paper's model. The second takes the settings
 * of a command that has --speed, --batch and --error. */
void say_model(FILE *stream, const claim *claim);
void say_model_of_settings(FILE *stream, const settings *settings);

/* The violation, and the command that shows it. Nothing for NULL. */
void say_counterexample(FILE *stream, const char *title, const reported_counterexample *found);

/* A report's mismatch and its counterexamples, shrunken and as found, where it has any. */
void say_findings(FILE *stream, const report *report);

/* What broke and where, and the command that shows it. Nothing for NULL. */
void say_failed_lemma(FILE *stream, const reported_lemma *failed);

/* That the claim could not have failed, in the whole report or in some of its cells. */
void say_vacuous(FILE *stream, bool wholly, size_t vacuous_cells, size_t cells);
