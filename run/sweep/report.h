/* A sweep's verdict, and its report. */
#pragma once
#include "fuzz/sweep/sweep.h"
#include "run/request.h"

/* Each finding in it has been drawn again and confirmed. `missing_shards` may be NULL. It fails only in a
 * replay, where the stored counterexample is false. */
report *sweep_report(request *request, const sweep *sweep, bool interrupted,
                     const count_list *missing_shards);

/* It reads as interrupted, and takes no time to make, as it has no instances and no findings. */
report *sweep_checkpoint_report(const request *request, const sweep *sweep);
