/* Tables, in any encoding, packed or not. */
#include "tests/parsers/parse_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) { return fuzz_file("jobs.csv", data, size); }
