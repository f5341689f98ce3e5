/* Numbers, durations and dates. A number must survive being written, and mean the same in a cell as in an
 * option; a cell that is not in doubt must not change with what the rest of its file shows. */
#include "base/limits.h"
#include "input/value.h"

#include <stdlib.h>

static value_state read_cell(mpq_ptr value, span text, conventions conventions) {
    value_kind kind;
    failure failure = {0};
    value_state result = value_parse(value, &kind, text, PAIR_UNKNOWN, &conventions, &failure);
    if (result != VALUE_READ && failure.message[0] == '\0')
        abort();
    return result;
}

static void require_read_back(mpq_srcptr value, mpq_ptr other) {
    owned char *written = exact_text(value);
    if (strlen(written) > LIMIT_DIGITS)
        return;
    failure failure;
    if (!exact_parse(other, written, strlen(written), &failure) || !mpq_equal(value, other))
        abort();
}

static void check_number(mpq_ptr value, mpq_ptr other, span text) {
    failure failure;
    if (!exact_parse(value, text.at, span_length(text), &failure))
        return;
    require_read_back(value, other);
    if (read_cell(other, text, (conventions){.decimal_mark = '.'}) != VALUE_READ || !mpq_equal(value, other))
        abort();
}

static void check_cell(mpq_ptr value, mpq_ptr other, span text) {
    static const conventions settled[] = {{'.', false, MONTH_FIRST}, {',', false, DAY_FIRST}};
    bool certain = read_cell(value, text, (conventions){0}) == VALUE_READ;
    for (size_t i = 0; i < COUNT(settled); i++)
        if (read_cell(other, text, settled[i]) == VALUE_READ && certain && !mpq_equal(value, other))
            abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    span text = {(const char *)data, (const char *)data + size};
    mpq_t value, other;
    mpq_inits(value, other, NULL);
    check_number(value, other, text);
    check_cell(value, other, text);
    mpq_clears(value, other, NULL);
    return 0;
}
