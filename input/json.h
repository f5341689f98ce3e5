/* JSON job files: a list of jobs, JSON Lines, what data tools write, or a report. */
#pragma once
#include "input/reader.h"
#include "input/window.h"

/* Reads the rest of the file, through a window that already shows its start. */
bool document_read_jobs(job_reader *reader, window *window);
