/* The power check: what the search achieves against claims that are nearly true. */
#pragma once
#include "run/request.h"

report *run_power(request *request);
report *replay_power(request *request);
