/* `ratio`: a lower bound on the competitive ratio of each policy, from a search that has no claim to break.
 */
#pragma once
#include "run/request.h"

report *run_ratio(request *request);
report *replay_ratio(request *request);
