/* One row of a table, cut into cells without copying. A quoted cell may hold separators and line ends. */
#pragma once
#include "input/span.h"

typedef struct {
    span *cells; /* trimmed, and without their quotes */
    size_t count, capacity;
    size_t lines;
    bool literal; /* set by the caller: a quote is a character like any other */
} cell_row;

typedef enum { CELLS_TAKEN, CELLS_OPEN_QUOTE, CELLS_STRAY_QUOTE } cells_state;

/* Takes a row off `text`, at whose end a \n must stand. The separator ' ' is any run of spaces and tabs. */
cells_state cells_take(cell_row *row, span *text, char separator);

/* The same, but `text` stays where it is. False if a quote is wrong. */
bool cells_split(cell_row *row, span text, char separator);

/* Cuts a line where `ruler`, as in "---- --", has gaps. False if the line has anything in a gap. */
bool cells_cut_by_ruler(cell_row *row, span line, span ruler);

/* Makes `width` cells of a header's words, if they allow that: "Burst time (s)" is one name. */
void cells_join_names(cell_row *row, size_t width);

/* The number of cells up to the last that is not empty. */
size_t cells_width(const cell_row *row);

/* Past the row's end, a cell is empty. */
static inline span cells_at(const cell_row *row, size_t index) {
    return index < row->count ? row->cells[index] : span_of("");
}
