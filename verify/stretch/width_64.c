#define WHOLE_BITS 64
#include "verify/stretch/body.h"

const width width_64 = {WHOLE_BITS, run, workspace_free};
