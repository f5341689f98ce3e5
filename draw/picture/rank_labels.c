/* Finds the best spot for each job's number on its line of ranks, and writes it there. The best spot covers
 * no other label and the fewest other lines, and is in the middle of a long stroke. */
#include "draw/picture/rank_labels.h"
#include "draw/picture/svg.h"

#include <math.h>
#include <string.h>

/* Near the end of a stroke there is no room on the line, so the label is lifted above it. */
enum { HALF_TEXT_HEIGHT = 4, HALF_BOX_HEIGHT = 5, LEAST_SPARE_ROOM = 3, LIFT = 9 };

/* Each unit of room to the nearer end of the stroke takes 1 off the cost, up to ENOUGH_ROOM. */
enum { COST_OF_OTHER_LINE = 100, COST_OF_LIFTING = 120, COST_OF_OWN_LINE = 30, ENOUGH_ROOM = 40 };

/* A place for the middle of a label. Its cost is infinite if the label cannot stand there. */
typedef struct {
    position at;
    double cost;
} label_spot;

static const label_spot NO_SPOT = {.cost = INFINITY};

typedef struct {
    int first_column, last_column, first_row, last_row;
} cell_range;

static cell_range cells_around(position at, double half_width) {
    return (cell_range){cell_index(at.x - half_width), cell_index(at.x + half_width),
                        cell_index(at.y - HALF_TEXT_HEIGHT), cell_index(at.y + HALF_TEXT_HEIGHT)};
}

/* The bits of all the cells that a label there would cover. */
static uint64_t find_covered(const rank_lines *lines, position at, double half_width) {
    cell_range range = cells_around(at, half_width);
    uint64_t covered = 0;
    for (int column = range.first_column; column <= range.last_column; column++)
        for (int row = range.first_row; row <= range.last_row; row++)
            covered |= lines->cells[column][row];
    return covered;
}

static void take_room(rank_lines *lines, position at, double half_width) {
    cell_range range = cells_around(at, half_width + LABEL_CLEARANCE);
    for (int column = range.first_column; column <= range.last_column; column++)
        for (int row = range.first_row; row <= range.last_row; row++)
            lines->cells[column][row] |= CELL_HAS_LABEL;
}

/* The spot at this distance along a stroke. */
static label_spot rate_spot(const rank_lines *lines, const frame *frame, const stroke *stroke, int distance,
                            double half_width) {
    double room = fmin(distance, stroke_length(stroke) - distance);
    bool lifted = room < half_width + LEAST_SPARE_ROOM;
    position on_line = stroke_along(stroke, distance);
    position at = on_line;
    if (lifted)
        at.y -= LIFT;
    if (at.x - half_width < frame->left || at.x + half_width > PICTURE_WIDTH - 2)
        return NO_SPOT;

    uint64_t own_line = CELL_HAS_TRACK(stroke->track);
    uint64_t covered = find_covered(lines, at, half_width);
    uint64_t pointed_at = find_covered(lines, on_line, 0);
    int others = __builtin_popcountll((covered | pointed_at) & ~own_line);
    if ((covered & CELL_HAS_LABEL) != 0 || others >= CROWD_OF_LINES)
        return NO_SPOT;

    int cost = COST_OF_OTHER_LINE * others;
    if (lifted)
        cost += COST_OF_LIFTING;
    if (lifted && (covered & own_line) != 0)
        cost += COST_OF_OWN_LINE;
    return (label_spot){at, cost - fmin(room, ENOUGH_ROOM)};
}

static label_spot find_best_spot(const rank_lines *lines, const frame *frame, size_t track,
                                 double half_width) {
    label_spot best = NO_SPOT;
    EACH (each, &lines->strokes) {
        if (each->track != track || each->kind == STROKE_JUMPS)
            continue;
        double length = stroke_length(each);
        for (int distance = 0; distance <= length; distance += CELL_SIZE) {
            label_spot spot = rate_spot(lines, frame, each, distance, half_width);
            if (spot.cost < best.cost)
                best = spot;
        }
    }
    return best;
}

static void draw_label(FILE *stream, rank_lines *lines, const trace *trace, size_t track, double top) {
    label number =
        label_format("%zu", timeline_job_number(trace->frame->timeline, trace->tracks.jobs[track]));
    double half_width = 2.8 * (double)strlen(number.text) + 1.5;
    label_spot best = find_best_spot(lines, trace->frame, track, half_width);
    if (isinf(best.cost))
        return;
    take_room(lines, best.at, half_width);
    double y = top + best.at.y;
    svg_rectangle(stream, best.at.x - half_width, y - HALF_BOX_HEIGHT, 2 * half_width, 2 * HALF_BOX_HEIGHT,
                  FILL(PAPER));
    svg_text(stream, best.at.x, y + SMALL_TEXT_DROP, "", number.text);
}

void rank_labels_draw(FILE *stream, rank_lines *lines, const trace *trace, double top) {
    for (size_t track = 0; track < trace->tracks.count; track++)
        draw_label(stream, lines, trace, track, top);
}
