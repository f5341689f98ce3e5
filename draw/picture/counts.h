/* Both sides of the local claim over time. Each function draws down from `y`, and returns where it ends. */
#pragma once
#include "draw/picture/frame.h"

/* The height of the first plot, without its legend. */
enum { COUNTS_HEIGHT = 120 };

/* |ALG(t)| against K·|OPT(t)| + A, with the worst moment ringed and violations shaded. */
double counts_draw(FILE *stream, const frame *frame, double y);

/* |ALG(t)| / |OPT(t)| against K, which the counts of a long instance hide. */
double counts_draw_ratio(FILE *stream, const frame *frame, double y);
