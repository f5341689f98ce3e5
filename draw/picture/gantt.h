/* A Gantt chart: one schedule within a frame, with a track for each job that is shown. */
#pragma once
#include "draw/picture/svg.h"
#include "draw/picture/trace.h"

void gantt_draw_keys(FILE *stream, const trace *trace, legend *legend);

/* It draws down from `top`, and returns where it ends. */
double gantt_draw(FILE *stream, const trace *trace, side side, double top);

/* For what is drawn over a chart: the height of each track, and the middle of one. */
double gantt_track_height(const trace *trace);
double gantt_track_y(const trace *trace, size_t track, double top);
