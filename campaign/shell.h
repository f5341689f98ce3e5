/* Slurm is reached through its commands, which a shell runs. */
#pragma once
#include "base/failure.h"

/* What the command prints, without the last line breaks. The caller frees it. If the command fails, the
 * result is NULL, and what it printed is the failure. Each word that comes from a user must be quoted. */
char *shell_ask(const char *command, failure *failure);
