/* The checker has moved to sim/. */
#pragma once
#include "sim/checker.h"
#include "verify/claim.h"
