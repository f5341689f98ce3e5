/* Where a report goes: to its file, and to the output as JSON or in plain words. */
#pragma once
#include "run/request.h"

/* Adds `run`, saves and prints. A command that has to know whether the report is safe, in its file or else
 * with the listener, calls it itself.
 * The report of a failed run goes beside an earlier finished one, with ".partial" added, and not over it. */
bool deliver(request *request, report *report);

/* Puts a counterexample on disk while the run goes on: in `corpus`, which may be NULL, or else beside --out,
 * with ".counterexample" added. */
void deliver_counterexample(request *request, const counterexample *found, const claim *claim,
                            const char *corpus);

/* As FOLDER/counterexample-HASH.json, which `check` reads. */
bool deliver_to_folder(const char *folder, const reported_counterexample *counterexample, failure *failure);

/* Sends what has been printed. False if some of it did not arrive. */
bool deliver_output(request *request);
