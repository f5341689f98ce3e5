/* The header of a table, and what it says of the rows below it. */
#pragma once
#include "input/layout.h"
#include "input/rows.h"

/* Each index is NO_COLUMN where there is no such column. */
typedef struct {
    size_t width;            /* cells in the header, without the empty ones at its end */
    size_t needed;           /* cells up to the last chosen one */
    size_t label;            /* the first column that is not a chosen one */
    size_t job_id, job_name; /* sacct's columns */
    char *ruler;             /* the dashes under the names, or NULL. The caller frees them. */
} table_header;

/* Chooses the columns, and leaves the stream at the first line that may hold a job. */
bool header_read(table_header *header, row_stream *rows, const table_layout *layout);

/* Whether a line would pass for a job. Its cells replace those of the stream's row. */
bool header_fits_line(const table_header *header, row_stream *rows, span line);
