/* `ratio`: a lower bound on the competitive ratio of each policy, from a search that has no claim to break.
 */
#pragma once
#include "run/request.h"

report *ratio_run(request *request);
report *ratio_replay(request *request);
