/* Each job's rank over time, as a line of straight strokes. A y is measured down from the top of the panel.
 */
#pragma once
#include "draw/picture/rank_scale.h"

/* They are drawn in this order. A jump is a change of rank that takes no time. */
typedef enum { STROKE_JUMPS, STROKE_WAITS, STROKE_RUNS_UNKNOWN, STROKE_RUNS_KNOWN, STROKE_KINDS } stroke_kind;

typedef struct {
    double x, y;
} position;

typedef struct {
    stroke_kind kind;
    size_t track;
    position from, to;
} stroke;

double stroke_length(const stroke *self);

/* The position at this distance from the stroke's start. */
position stroke_along(const stroke *self, double distance);

/* The panel is cut into square cells, so that labels can find free room. A cell has a bit for each track
 * whose line crosses it, and the two bits that are named here. */
enum { CELL_SIZE = 3, LABEL_CLEARANCE = 9 };
enum { CELL_COLUMNS = (PICTURE_WIDTH + LABEL_CLEARANCE) / CELL_SIZE + 1 };
enum { CELL_ROWS = MOST_RANKS_HEIGHT / CELL_SIZE };
#define CELL_HAS_TRACK(track) (UINT64_C(1) << (track))
#define CELL_HAS_MOMENT CELL_HAS_TRACK(MOST_TRACKS)
#define CELL_HAS_LABEL CELL_HAS_TRACK(MOST_TRACKS + 1)

/* The column of an x, or the row of a y. */
static inline int cell_index(double coordinate) { return (int)coordinate / CELL_SIZE; }

typedef struct {
    LIST(stroke) strokes;
    uint64_t (*cells)[CELL_ROWS]; /* They go by column, and then by row. */
} rank_lines;

void rank_lines_init(rank_lines *self, const trace *trace, const rank_scale *scale);
void rank_lines_clear(rank_lines *self);

/* The panel starts at `top`. */
void rank_lines_draw(FILE *stream, const rank_lines *self, double top);
