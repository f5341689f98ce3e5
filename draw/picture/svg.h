/* What pictures and charts are drawn with. Styles are plain attributes, with no ids and no style sheet, so
 * that a picture converts to PDF unchanged and many can stand in one page. */
#pragma once
#include "draw/picture/markup.h"

/* From Okabe and Ito's palette. No meaning rests on hue: shape, dash or lightness always differs too. */
#define INK "#1c2330"
#define GREY "#5d6675"
#define SILVER "#aab1bc"
#define MIST "#e6e9ee"
#define PAPER "#f5f6f8"
#define BLUE "#0067a3"
#define SKY "#8ec9ee"
#define PALE "#e2f0fa"
#define ORANGE "#e69f00"
#define GREEN "#00795a"
#define RED "#c24a00"

#define FILL(colour) " fill='" colour "'"
#define STROKE(colour, width) " fill='none' stroke='" colour "' stroke-width='" #width "'"
#define HOLLOW(colour) " fill='#fff' stroke='" colour "' stroke-width='1.3'"
#define DASHED " stroke-dasharray='5 3'"
#define DOTTED " stroke-dasharray='1.5 2.5'"
#define MIDDLE " text-anchor='middle'"
#define END " text-anchor='end'"
#define BOLD " font-weight='bold'"
#define SMALL " font-size='10'"

/* A text stands so far below the y that it is to be centred on. */
#define TEXT_DROP 4
#define SMALL_TEXT_DROP 3.5

void svg_open(FILE *stream, double width, double height, const char *title);

/* Each `style` is a run of the attributes above. */
void svg_text(FILE *stream, double x, double y, const char *style, const char *text);
void svg_upright_text(FILE *stream, double x, double y, const char *text);
void svg_line(FILE *stream, double x, double y, double to_x, double to_y, const char *style);
void svg_rectangle(FILE *stream, double x, double y, double width, double height, const char *style);

/* Path data goes between these two. */
void svg_path(FILE *stream, const char *style);
void svg_path_end(FILE *stream);

typedef enum { ARROWHEAD, DIAMOND, BAR, DISC, SQUARE, TRIANGLE, BLOCK, SLAT, DASH, HATCH } symbol;

/* These three write path data. */
void svg_box(FILE *stream, double x, double y, double width, double height);
void svg_hatch(FILE *stream, double x, double y, double width, double height);
void svg_shape(FILE *stream, symbol symbol, double x, double y, double radius);

/* One symbol, as a path of its own. */
void svg_mark(FILE *stream, symbol symbol, double x, double y, double radius, const char *style);

/* An upper estimate, at the usual font size. */
double svg_text_width(const char *text);

/* Keys run from `left`, and wrap at `right`. `y` is the middle of the last line. */
typedef struct {
    double left, right, x, y;
} legend;
void svg_key(FILE *stream, legend *legend, symbol symbol, const char *style, const char *text);

/* The next key will start a new line. */
static inline void svg_end_line_of_keys(legend *legend) { legend->x = legend->right; }

/* 1, 2 or 5 times a power of ten, which cuts `span` into at most `most` parts. */
double svg_tick_step(double span, double most);
