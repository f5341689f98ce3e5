/* Charts on the page that share a legend. Each has a link that saves it alone, with that legend. */
#pragma once
#include "base/memory.h"
#include "draw/picture/svg.h"

enum { MOST_KEYS = 5 };

typedef struct {
    symbol shape;
    const char *style, *text;
} legend_key;

typedef struct {
    FILE *page;
    size_t count;
    legend_key keys[MOST_KEYS];
    text_stream chart;
} gallery;

/* Writes one key in HTML, which wraps on a narrow screen, and keeps its strings. */
void gallery_key(gallery *self, symbol shape, const char *style, const char *text);

/* Draw one chart on this stream, and then add it to the page. */
FILE *gallery_stream(gallery *self);
void gallery_add(gallery *self);
