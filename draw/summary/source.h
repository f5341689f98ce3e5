/* Where the jobs of `check`, `shrink` or `audit` came from, in plain words. */
#pragma once
#include "report/report.h"

/* Such as "2 jobs from jobs.csv (release: release, size: size)". */
void say_source(FILE *stream, const given_jobs *given, bool has_tail);

/* A line on the load, if the report has one, and another if the load is absurd. */
void say_load(FILE *stream, const given_jobs *given);
