/* Reading the FILE of `check`, `shrink` or `audit`. It may be a report, and then states a claim of its own.
 */
#pragma once
#include "input/input.h"
#include "run/request.h"

typedef struct {
    request *request;
    input input;
    bool is_report;
    claim *stated; /* the report's claim; NULL if it cannot be read */
} job_reading;

/* Gives the request its claim, if it has none yet. `may_lack_predictions` is for a command that can choose
 * them. Returns the file's description, without its load; or NULL. */
job_file *job_file_read(job_reading *self, const char *path, bool may_lack_predictions);

/* Refuses --prediction-column where the policy has no use for one. */
bool job_file_check_options(request *request);

/* What the user should hear of the claim that a report states, or NULL. The caller frees it. */
char *job_file_remark(const job_reading *self);
