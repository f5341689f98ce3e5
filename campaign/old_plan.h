/* The first release kept a night's options as the output of bash's `declare -p`. */
#pragma once
#include "base/settings.h"

/* Adds those options. False if the file has another form. Nothing in it is run. */
bool old_plan_read(arguments *given, const char *path);
