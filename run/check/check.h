/* The work of `check`, and of `shrink`, whose report is that of a check that fails. Each is its own replay.
 */
#pragma once
#include "run/request.h"

report *run_check(request *request);
report *run_shrink(request *request);
