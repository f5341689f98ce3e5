/* The witnesses in a night's reports, as candidates for the records. */
#pragma once
#include "campaign/records.h"

/* Offers those of a sweep, of `fuzz` or of `ratio`. To offer a report again changes nothing. */
void witnesses_offer(records *records, const report *report, const char *night_name);
