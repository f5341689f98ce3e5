/* The rank that the policy gives each job with a track, over time, with a band for each tier. */
#pragma once
#include "draw/picture/trace.h"

/* The trace is complete. This draws down from `top`, and returns where it ends. */
double ranks_draw(FILE *stream, const trace *trace, double top);
