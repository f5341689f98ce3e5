/* Draws the panel of ranks: the bands with their ticks, the heading, and each job's line with its number. */
#include "draw/picture/ranks.h"
#include "draw/picture/rank_labels.h"
#include "draw/picture/svg.h"

#include <math.h>
#include <string.h>

enum { BAND_PADDING = 7, TICK_LENGTH = 4, LEAST_TICK_GAP = 18, LONGEST_FRACTION = 5, HEADING_BELOW = 24 };

/* Long fractions are hard to compare along an axis. */
static label label_rank(mpq_srcptr rank) {
    label text = label_number(NULL, rank);
    if (strchr(text.text, '/') && strlen(text.text) > LONGEST_FRACTION)
        return label_format("%.6g", mpq_get_d(rank));
    return text;
}

/* From the lowest rank up, each gets a tick if there is room. Room is kept for the highest. */
static void draw_ticks(FILE *stream, const rank_band *band, double left, double top) {
    double free_from = INFINITY;
    for (size_t i = 0; i < band->ranks.count; i++) {
        double y = band->rank_y[i];
        bool is_inner = i > 0 && i + 1 < band->ranks.count;
        if (y > free_from || (is_inner && y < band->top + LEAST_TICK_GAP))
            continue;
        label text = band->rule->shares ? label_format("share") : label_rank(band->ranks.items[i]);
        svg_line(stream, left - TICK_LENGTH, top + y, left, top + y, STROKE(INK, 1));
        svg_text(stream, left - 7, top + y + SMALL_TEXT_DROP, END SMALL, text.text);
        free_from = y - LEAST_TICK_GAP;
    }
}

static bool has_two_tiers(const policy *policy) {
    if (!policy_has_kind(policy, KNOWN) || !policy_has_kind(policy, UNKNOWN))
        return false;
    return policy->rules[KNOWN].tier != policy->rules[UNKNOWN].tier;
}

static void draw_band(FILE *stream, const frame *frame, const rank_band *band, double top) {
    if (band->ranks.count == 0)
        return;
    svg_rectangle(stream, frame->left, top + band->top - BAND_PADDING, frame_width(frame),
                  band->height + 2 * BAND_PADDING, FILL(PAPER));
    if (has_two_tiers(&frame->timeline->claim->policy))
        svg_upright_text(stream, MARGIN + 6, top + band->top + band->height / 2,
                         label_format("tier %ld", band->rule->tier).text);
    draw_ticks(stream, band, frame->left, top);
}

static void draw_heading(FILE *stream, const frame *frame, const rank_scale *scale, double top) {
    bool to_scale = scale->bands[HIGHER_TIER].to_scale && scale->bands[LOWER_TIER].to_scale;
    double y = top + HEADING_BELOW;
    svg_text(stream, frame->left, y, BOLD, label_format("Ranks in %s", frame->timeline->name).text);
    svg_text(stream, frame->left + 104, y, SMALL FILL(GREY),
             to_scale ? "the lowest runs" : "the lowest runs; not to scale");
}

static void draw_lines(FILE *stream, const trace *trace, const rank_scale *scale, double top) {
    rank_lines lines;
    rank_lines_init(&lines, trace, scale);
    rank_lines_draw(stream, &lines, top);
    bool is_one_crowd = rank_scale_count(scale) == 1 && trace->tracks.count > CROWD_OF_LINES;
    markup(stream, "<g" MIDDLE SMALL ">\n");
    if (!is_one_crowd)
        rank_labels_draw(stream, &lines, trace, top);
    markup(stream, "</g>\n");
    rank_lines_clear(&lines);
}

double ranks_draw(FILE *stream, const trace *trace, double top) {
    rank_scale scale;
    rank_scale_init(&scale, trace);
    double bottom = top;
    if (rank_scale_count(&scale) > 0) {
        draw_band(stream, trace->frame, &scale.bands[HIGHER_TIER], top);
        draw_band(stream, trace->frame, &scale.bands[LOWER_TIER], top);
        draw_heading(stream, trace->frame, &scale, top);
        draw_lines(stream, trace, &scale, top);
        bottom = top + scale.bottom + BAND_PADDING;
    }
    rank_scale_clear(&scale);
    return bottom;
}
