/* Plays a crowd out again and again, each time at its worst moment, and so small that no job left over from
 * the last time can complete. The counts of all the copies add up. */
#pragma once
#include "sim/checker.h"
#include "verify/claim.h"

/* `nested` is empty, and becomes up to `copies` copies of `crowd`, in integers. There are fewer if the
 * numbers grow too long. False if no moment of `crowd` can be made to last. */
bool nest(instance *nested, const instance *crowd, size_t copies, const claim *claim, checker *checker);
