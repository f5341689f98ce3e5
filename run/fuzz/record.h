/* What a search has found goes into the report here. */
#pragma once
#include "run/fuzz/draft.h"

/* The corpus that the search is about to start from. Only a search that repeats has it in its report. */
void fuzz_record_start(fuzz_draft *draft, const search *search);

/* Confirms the finds of a search that has ended, and adds its verdict. It gets a cell if it had an instance.
 * The input of a worker that crashed also goes to a file in `crash_folder`. */
void fuzz_record_end(fuzz_draft *draft, search *search, const char *crash_folder);
