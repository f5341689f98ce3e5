/* A campaign is a folder of nights. Each call runs one night, here or through Slurm; see docs/nightly.md. */
#pragma once
#include "run/request.h"

report *run_campaign(request *request);

/* The choices of --stage, which are Slurm's two kinds of job; NULL past the last. */
const char *campaign_stage_name(size_t index);
