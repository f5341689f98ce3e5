/* The files that a request is to write, checked before the work starts. */
#pragma once
#include "run/request.h"

/* Fails if an output cannot be written, would destroy another file, or is being written by another run. */
bool outputs_check(request *request);
