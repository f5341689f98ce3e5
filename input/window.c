/* Turns a file's bytes into text, a block at a time, and refuses files that are not text. */
#include "input/window.h"
#include "base/memory.h"

#include <errno.h>

enum { BLOCK = 1 << 15, DECODED_BLOCK = 2 * BLOCK };

void window_init(window *self, FILE *stream, uint64_t most_bytes) {
    *self = (window){.bytes = bytes_open(stream, most_bytes),
                     .buffer = memory_format("\n"),
                     .raw = memory_resize(NULL, BLOCK, 1)};
    self->text = (span){self->buffer, self->buffer};
}

void window_clear(window *window) {
    if (window->encoding != NULL)
        iconv_close(window->decoder);
    bytes_close(window->bytes);
    free(window->buffer);
    free(window->raw);
}

static bool opens_with(span head, const char *mark) {
    return span_length(head) >= strlen(mark) && memcmp(head.at, mark, strlen(mark)) == 0;
}

static bool is_tar_archive(span head) {
    enum { MARK_OFFSET = 257 };
    return span_length(head) > MARK_OFFSET && span_has(head, '\0') &&
           opens_with((span){head.at + MARK_OFFSET, head.end}, "ustar");
}

static bool check_is_text(span head, failure *failure) {
    static const struct {
        const char *mark, *kind, *cure;
    } others[] = {
        {"PK\3\4", "a workbook or a zip archive", "save the sheet as CSV, or unzip it"},
        {"\xd0\xcf\x11\xe0", "an Excel workbook", "save the sheet as CSV"},
        {"PAR1\x15", "a Parquet file", "export it as CSV"},
        {"SQLite format 3", "an SQLite database", "export the table as CSV"},
        {"%PDF-", "a PDF document", "save the table as CSV"},
        {"{\\rtf", "rich text", "save it as plain text"},
        {"<?xml", "XML", "save the table as CSV"},
        {"\x1f\x8b", "packed twice", "pipe it through zcat"},
        {"BZh91AY", "packed with bzip2", "pipe it through bzcat"},
        {"\3757zXZ", "packed with xz", "pipe it through xzcat"},
        {"\x28\xb5\x2f\xfd", "packed with zstd", "pipe it through zstdcat"},
    };
    for (size_t i = 0; i < COUNT(others); i++)
        if (opens_with(head, others[i].mark))
            return failure_set(failure, "this is %s; %s", others[i].kind, others[i].cure);
    if (is_tar_archive(head))
        return failure_set(failure,
                           "this is a tar archive; pipe one member through, as in tar -xOf ARCHIVE jobs.csv");
    return true;
}

/* The byte-order mark tells the encoding, or else the zero bytes around the first character do. */
static const char *wide_encoding(span head) {
    if (span_length(head) < 4)
        return NULL;
    const char *byte = head.at;
    bool little_endian = byte[1] == 0 || opens_with(head, "\xff\xfe");
    bool big_endian = byte[0] == 0 || opens_with(head, "\xfe\xff");
    if (byte[0] == 0 && byte[1] == 0)
        return byte[3] != 0 ? "UTF-32BE" : NULL;
    if (little_endian && byte[2] == 0 && byte[3] == 0)
        return "UTF-32LE";
    if (big_endian)
        return "UTF-16BE";
    return little_endian ? "UTF-16LE" : NULL;
}

static bool choose_encoding(window *window, span head, failure *failure) {
    const char *encoding = wide_encoding(head);
    if (encoding == NULL)
        return true;
    window->decoder = iconv_open("UTF-8", encoding);
    if ((intptr_t)window->decoder == -1)
        return failure_set(failure, "this system cannot decode %s; save the file as UTF-8", encoding);
    window->encoding = encoding;
    return true;
}

/* Moves what it can of `raw` to `*out`. A character may be cut by the end of a block. */
static bool decode(window *window, char **out, failure *failure) {
    if (window->encoding == NULL) {
        *out = mempcpy(*out, window->raw, window->undecoded);
        window->undecoded = 0;
        return true;
    }
    char *in = window->raw;
    size_t room = DECODED_BLOCK;
    bool stopped = iconv(window->decoder, &in, &window->undecoded, out, &room) == (size_t)-1;
    bool rest_is_to_come = stopped && errno == EINVAL && !window->ended;
    if (stopped && !rest_is_to_come)
        return failure_set(failure, "this starts as %s text, but is damaged; save it again as UTF-8",
                           window->encoding);
    memmove(window->raw, in, window->undecoded);
    return true;
}

/* Turns \r and \r\n into \n, in place. Returns the new end. */
static char *unify_line_ends(window *window, char *at, char *end) {
    if (!window->after_return && memchr(at, '\r', end - at) == NULL)
        return end;
    char *out = at;
    bool after_return = window->after_return;
    for (; at < end; at++) {
        char c = *at;
        if (c == '\r')
            *out++ = '\n';
        else if (c != '\n' || !after_return)
            *out++ = c;
        after_return = c == '\r';
    }
    window->after_return = after_return;
    return out;
}

static bool read_block(window *window, failure *failure) {
    size_t room = BLOCK - window->undecoded;
    size_t length;
    if (!bytes_read(window->bytes, window->raw + window->undecoded, room, &length, failure))
        return false;
    window->ended = length < room;
    window->undecoded += length;
    if (window->started)
        return true;
    window->started = true;
    span head = {window->raw, window->raw + length};
    if (!check_is_text(head, failure))
        return false;
    return choose_encoding(window, head, failure);
}

static bool append_block(window *window, failure *failure) {
    if (!read_block(window, failure))
        return false;
    size_t kept = span_length(window->text);
    window->buffer = memory_reserve(window->buffer, &window->capacity, kept + DECODED_BLOCK + 1, 1);
    char *fresh = window->buffer + kept;
    char *end = fresh;
    if (!decode(window, &end, failure))
        return false;
    if (span_has((span){fresh, end}, '\0'))
        return failure_set(failure, "this has zero bytes, so it is not text; give CSV, SWF or JSON");
    end = unify_line_ends(window, fresh, end);
    *end = '\n';
    window->text = (span){window->buffer, end};
    return true;
}

static void skip_byte_order_marks(span *text) {
    while (span_skip(text, "\ufeff"))
        continue;
}

bool window_fill(window *window, size_t wanted, failure *failure) {
    size_t kept = span_length(window->text);
    if (kept > wanted || window->ended)
        return true;
    bool at_start = !window->started;
    memmove(window->buffer, window->text.at, kept);
    window->text = (span){window->buffer, window->buffer + kept};
    /* With twice what is wanted, each byte is moved at most once. */
    while (!window->ended && span_length(window->text) / 2 <= wanted)
        if (!append_block(window, failure))
            return false;
    if (at_start)
        skip_byte_order_marks(&window->text);
    return true;
}
