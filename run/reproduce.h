/* The work of the command `replay`, on a report or a certificate. */
#pragma once
#include "run/request.h"

report *run_replay(request *request);
