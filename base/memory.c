/* Blocks and texts that grow. */
#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void *memory_reserve(void *block, size_t *capacity, size_t count, size_t size) {
    if (count <= *capacity)
        return block;
    *capacity = count > 2 * *capacity ? count : 2 * *capacity;
    return memory_resize(block, *capacity, size);
}

char *memory_format(const char *format, ...) {
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        memory_exhausted();
    return text;
}

FILE *memory_stream(text_stream *text) {
    text->stream = memory_present(open_memstream(&text->text, &text->length));
    return text->stream;
}

char *memory_text(text_stream *text) {
    bool written = ferror(text->stream) == 0;
    bool closed = fclose(text->stream) == 0;
    if (!written || !closed)
        memory_exhausted();
    return memory_present(text->text);
}
