/* The cells of the sweep that a request describes. They go by eps, then family, then jobs. */
#pragma once
#include "fuzz/sweep/sweep.h"
#include "run/request.h"

/* No index is covered yet. Always end with `sweep_clear`. */
bool sweep_of_request(sweep *self, request *request);
