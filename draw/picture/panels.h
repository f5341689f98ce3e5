/* The panels that show an interval of time in detail, one beneath the other. */
#pragma once
#include "draw/picture/focus.h"
#include "draw/picture/prose.h"

/* Draws the legend, both Gantt charts, the ranks, the counts, the axis, and the work left at the focus. */
void panels_draw(canvas *canvas, const scene *scene, const focus *focus, event_span span);
