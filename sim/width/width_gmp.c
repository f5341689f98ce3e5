/* The engines, compiled for GMP's integers. */
#define AMOUNT_BITS 0
#include "sim/width/run_block.h"

const width width_gmp = {.bits = AMOUNT_BITS, .run = run_block, .free_memory = workspace_free};
