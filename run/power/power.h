/* The power check: what the search achieves against claims that are nearly true. */
#pragma once
#include "run/request.h"

report *power_run(request *request);
report *power_replay(request *request);
