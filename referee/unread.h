/* Accounts for the parts of a file that its check did not read. */
#pragma once
#include "referee/place.h"

/* Objects if there is evidence in a place where this kind of file has none, so that it was not checked. */
void unread_refuse_evidence(json_place file);

/* Prints a line that lists the keys that were not read. In it, "[]" stands for some items of a list. */
void unread_print_keys(json_place file);
