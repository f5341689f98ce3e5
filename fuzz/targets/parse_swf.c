/* The Standard Workload Format. */
#include "fuzz/targets/parse_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) { return fuzz_file("jobs.swf", data, size); }
