/* The work of `audit`, and its replay. */
#pragma once
#include "run/request.h"

report *audit_run(request *request);
report *audit_replay(request *request);
