/* Writes each job's number on its line of ranks. */
#pragma once
#include "draw/picture/rank_lines.h"

/* A label that could be taken for so many other lines says nothing, and is left out. */
enum { CROWD_OF_LINES = 6 };

/* The panel starts at `top`. Each label takes its room in the cells of `lines`. */
void rank_labels_draw(FILE *stream, rank_lines *lines, const trace *trace, double top);
