/* A result of `ratio` in words and as a chart, for the terminal and the page alike. */
#pragma once
#include "draw/picture/markup.h"
#include "report/results/ratio.h"

/* The greatest bound of any policy, and at least 1. */
double bounds_greatest(const ratio_result *result);

/* To four decimals, rounded down, so that it is still a lower bound. It is "?" for NULL. */
label bounds_rounded(const rational *ratio);

/* A sentence on whether the policy's bound was still rising. The policy has a bound. */
label bounds_trend(const ratio_result *result, const policy_bounds *policy);

/* A sentence on what a lower bound does not say. */
const char *bounds_caveat(const ratio_result *result);

/* Each policy's bound against the jobs, as an SVG picture that stands alone. A `bare` one has no heading. */
void bounds_draw(FILE *stream, const ratio_result *result, bool bare);
