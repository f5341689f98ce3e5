/* The reports of `replay` and `campaign` tell of other runs, and so have no replay of their own. But a page
 * shows their counterexamples. */
#pragma once
#include "report/report.h"

/* Confirms each counterexample of such a report, and that its verdict fits. True of any other kind. */
bool retold_confirm(const report *stored, failure *failure);
