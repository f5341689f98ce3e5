/* A window that moves over a file's text. UTF-16 and UTF-32 become UTF-8, and every line end becomes \n.
 * Legacy code pages pass unchanged, since they all write digits and separators as ASCII does. */
#pragma once
#include "input/bytes.h"
#include "input/span.h"

#include <iconv.h>

typedef struct {
    span text;  /* not yet used: the caller advances `at`. A \n stands at `end`, to stop any scan. */
    bool ended; /* the file ends where `text` does */

    byte_source *bytes;
    char *buffer; /* holds `text` */
    size_t capacity;
    char *raw; /* the latest block, of which `undecoded` bytes are not yet in the buffer */
    size_t undecoded;
    const char *encoding; /* NULL where `decoder` is not needed */
    iconv_t decoder;
    bool started;
    bool after_return; /* the last block ended in \r */
} window;

void window_init(window *self, FILE *stream, uint64_t most_bytes);
void window_clear(window *window);

/* Makes `text` longer than `wanted`, unless the file ends first. Earlier spans become invalid. */
bool window_fill(window *window, size_t wanted, failure *failure);
