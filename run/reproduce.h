/* The work of the command `replay`, on a report or a certificate. */
#pragma once
#include "run/request.h"

report *reproduce_run(request *request);
