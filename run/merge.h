/* The work of `merge`: the reports of a run's shards become the report of the run. */
#pragma once
#include "run/request.h"

/* The report is of the shards' kind. */
report *run_merge(request *request);
