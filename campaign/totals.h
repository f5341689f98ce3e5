/* The figures of a night's summary, which add up over its reports. */
#pragma once
#include "report/report.h"

/* Takes in the counts and the worst ratios of a sweep, or of `fuzz`. The report is no mismatch. */
void totals_add_sweep(night_summary *summary, const sweep_result *sweep);
void totals_add_fuzz(night_summary *summary, const fuzz_result *fuzz);

void totals_set_power(night_summary *summary, const power_result *power);

/* Puts the worst ratios in the order of epsilon. */
void totals_sort(night_summary *summary);
