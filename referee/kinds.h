/* The check of each kind of report. kinds.c has the table that leads from a report's "command" to one of
 * these, and each is defined in a file kind_NAME.c that first says what such a report holds.
 *
 * A check reads all the evidence that its kind must have, and each field that could contradict it. It prints
 * what the evidence shows, or else objects. */
#pragma once
#include "referee/place.h"

void referee_check_audit(json_place report);
void referee_check_campaign(json_place report);
void referee_check_check(json_place report);
void referee_check_fuzz(json_place report);
void referee_check_power(json_place report);
void referee_check_prove(json_place report);
void referee_check_ratio(json_place report);
void referee_check_replay(json_place report);
void referee_check_shrink(json_place report);
void referee_check_sweep(json_place report);
void referee_check_tight(json_place report);

/* Checks one policy's part of a report of `ratio`, which has been cut out of it. */
void referee_check_ratio_part(json_place part);
