/* Tells which kind of value a cell holds, and hands it to the parser of that kind. */
#include "input/value.h"
#include "input/date.h"
#include "input/duration.h"
#include "input/number.h"

static span without_remark(span text) {
    if (!span_has(text, '#'))
        return text;
    const char *remark = memmem(text.at, span_length(text), " #", 2);
    if (remark != NULL)
        text.end = remark;
    return text;
}

/* Apostrophes keep a spreadsheet from changing a value. */
static span without_apostrophes(span text) {
    if (span_skip(&text, "'") && !span_is_empty(text) && text.end[-1] == '\'')
        text.end--;
    return text;
}

value_state value_parse(mpq_ptr value, value_kind *kind, span text, clock_pair pair, conventions *conventions,
                        failure *failure) {
    text = span_trim(without_remark(text));
    text = without_apostrophes(text);
    if (looks_like_date(text)) {
        bool zoned = false;
        value_state state = date_parse(value, &zoned, text, conventions, failure);
        *kind = zoned ? VALUE_ZONED_DATE : VALUE_LOCAL_DATE;
        return state;
    }
    if (looks_like_duration(text)) {
        *kind = VALUE_DURATION;
        return duration_parse(value, text, pair, conventions, failure);
    }
    *kind = VALUE_NUMBER;
    return number_parse(value, text, conventions, failure);
}

bool cell_is_blank(span cell) {
    if (span_is_empty(cell))
        return true;
    if (is_digit(*cell.at))
        return false;
    return span_is(cell, "- -- ? \\n na n/a #n/a <na> nan nat null none "
                         "unknown invalid unlimited partition_limit");
}

bool cell_is_value(span cell) {
    while (is_among(span_peek(cell, 0), "'+-."))
        cell.at++;
    return is_digit(span_peek(cell, 0)) && !is_among(cell.end[-1], ",;|");
}
