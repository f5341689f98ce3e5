/* The result of `replay`. */
#pragma once
#include "report/results/witness.h"

typedef struct {
    char *name, *command;
    conclusion conclusion;
} replayed_report;

typedef struct {
    bool reproduced;
    replayed_report report;
    bool partial;        /* less than all of it was run again */
    char *scope;         /* what was checked; NULL unless it was reproduced, as the next is */
    text_list *on_trust; /* the fields that were not */
    char *mismatch;
    reported_counterexample *counterexample; /* the `refutation` of a loaded report */
} replay_result;

extern const shape replay_shape;
