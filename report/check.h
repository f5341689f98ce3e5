/* The report on one instance. */
#pragma once
#include "report/file.h"

typedef struct {
    bool lp, completions, shrink;
} check_options;

/* Runs the check. The caller adds the source and `run`. */
json_t *check_report(const claim *claim, const instance *instance, check_options options);

/* Adds `counterexample_found` and `counterexample`, which is shrunken if asked. */
void counterexamples_put_json(json_t *report, const counterexample *found, const claim *claim, bool shrunken);
