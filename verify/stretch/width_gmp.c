#define WHOLE_BITS 0
#include "verify/stretch/body.h"

const width width_gmp = {WHOLE_BITS, run, workspace_free};
