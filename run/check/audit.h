/* The work of `audit`, and its replay. */
#pragma once
#include "run/request.h"

report *run_audit(request *request);
report *replay_audit(request *request);
