/* Outcomes have moved to sim/, and their verdicts to verify/claim.h, which includes them. */
#pragma once
#include "verify/claim.h"
