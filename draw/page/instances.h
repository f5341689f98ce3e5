/* One instance on the page: its picture, and the command that checks it. */
#pragma once
#include "report/overview/assessment.h"

/* How many bytes a section of the page may still spend on instances. Past that, an instance is not drawn. */
typedef struct {
    long left;
} byte_budget;

void show_witness(FILE *stream, const measurement *found, measure measure, byte_budget *budget);

/* `source` is the report that has the instance. */
void show_counterexample(FILE *stream, const assessed_report *source,
                         const reported_counterexample *counterexample, byte_budget *budget);
void show_failed_lemma(FILE *stream, const assessed_report *source, const reported_lemma *failed,
                       byte_budget *budget);
void show_lower_bound(FILE *stream, const assessed_report *source, const policy_bounds *policy,
                      byte_budget *budget);
