/* The rows of a table or an SWF file, one at a time, in bounded memory. */
#pragma once
#include "input/cells.h"
#include "input/jobs.h"
#include "input/window.h"

typedef struct {
    window *window;
    job_reader *reader;
    char separator;
    size_t next_line; /* the number of the line that opens the window's text */
    span text;        /* of the row just taken; valid, like its cells, until the next */
    cell_row row;
    size_t header_cells; /* 0 until a table's columns are chosen */
} row_stream;

typedef enum { ROW_TAKEN, ROW_COMMENT, ROWS_ENDED, ROW_REFUSED } row_state;

/* Passes over blank lines and rules, and sets the reader's `line`. Only a row that is taken has cells. */
row_state rows_next(row_stream *rows);

/* Takes the row that opens the window's text, whatever it looks like. */
bool rows_take(row_stream *rows);

/* Refuses a header whose quotes take in lines that look like jobs. */
bool rows_check_header_quotes(row_stream *rows);

/* The first line of the row just taken, for a message. */
shown rows_show(const row_stream *rows);

/* The cell of the row just taken that has this role, or an empty one. */
static inline span rows_cell(const row_stream *rows, role role) {
    return cells_at(&rows->row, rows->reader->columns[role].index);
}

static inline bool rows_add_job(row_stream *rows) {
    span cells[CELLS];
    for (role role = RELEASE; role < CELLS; role++)
        cells[role] = rows_cell(rows, role);
    return jobs_add(rows->reader, cells);
}
