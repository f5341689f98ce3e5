#define WHOLE_BITS 128
#include "verify/stretch/body.h"

const width width_128 = {WHOLE_BITS, run, workspace_free};
