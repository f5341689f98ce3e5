/* Bounds on what users may hand in, well above real use. docs/input.md lists them. */
#pragma once

#define LIMIT_DIGITS 2000       /* in one number */
#define LIMIT_EXPONENT 1000     /* of ten */
#define LIMIT_POLICY_NESTING 64 /* brackets and signs */
#define LIMIT_POLICY_LENGTH 4096
#define LIMIT_INDEXED_JOBS 2000000000 /* engines index jobs with 32 bits */
