/* The Standard Workload Format of the Parallel Workloads Archive: 18 fields a job, and -1 for unknown. */
#pragma once
#include "input/reader.h"
#include "input/window.h"

/* Whether the first line with content is one of SWF. */
bool swf_opens(span text);

/* Reads the rest of the file, through a window that already shows its start. */
bool swf_read_jobs(job_reader *reader, window *window);
