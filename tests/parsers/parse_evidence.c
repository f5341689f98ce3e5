/* The referee's readers, on a list of a certificate's lines, or on anything that may be a report. */
#include "referee/referee.h"

#include <stdint.h>

static void read_as_report(FILE *nowhere, const json_t *value) {
    SCOPED(inspection, inspection);
    inspection.stream = nowhere;
    referee_check_file(&inspection, value);
}

static void read_as_certificate(FILE *nowhere, const json_t *lines) {
    referee *referee = referee_new();
    bool has_objected = false;
    for (size_t i = 0; i < json_array_size(lines); i++)
        if (referee_read(referee, json_array_get(lines, i)) != NULL)
            has_objected = true;
    if (referee_is_convinced(referee) && has_objected)
        abort();
    if (referee_is_convinced(referee))
        referee_state(nowhere, referee);
    referee_free(referee);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static FILE *nowhere;
    if (nowhere == NULL)
        nowhere = fopen("/dev/null", "w");
    json_auto_t *value = json_loadb((const char *)data, size, JSON_REJECT_DUPLICATES, NULL);
    read_as_report(nowhere, value);
    read_as_certificate(nowhere, value);
    return 0;
}
