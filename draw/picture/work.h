/* The work that each schedule has left at one moment, job by job. */
#pragma once
#include "draw/picture/trace.h"

/* The trace is complete. This draws down from `y`, and returns where it ends. */
double work_draw(FILE *stream, const trace *trace, double y);
