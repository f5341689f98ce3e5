#include "draw/page/gallery.h"

#include <assert.h>
#include <ctype.h>
#include <string.h>

void gallery_key(gallery *self, symbol shape, const char *style, const char *text) {
    assert(self->count < MOST_KEYS);
    self->keys[self->count++] = (__typeof__(*self->keys)){shape, style, text};
    markup(self->page, "<span><svg width='22' height='14' aria-hidden='true'>");
    svg_mark(self->page, shape, 11, 7.5, shape == SQUARE ? 3 : 4.2, style);
    markup(self->page, "</svg>%s</span>\n", text);
}

FILE *gallery_stream(gallery *self) { return memory_stream(&self->chart); }

static const char *after(const char *chart, const char *start) {
    return strstr(chart, start) + strlen(start);
}

static char *with_legend(const gallery *self, const char *chart) {
    double width = strtod(after(chart, "width='"), NULL), height = strtod(after(chart, "height='"), NULL);
    legend legend = {8, width, 8, height + 8};
    text_stream keys, whole;
    FILE *stream = memory_stream(&keys);
    for (size_t i = 0; i < self->count; i++)
        svg_key(stream, &legend, self->keys[i].shape, self->keys[i].style, self->keys[i].text);
    owned char *drawn = memory_text(&keys);
    svg_open(stream = memory_stream(&whole), width, self->count ? legend.y + 12 : height, "");
    fprintf(stream, "%s%s</svg>\n", chart, drawn);
    return memory_text(&whole);
}

/* The words of the chart's title. */
static void write_name(FILE *page, const char *chart) {
    bool apart = false;
    for (const char *at = after(chart, "<title>"); *at != '<'; at++) {
        bool eps = !strncmp(at, "ε", strlen("ε")), kept = eps || isalnum((unsigned char)*at);
        if (kept)
            fprintf(page, eps ? "%seps" : "%s%c", apart ? "-" : "", tolower((unsigned char)*at));
        apart = !kept;
    }
}

void gallery_add(gallery *self) {
    owned char *chart = memory_text(&self->chart), *alone = with_legend(self, chart);
    fprintf(self->page, "<figure>%s<a download='", chart);
    write_name(self->page, chart);
    fputs(".svg' href=\"data:image/svg+xml,", self->page);
    for (const char *at = alone; *at; at++)
        fprintf(self->page, strchr("\"#%&<>\n", *at) ? "%%%02X" : "%c", (unsigned char)*at);
    fputs("\">Save as SVG</a></figure>\n", self->page);
}
