/* The Standard Workload Format. */
#include "tests/parsers/parse_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) { return fuzz_file("jobs.swf", data, size); }
