/* The work of `report`: stored reports become one HTML page, a CSV table, or both. */
#pragma once
#include "run/request.h"

/* It makes no report of its own. */
report *run_page(request *request);
