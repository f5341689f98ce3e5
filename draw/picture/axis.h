/* The axis of time beneath a frame. */
#pragma once
#include "draw/picture/frame.h"

/* It draws down from `y`, and returns where it ends. */
double axis_draw(FILE *stream, const frame *frame, double y);
