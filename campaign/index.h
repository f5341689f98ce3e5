/* The campaign's page, index.html. */
#pragma once
#include "campaign/journal.h"

/* `report` is the journal's. It also gains the files that turn out to be damaged. */
bool index_write(const journal *journal, report *report, failure *failure);

/* The page of a night that has not ended, which is what a kill leaves behind. */
bool index_write_unfinished(const journal *journal, failure *failure);
