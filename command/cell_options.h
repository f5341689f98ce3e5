/* What the rows for --family and --jobs have in common, so that `gen` draws just what `sweep` checks. */
#pragma once
#include "base/limits.h"
#include "fuzz/family/family.h"

#define FAMILY_OPTION OPTION_CHOICE, .key = "family", .usual = "poisson", .choice = family_name
#define JOBS_OPTION OPTION_COUNT, .key = "jobs", .usual = "32", .least = 1, .most = LIMIT_INDEXED_JOBS
