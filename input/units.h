/* Puts a file's columns on one scale of time, or refuses where that would be a guess. */
#pragma once
#include "input/reader.h"

/* Sets the units of the reader's writer. Call it for the first job, once the reader has its kinds. */
bool units_fix(job_reader *reader, const span cells[CELLS]);

/* Refuses releases that may be a spreadsheet's dates. Call it when the instance is complete. */
bool units_check_serial_dates(job_reader *reader);
