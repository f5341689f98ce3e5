/* The beginning of a night. */
#pragma once
#include "campaign/journal.h"

/* Locks the folder, and reads the journal. Tonight is then a new night, or with --resume the latest if that
 * is not over. From here on, a kill leaves a page that says so. A failure goes to the request. */
bool begin_night(journal *journal, request *request, const char *dir);
