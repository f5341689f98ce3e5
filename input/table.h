/* Tables: CSV and its kin, with any separator, with a header or without. */
#pragma once
#include "input/reader.h"
#include "input/window.h"

/* Reads the rest of the file, through a window that already shows its start. */
bool table_read_jobs(job_reader *reader, window *window);
