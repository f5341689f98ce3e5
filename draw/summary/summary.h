/* A report in plain words, as the program prints it. */
#pragma once
#include "report/report.h"

void summarise(FILE *stream, const report *report);

/* One for each kind of result, in the file of its name. */
void summarise_check(FILE *stream, const report *report);
void summarise_audit(FILE *stream, const report *report);
void summarise_tight(FILE *stream, const report *report);
void summarise_sweep(FILE *stream, const report *report);
void summarise_fuzz(FILE *stream, const report *report);
void summarise_power(FILE *stream, const report *report);
void summarise_ratio(FILE *stream, const report *report);
void summarise_prove(FILE *stream, const report *report);
void summarise_campaign(FILE *stream, const report *report);
void summarise_replay(FILE *stream, const report *report);
