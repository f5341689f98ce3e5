/* The report on shrinking one instance. */
#pragma once
#include "report/file.h"

/* NULL if the instance does not break the claim. The caller adds the source and `run`. */
json_t *shrink_report(const claim *claim, const instance *instance);
