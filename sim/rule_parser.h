/* The grammar of rank rules. */
#pragma once
#include "sim/policy.h"

/* Sets both rules from "unknown = ...; known = ...", at the epsilon that `policy` already has. */
bool rules_parse(policy *policy, const char *text, failure *failure);
