/* The work of `tight`, and its replay. */
#pragma once
#include "run/request.h"

/* The choices of --family. */
const char *tight_family_choice(size_t index);

bool tight_suits(const claim *claim, failure *failure);
report *run_tight(request *request);
report *replay_tight(request *request);
