/* The table of commands. Each is defined in the file of its name. */
#pragma once
#include "run/request.h"

/* In the order of the help, up to a NULL. */
extern const command *const all_commands[];

/* As the usage line has them: "", "FILE", "REPORT" or "REPORT...". */
const char *operands_name(operands operands);
