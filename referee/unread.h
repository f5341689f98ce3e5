/* Accounts for the parts of a file that its check did not read. */
#pragma once
#include "referee/place.h"

/* Objects if this part of a file, or all of it, has evidence that its check did not read. */
void unread_refuse_evidence(json_place part);

/* Prints a line that lists the keys that were not read. In it, "[]" stands for some items of a list. */
void unread_print_keys(json_place file);
