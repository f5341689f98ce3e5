/* Puts charts on the page, each with a link that holds a copy of it with the legend. */
#include "draw/page/gallery.h"

#include <assert.h>
#include <ctype.h>
#include <string.h>

enum { LEGEND_MARGIN = 8, BELOW_THE_LEGEND = 12 };

void gallery_key(gallery *self, symbol shape, const char *style, const char *text) {
    assert(self->count < MOST_KEYS);
    self->keys[self->count] = (legend_key){shape, style, text};
    self->count++;
    double radius = shape == SQUARE ? 3 : 4.2;
    markup(self->page, "<span><svg width='22' height='14' aria-hidden='true'>");
    svg_mark(self->page, shape, 11, 7.5, radius, style);
    markup(self->page, "</svg>%s</span>\n", text);
}

FILE *gallery_stream(gallery *self) { return memory_stream(&self->chart); }

/* Every chart has the texts that are looked for. */
static const char *text_after(const char *chart, const char *start) {
    return strstr(chart, start) + strlen(start);
}

/* The keys as SVG. The legend moves down as they wrap. */
static char *draw_keys(const gallery *self, legend *legend) {
    text_stream keys;
    FILE *stream = memory_stream(&keys);
    for (size_t i = 0; i < self->count; i++)
        svg_key(stream, legend, self->keys[i].shape, self->keys[i].style, self->keys[i].text);
    return memory_text(&keys);
}

static char *with_legend(const gallery *self, const char *chart) {
    double width = strtod(text_after(chart, "width='"), NULL);
    double height = strtod(text_after(chart, "height='"), NULL);
    legend legend = {.left = LEGEND_MARGIN, .right = width, .x = LEGEND_MARGIN, .y = height + LEGEND_MARGIN};
    owned char *keys = draw_keys(self, &legend);
    if (self->count > 0)
        height = legend.y + BELOW_THE_LEGEND;
    text_stream picture;
    FILE *stream = memory_stream(&picture);
    svg_open(stream, width, height, "");
    fprintf(stream, "%s%s</svg>\n", chart, keys);
    return memory_text(&picture);
}

/* The words of the chart's title, in lower case, with hyphens between them. */
static void write_file_name(FILE *page, const char *chart) {
    bool after_a_gap = false;
    for (const char *at = text_after(chart, "<title>"); *at != '<'; at++) {
        bool is_eps = strncmp(at, "ε", strlen("ε")) == 0;
        if (!is_eps && !isalnum((unsigned char)*at)) {
            after_a_gap = true;
            continue;
        }
        if (after_a_gap)
            fputc('-', page);
        after_a_gap = false;
        if (is_eps)
            fputs("eps", page);
        else
            fputc(tolower((unsigned char)*at), page);
    }
    fputs(".svg", page);
}

/* For an attribute in double quotes. */
static void write_data_url(FILE *page, const char *svg) {
    fputs("data:image/svg+xml,", page);
    for (const char *at = svg; *at != '\0'; at++) {
        if (strchr("\"#%&<>\n", *at))
            fprintf(page, "%%%02X", (unsigned char)*at);
        else
            fputc(*at, page);
    }
}

void gallery_add(gallery *self) {
    owned char *chart = memory_text(&self->chart);
    owned char *copy = with_legend(self, chart);
    fprintf(self->page, "<figure>%s<a download='", chart);
    write_file_name(self->page, chart);
    fputs("' href=\"", self->page);
    write_data_url(self->page, copy);
    fputs("\">Save as SVG</a></figure>\n", self->page);
}
