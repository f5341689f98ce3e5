/* Which columns hold the release, the size and the prediction. */
#pragma once
#include "input/role.h"
#include "input/value.h"

#define NO_COLUMN SIZE_MAX

typedef struct {
    size_t index;        /* NO_COLUMN if it is not read */
    const char *word;    /* "size", "end", ... */
    shown name;          /* as in the file, or "column 2" */
    shown unit;          /* empty if the name has none */
    int64_t nanoseconds; /* in that unit, or 0 if it is not one of time */
    clock_pair pair;
    bool slurm; /* it has one of sacct's names */
} column;

/* The cells of a header; or, unless `named`, those of the first row. */
typedef struct {
    const span *cells;
    size_t count;
    bool named;
} first_cells;

/* For how many of the basic values some name stands. */
int columns_recognised(const span *names, size_t count, column_choices wanted);

/* Chooses a column for each of a job's first `values` values, and any START. Refuses where there is doubt. */
bool columns_choose(column chosen[CELLS], size_t values, first_cells first, column_choices wanted,
                    failure *failure);

bool columns_include(const column chosen[CELLS], size_t index);

/* Why a column of this name may matter though it is not read, or NULL. */
const char *columns_why_matters(span name, const column chosen[CELLS], column_choices wanted);
