#include "base/option.h"
#include "base/limits.h"
#include "base/rational.h"
#include "base/text.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MOST_QUOTED = 40 };

const option *option_find(option_lists options, const char *name) {
    EACH_OPTION (row, options)
        if (text_equals(row->name, name))
            return row;
    return NULL;
}

size_t option_choice(const option *option, const char *name) {
    size_t index = 0;
    while (option->choice(index) && !text_equals(option->choice(index), name))
        index++;
    return index;
}

static void add_count(text_list *values, uint64_t count) {
    *list_push(values) = memory_format("%" PRIu64, count);
}

static void add_exact(text_list *values, mpq_srcptr value) { *list_push(values) = exact_text(value); }

static bool parse_flag(text_list *values, const char *text, failure *failure) {
    if (text_equals(text, "false"))
        return true;
    if (!text_equals(text, "") && !text_equals(text, "true"))
        return failure_set(failure, "\"%.40s\" is no value for a flag; give true or false", text);
    text_list_add(values, "true");
    return true;
}

/* Such as "a, b or c". */
static char *list_choices(const option *option) {
    text_stream text;
    FILE *stream = memory_stream(&text);
    for (size_t i = 0; option->choice(i); i++) {
        if (i > 0)
            fputs(option->choice(i + 1) ? ", " : " or ", stream);
        fputs(option->choice(i), stream);
    }
    return memory_text(&text);
}

static bool parse_choice(text_list *values, const option *option, const char *text, failure *failure) {
    if (!option->choice(option_choice(option, text))) {
        owned char *choices = list_choices(option);
        return failure_set(failure, "\"%.40s\" is unknown; give %s", text, choices);
    }
    text_list_add(values, text);
    return true;
}

static bool read_count(uint64_t *count, const char *text, size_t length, uint64_t least, uint64_t most,
                       failure *failure) {
    assert(most <= INT64_MAX);
    SCOPED(mpq_t, value);
    if (!exact_parse(value, text, length, failure))
        return false;
    bool is_integer = mpz_cmp_ui(mpq_denref(value), 1) == 0;
    if (!is_integer || mpq_cmp_ui(value, least, 1) < 0 || mpq_cmp_ui(value, most, 1) > 0)
        return failure_set(failure,
                           "\"%.*s\" is out of range; give a whole number from %" PRIu64 " to %" PRIu64,
                           length < MOST_QUOTED ? (int)length : MOST_QUOTED, text, least, most);
    *count = mpz_get_ui(mpq_numref(value));
    return true;
}

static bool parse_count(text_list *values, const char *text, uint64_t least, uint64_t most,
                        failure *failure) {
    uint64_t count;
    if (!read_count(&count, text, strlen(text), least, most, failure))
        return false;
    add_count(values, count);
    return true;
}

/* With its exponents written out, as in a report, a number has more digits than a user may type. */
static bool read_exact(mpq_ptr value, const char *text, failure *failure) {
    if (exact_parse(value, text, strlen(text), failure))
        return true;
    return strlen(text) <= 4 * (size_t)LIMIT_DIGITS && exact_read_written(value, text);
}

static int compare_to_limit(mpq_srcptr value, const char *text) {
    SCOPED(mpq_t, limit);
    exact_read(limit, text, strlen(text), &(failure){0});
    return mpq_cmp(value, limit);
}

/* Either limit may be NULL. */
static bool read_within(mpq_ptr value, const char *text, const char *from, const char *to, failure *failure) {
    if (!read_exact(value, text, failure))
        return false;
    bool too_small = from && compare_to_limit(value, from) < 0;
    bool too_large = to && compare_to_limit(value, to) > 0;
    if (!too_small && !too_large)
        return true;
    if (to)
        return failure_set(failure, "\"%.40s\" is out of range; give a number from %s to %s", text, from, to);
    return failure_set(failure, "\"%.40s\" is %s; give %s or more", text,
                       mpq_sgn(value) < 0 ? "negative" : "out of range", from);
}

static bool parse_exact(text_list *values, const option *option, const char *text, failure *failure) {
    SCOPED(mpq_t, value);
    if (!read_within(value, text, option->from, option->to, failure))
        return false;
    add_exact(values, value);
    return true;
}

static bool parse_seconds(text_list *values, const char *text, failure *failure) {
    SCOPED(mpq_t, seconds);
    if (!read_within(seconds, text, "0.001", "1e9", failure))
        return false;
    add_count(values, llround(mpq_get_d(seconds) * 1000));
    return true;
}

static bool parse_range(text_list *values, const char *text, failure *failure) {
    SCOPED(mpq_t, low, high);
    if (!exact_parse_range(low, high, text, failure))
        return false;
    add_exact(values, low);
    add_exact(values, high);
    return true;
}

static bool parse_shard(text_list *values, const char *text, failure *failure) {
    const char *slash = strchr(text, '/');
    if (!slash)
        return failure_set(failure, "\"%.40s\" is not I/N; write 0/4 for the first of four shards", text);
    uint64_t index, count;
    if (!read_count(&count, slash + 1, strlen(slash + 1), 1, LIMIT_SHARDS, failure))
        return false;
    if (!read_count(&index, text, slash - text, 0, count - 1, failure))
        return false;
    add_count(values, index);
    add_count(values, count);
    return true;
}

static bool parse_item(text_list *values, const option *option, const char *text, failure *failure) {
    switch (option->kind) {
    case OPTION_FLAG:
        return parse_flag(values, text, failure);
    case OPTION_CHOICE:
        return parse_choice(values, option, text, failure);
    case OPTION_COUNT:
        return parse_count(values, text, option->least, option->most, failure);
    case OPTION_THREADS:
        return parse_count(values, text, 1, LIMIT_THREADS, failure);
    case OPTION_EXACT:
        return parse_exact(values, option, text, failure);
    case OPTION_SECONDS:
        return parse_seconds(values, text, failure);
    case OPTION_RANGE:
        return parse_range(values, text, failure);
    case OPTION_SHARD:
        return parse_shard(values, text, failure);
    case OPTION_FORMULA:
        if (parse_exact(values, option, text, failure))
            return true;
        break;
    case OPTION_TEXT:
    case OPTION_OUTPUT:
    case OPTION_INPUT:
        break;
    }
    text_list_add(values, text);
    return true;
}

static bool parse_new_item(text_list *values, const option *option, const char *text, failure *failure) {
    if (!parse_item(values, option, text, failure))
        return false;
    text_list earlier = {.items = values->items, .count = values->count - 1};
    if (text_list_has(&earlier, values->items[earlier.count]))
        return failure_set(failure, "%.40s is given twice; keep one", text);
    return true;
}

static bool parse_all_choices(text_list *values, const option *option, failure *failure) {
    for (size_t i = 0; option->choice(i); i++)
        if (!parse_new_item(values, option, option->choice(i), failure))
            return false;
    return true;
}

static bool parse_word(text_list *values, const option *option, const char *word, failure *failure) {
    if (option->choice && text_equals(word, "all"))
        return parse_all_choices(values, option, failure);
    return parse_new_item(values, option, word, failure);
}

static bool parse_list(text_list *values, const option *option, const char *text, failure *failure) {
    owned char *copy = text_copy(text);
    for (char *rest = copy; rest;) {
        const char *word = strsep(&rest, ",");
        word += strspn(word, " ");
        if (word[0] == '\0')
            return failure_set(failure, "\"%.60s\" has an empty item; write a list such as %s", text,
                               option->usual);
        if (!parse_word(values, option, word, failure))
            return false;
    }
    return true;
}

static bool parse(text_list *values, const option *option, const char *text, failure *failure) {
    if (option->list)
        return parse_list(values, option, text, failure);
    if (option->repeats)
        return parse_new_item(values, option, text, failure);
    return parse_item(values, option, text, failure);
}

bool option_parse(text_list *values, const option *option, const char *text, failure *failure) {
    if (!parse(values, option, text, failure))
        return failure_prefix(failure, "--%s: ", option->name);
    return true;
}
