/* Draws the work that each schedule has left at one moment, as two bar charts side by side. */
#include "draw/picture/work.h"
#include "draw/picture/svg.h"

#include <math.h>

enum { MOST_LINES = 21, LINE_HEIGHT = 13, BAR_THICKNESS = 10, LONGEST_BAR = 196, TEXT_GAP = 5 };
enum {
    NAMES_WIDTH = 64,
    SIDE_WIDTH = (PICTURE_WIDTH - 2 * MARGIN) / 2,
    HEADING_BELOW = 18,
    SIDES_BELOW = 36
};

/* One schedule's chart. Its bars start at `x`, and `y` is its latest line. */
typedef struct {
    FILE *stream;
    const timeline *timeline;
    side side;
    mpq_srcptr most_work; /* So much work has the longest bar. */
    double x, y;
} bar_chart;

static label label_total_work(const held_job *jobs, size_t count) {
    SCOPED(mpq_t, total);
    for (size_t i = 0; i < count; i++)
        mpq_add(total, total, jobs[i].work_left);
    return label_number(NULL, total);
}

static const char *style_of_bar(side side, const held_job *held) {
    if (side == SIDE_OPT)
        return FILL(GREY);
    return held->known ? FILL(BLUE) : FILL(SKY);
}

static void draw_job(bar_chart *self, const held_job *held) {
    SCOPED(mpq_t, zero);
    double length = fmax(1, LONGEST_BAR * part_of_the_way(held->work_left, zero, self->most_work));
    label name = label_format("job %zu", timeline_job_number(self->timeline, held->job));
    self->y += LINE_HEIGHT;
    svg_text(self->stream, self->x - TEXT_GAP, self->y, END, name.text);
    svg_rectangle(self->stream, self->x, self->y - 8.5, length, BAR_THICKNESS,
                  style_of_bar(self->side, held));
    svg_text(self->stream, self->x + length + TEXT_GAP, self->y, "",
             label_number(NULL, held->work_left).text);
}

static void draw_jobs(bar_chart *self, const held_job *jobs, size_t count) {
    for (size_t i = 0; i < count; i++)
        draw_job(self, &jobs[i]);
}

/* Of many jobs, the middle line stands for all but those with the most and the least work left. */
static void draw_both_ends(bar_chart *self, const held_list *held) {
    size_t at_each_end = MOST_LINES / 2;
    size_t between = held->count - 2 * at_each_end;
    label text = label_format("… %s more, with %s", label_count((double)between).text,
                              label_total_work(held->items + at_each_end, between).text);
    draw_jobs(self, held->items, at_each_end);
    self->y += LINE_HEIGHT;
    svg_text(self->stream, self->x, self->y, FILL(GREY), text.text);
    draw_jobs(self, held->items + at_each_end + between, at_each_end);
}

/* Returns where it ends. */
static double draw_side(FILE *stream, const trace *trace, side side, mpq_srcptr most_work, double y) {
    const held_list *held = &trace->held[side];
    bar_chart chart = {stream, trace->frame->timeline, side, most_work, MARGIN + NAMES_WIDTH, y};
    const char *name = chart.timeline->name;
    if (side == SIDE_OPT) {
        chart.x += SIDE_WIDTH;
        name = "OPT";
    }
    label heading = label_format("%s: %s, %s in all", name, label_plural((double)held->count, "job").text,
                                 label_total_work(held->items, held->count).text);
    svg_text(stream, chart.x, chart.y, "", heading.text);
    chart.y += 3;

    markup(stream, "<g" SMALL ">\n");
    if (held->count <= MOST_LINES)
        draw_jobs(&chart, held->items, held->count);
    else
        draw_both_ends(&chart, held);
    markup(stream, "</g>\n");
    return chart.y;
}

/* The most that any job has left in either schedule, or NULL if both are idle. */
static mpq_srcptr find_most_work(const trace *trace) {
    mpq_srcptr most = NULL;
    for (side side = SIDE_ALG; side < SIDES; side++) {
        const held_list *held = &trace->held[side];
        if (held->count == 0)
            continue;
        if (!most || mpq_cmp(held->items[0].work_left, most) > 0)
            most = held->items[0].work_left;
    }
    return most;
}

double work_draw(FILE *stream, const trace *trace, double y) {
    mpq_srcptr most_work = find_most_work(trace);
    if (!most_work)
        return y;
    label heading = label_format("Work left at %s", label_number("t", trace->moment).text);
    svg_text(stream, MARGIN + NAMES_WIDTH, y + HEADING_BELOW, BOLD, heading.text);
    double alg_end = draw_side(stream, trace, SIDE_ALG, most_work, y + SIDES_BELOW);
    double opt_end = draw_side(stream, trace, SIDE_OPT, most_work, y + SIDES_BELOW);
    return fmax(alg_end, opt_end) + 4;
}
