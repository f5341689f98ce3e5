/* JSON, JSON Lines and reports, as job files. */
#include "input/scanner.h"
#include "tests/parsers/parse_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    span text = {(const char *)data, (const char *)data + size};
    if (!scanner_opens_container(text))
        return 0;
    return fuzz_file("jobs.json", data, size);
}
