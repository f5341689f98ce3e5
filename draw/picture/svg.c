/* Writes the elements of SVG: texts, lines, boxes, symbols and the keys of a legend. */
#include "draw/picture/svg.h"

#include <math.h>
#include <string.h>

/* A stroke of hatching starts every HATCH_GAP, and leans over by HATCH_LEAN. */
enum { HATCH_GAP = 5, HATCH_LEAN = 4 };

enum { KEY_RADIUS = 4, KEY_TEXT_GAP = 5, KEY_GAP = 16, KEY_LINE_HEIGHT = 18 };
enum { NARROW_SYMBOL_WIDTH = 10, WIDE_SYMBOL_WIDTH = 20 };

static const double CHARACTER_WIDTH = 7.6;
static const double MORE_IF_WIDE = 3;
static const double LESS_IF_NARROW = 3.5;

void svg_open(FILE *stream, double width, double height, const char *title) {
    height = ceil(height);
    markup(stream, "<svg xmlns='http://www.w3.org/2000/svg' width='%f' height='%f'", width, height);
    markup(stream, " viewBox='0 0 %f %f' role='img'", width, height);
    markup(stream, " font-family='Helvetica,Arial,sans-serif' font-size='12'" FILL(INK) ">\n");
    markup(stream, "<title>%s</title>\n", title);
    markup(stream, "<rect width='100%%' height='100%%' fill='#fff'/>\n");
}

void svg_text(FILE *stream, double x, double y, const char *style, const char *text) {
    fprintf(stream, "<text%s", style);
    markup(stream, " x='%f' y='%f'>%s</text>\n", x, y, text);
}

void svg_upright_text(FILE *stream, double x, double y, const char *text) {
    markup(stream, "<text" MIDDLE " transform='translate(%f %f) rotate(-90)'>%s</text>\n", x, y, text);
}

void svg_path(FILE *stream, const char *style) { fprintf(stream, "<path%s d='", style); }

void svg_path_end(FILE *stream) { fputs("'/>\n", stream); }

void svg_line(FILE *stream, double x, double y, double to_x, double to_y, const char *style) {
    svg_path(stream, style);
    markup(stream, "M%f %fL%f %f", x, y, to_x, to_y);
    svg_path_end(stream);
}

void svg_box(FILE *stream, double x, double y, double width, double height) {
    markup(stream, "M%f %fH%fv%fH%fz", x, y, x + width, height, x);
}

void svg_rectangle(FILE *stream, double x, double y, double width, double height, const char *style) {
    svg_path(stream, style);
    svg_box(stream, x, y, width, height);
    svg_path_end(stream);
}

/* The strokes lie on one grid, so that neighbouring boxes join. */
void svg_hatch(FILE *stream, double x, double y, double width, double height) {
    double slope = height / HATCH_LEAN;
    for (int foot = (int)(x / HATCH_GAP) * HATCH_GAP; foot < x + width; foot += HATCH_GAP) {
        double left = fmax(foot, x);
        double right = fmin(foot + HATCH_LEAN, x + width);
        if (left >= right)
            continue;
        double left_y = y + height - (left - foot) * slope;
        markup(stream, "M%f %fl%f %f", left, left_y, right - left, (left - right) * slope);
    }
}

void svg_shape(FILE *stream, symbol symbol, double x, double y, double radius) {
    double r = radius;
    double d = 2 * radius;
    switch (symbol) {
    case ARROWHEAD: /* Its tip is at x. */
        markup(stream, "M%f %fl%f %fv%fz", x, y, -1.5 * r, -r, d);
        break;
    case DIAMOND:
        markup(stream, "M%f %fl%f %f %f %f %f %fz", x - r, y, r, -r, r, r, -r, r);
        break;
    case BAR:
        svg_box(stream, x - 0.9, y - 1.5 * r, 1.8, 3 * r);
        break;
    case DISC:
        markup(stream, "M%f %fa%f %f 0 0 0 %f 0a%f %f 0 0 0 %f 0z", x - r, y, r, r, d, r, r, -d);
        break;
    case SQUARE:
        svg_box(stream, x - r, y - r, d, d);
        break;
    case TRIANGLE:
        markup(stream, "M%f %fl%f %fh%fz", x, y - 1.2 * r, 1.1 * r, d, -2.2 * r);
        break;
    case BLOCK:
        svg_box(stream, x - d, y - 1.3 * r, 2 * d, 2.6 * r);
        break;
    case SLAT:
        svg_box(stream, x - d, y - 1.4 * r, 2 * d, r);
        svg_box(stream, x - d, y + 0.4 * r, 2 * d, r);
        break;
    case DASH:
        markup(stream, "M%f %fh%f", x - 2.5 * r, y, 5 * r);
        break;
    case HATCH:
        svg_hatch(stream, x - d, y - 1.3 * r, 2 * d, 2.6 * r);
        break;
    }
}

void svg_mark(FILE *stream, symbol symbol, double x, double y, double radius, const char *style) {
    svg_path(stream, style);
    svg_shape(stream, symbol, x, y, radius);
    svg_path_end(stream);
}

double svg_text_width(const char *text) {
    double width = CHARACTER_WIDTH * (double)label_length(text);
    for (const char *at = text; *at != '\0'; at++) {
        if (strchr("mwMW=+", *at))
            width += MORE_IF_WIDE;
        else if (strchr("fijlrt .,:;'|/()", *at))
            width -= LESS_IF_NARROW;
    }
    return width;
}

static bool is_wide(symbol symbol) {
    return symbol == BLOCK || symbol == SLAT || symbol == DASH || symbol == HATCH;
}

void svg_key(FILE *stream, legend *legend, symbol symbol, const char *style, const char *text) {
    double symbol_width = is_wide(symbol) ? WIDE_SYMBOL_WIDTH : NARROW_SYMBOL_WIDTH;
    double width = symbol_width + KEY_TEXT_GAP + svg_text_width(text);
    if (legend->x > legend->left && legend->x + width > legend->right) {
        legend->x = legend->left;
        legend->y += KEY_LINE_HEIGHT;
    }
    double symbol_x = legend->x + symbol_width / 2;
    if (symbol == ARROWHEAD) /* It is placed by its tip. */
        symbol_x += KEY_RADIUS;
    svg_mark(stream, symbol, symbol_x, legend->y, KEY_RADIUS, style);
    svg_text(stream, legend->x + symbol_width + KEY_TEXT_GAP, legend->y + TEXT_DROP, "", text);
    legend->x += width + KEY_GAP;
}

double svg_tick_step(double span, double most) {
    double least = span / most;
    double power = pow(10, floor(log10(least)));
    if (least <= power)
        return power;
    if (least <= 2 * power)
        return 2 * power;
    if (least <= 5 * power)
        return 5 * power;
    return 10 * power;
}
