/* The replay of a certificate. */
#pragma once
#include "run/replay.h"

/* As `replay_file`, for a file that is a certificate. */
bool replay_certificate(request *caller, replay *replay, const stored_file *file);
