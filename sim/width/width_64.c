/* The engines, compiled for 64-bit integers. */
#define AMOUNT_BITS 64
#include "sim/width/run_block.h"

const width width_64 = {.bits = AMOUNT_BITS, .run = run_block, .free_memory = workspace_free};
