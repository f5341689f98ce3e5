/* The report of `tight`. */
#pragma once
#include "fuzz/tight.h"
#include "report/file.h"

/* All but `run`. `claim` is SLF's own. NULL, with the cure, where no instance within the limits comes so
 * near. */
json_t *tight_report(const claim *claim, mpq_srcptr within, tight_family family, failure *failure);
