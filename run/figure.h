/* --svg: the picture of a command's result. Both do nothing for a command without that option. */
#pragma once
#include "run/request.h"

/* Refuses wrong options before the work starts. */
bool figure_check(request *request);

/* A picture that cannot be drawn or written leaves the request `unsaved`, with the failure. */
void figure_draw(request *request, const report *report);
