/* How a table's text is laid out: its separator, its header and its first row. */
#pragma once
#include "input/columns.h"

typedef struct {
    char separator;
    const char *header; /* its first name, or NULL if the columns are bare */
    const char *rows;   /* the first line that may hold a job; NULL if there is none */
    size_t row_width;   /* cells in that line */
    bool in_doubt;      /* spaces would separate the cells as well as these commas */
} table_layout;

/* Finds the layout from the first lines, for jobs of so many `values`. */
table_layout layout_find(span text, size_t values, column_choices wanted);
