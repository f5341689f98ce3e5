/* Runs an engine that is written over sim/amount.h, with the narrowest width for each part of an instance.
 * These are the functions of a row; see sim/simulator.h. */
#pragma once
#include "sim/simulator.h"

void *widths_open_srpt(simulation *simulation);
void *widths_open_kernel(simulation *simulation);
void *widths_open_ranker(simulation *simulation);
void widths_run(void *memory);
void widths_close(void *memory);
