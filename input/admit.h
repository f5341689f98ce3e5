/* Decides what a row whose cells have been parsed becomes: a job, a skipped row or a refusal. */
#pragma once
#include "input/reader.h"

/* The values of the row are in the reader's `values`. */
typedef struct {
    const span *cells;
    value_kind kinds[CELLS];
    bool missing[CELLS]; /* the cell says that it has no value */
} parsed_row;

bool admit_row(job_reader *reader, parsed_row *row);
