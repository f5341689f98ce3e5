/* The engines, compiled for 128-bit integers. */
#define AMOUNT_BITS 128
#include "sim/width/run_block.h"

const width width_128 = {.bits = AMOUNT_BITS, .run = run_block, .free_memory = workspace_free};
