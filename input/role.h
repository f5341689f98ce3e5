/* What a column of a job file can stand for. */
#pragma once
#include "sim/instance.h"

/* The first three are a job's values. An END is a column in the place of the size, from which the START is
 * taken away. A GAP, the time since the job before, is one in the place of the release. */
typedef enum {
    RELEASE = JOB_RELEASE,
    SIZE = JOB_SIZE,
    PREDICTION = JOB_PREDICTION,
    START = JOB_VALUES,
    END,
    GAP,
    ROLES
} role;

#define BASIC_VALUES PREDICTION /* how many values every job has; it may have all JOB_VALUES */
#define CELLS END               /* how many cells of a row may be read, to give those values */

/* The user's choice of a column for each role, or NULL. An END or a GAP is also in the place that it takes.
 */
typedef const char *const column_choices[ROLES];
