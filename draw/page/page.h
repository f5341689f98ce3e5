/* Reports for people and for other tools. docs/pictures.md describes both. */
#pragma once
#include "report/overview/overview.h"

/* One HTML file that needs no other, and no script. */
void page_write(FILE *stream, const overview *overview);

/* One row for each measurement. No cell can act as a spreadsheet's formula. */
void page_write_csv(FILE *stream, const overview *overview);
