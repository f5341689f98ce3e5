#include "draw/picture/svg.h"

#include <math.h>
#include <string.h>

void svg_open(FILE *stream, double width, double height, const char *title) {
    markup(stream,
           "<svg xmlns='http://www.w3.org/2000/svg' width='%f' height='%f' viewBox='0 0 %f %f' role='img' "
           "font-family='Helvetica,Arial,sans-serif' font-size='12'" FILL(
               INK) ">\n<title>%s</title>\n"
                    "<rect width='100%%' height='100%%' fill='#fff'/>\n",
           width, ceil(height), width, ceil(height), title);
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

/* The strokes lie on one grid, so that neighbouring boxes join. */
void svg_hatch(FILE *stream, double x, double y, double width, double height) {
    enum { PITCH = 5, LEAN = 4 };
    for (int start = (int)(x / PITCH) * PITCH; start < x + width; start += PITCH) {
        double from = fmax(start, x), to = fmin(start + LEAN, x + width), rise = height / LEAN;
        if (from < to)
            markup(stream, "M%f %fl%f %f", from, y + height - (from - start) * rise, to - from,
                   (from - to) * rise);
    }
}

void svg_shape(FILE *stream, symbol shape, double x, double y, double radius) {
    double r = radius, d = 2 * radius;
    switch (shape) {
    case ARROWHEAD: /* its tip is at x */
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

void svg_mark(FILE *stream, symbol shape, double x, double y, double radius, const char *style) {
    svg_path(stream, style);
    svg_shape(stream, shape, x, y, radius);
    svg_path_end(stream);
}

double svg_text_width(const char *text) {
    double width = 7.6 * (double)label_length(text);
    for (; *text; text++)
        width += strchr("mwMW=+", *text) ? 3 : strchr("fijlrt .,:;'|/()", *text) ? -3.5 : 0;
    return width;
}

void svg_key(FILE *stream, legend *legend, symbol shape, const char *style, const char *text) {
    double sample = shape >= BLOCK ? 20 : 10, width = sample + 5 + svg_text_width(text);
    if (legend->x > legend->left && legend->x + width > legend->right) {
        legend->x = legend->left;
        legend->y += 18;
    }
    svg_mark(stream, shape, legend->x + sample / 2 + (shape == ARROWHEAD ? 4 : 0), legend->y, 4, style);
    svg_text(stream, legend->x + sample + 5, legend->y + 4, "", text);
    legend->x += width + 16;
}

double svg_tick_step(double span, double most) {
    double least = span / most, power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}
