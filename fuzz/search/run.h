/* Runs a search: its workers, and the exact stage beside them. */
#pragma once
#include "fuzz/search/search.h"

/* Until the budget is spent, a stop is requested, or, unless `keep_going`, the claim is broken. With `runs`,
 * each worker stops only for its own violation, and the exact steps come after the workers, so that the
 * search repeats. */
void search_run(search *self);
