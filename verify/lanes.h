/* The lanes have moved to sim/. */
#pragma once
#include "sim/batch.h"

typedef instance_batch lane_batch;
