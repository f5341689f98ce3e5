/* For a replay: a stored report of `fuzz` is built again from its instances, without the search. */
#pragma once
#include "run/request.h"

/* NULL, with the failure, if the stored report cannot be true. */
report *fuzz_rebuild(request *request);
