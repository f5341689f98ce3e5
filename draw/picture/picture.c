/* Puts a picture together: its heading, an overview if there are many jobs, and then the panels. */
#include "draw/picture/picture.h"
#include "draw/picture/axis.h"
#include "draw/picture/counts.h"
#include "draw/picture/panels.h"
#include "draw/picture/svg.h"
#include "draw/picture/tracks.h"

enum { PADDING = 6, ABOVE_THE_OVERVIEW = 12, BELOW_THE_OVERVIEW = 8, LONGEST_SVG_TITLE = 200 };

/* Makes both ends of the view's window events. Fails if no job is active between them. */
static bool open_window(event_span *window, timeline *timeline, const picture_view *view, failure *failure) {
    *window = timeline_all_events(timeline);
    if (!view->from)
        return true;
    mpq_srcptr start = timeline->events[window->first].time;
    mpq_srcptr end = timeline->events[window->last].time;
    window->first = timeline_insert(timeline, view->from);
    window->last = timeline_insert(timeline, view->to);
    if (timeline_worst(timeline, *window).opt == 0)
        return failure_set(failure, "--window: no job is active then; give a busy stretch between %s and %s",
                           label_number("t", start).text, label_number("t", end).text);
    return true;
}

static void draw_box(FILE *stream, const frame *frame, event_span boxed, double top, double bottom) {
    const event *events = frame->timeline->events;
    double left = frame_x(frame, events[boxed.first].time) - 1;
    double right = frame_x(frame, events[boxed.last].time) + 1;
    svg_rectangle(stream, left, top, right - left, bottom - top, STROKE(RED, 1));
}

/* The counts and their ratio throughout the window, with a box around the close-up. */
static void draw_overview(canvas *canvas, const timeline *timeline, event_span window, event_span close_up) {
    frame frame;
    frame_init(&frame, timeline, window);
    if (!canvas->bare)
        canvas->y += ABOVE_THE_OVERVIEW;
    double counts_bottom = counts_draw(canvas->stream, &frame, canvas->y);
    double ratio_bottom = counts_draw_ratio(canvas->stream, &frame, counts_bottom);
    canvas->y = axis_draw(canvas->stream, &frame, ratio_bottom) + BELOW_THE_OVERVIEW;
    draw_box(canvas->stream, &frame, close_up, counts_bottom - COUNTS_HEIGHT - PADDING, ratio_bottom);
    frame_clear(&frame);
}

static void announce_close_up(canvas *canvas) {
    svg_line(canvas->stream, MARGIN, canvas->y, PICTURE_WIDTH - MARGIN, canvas->y, STROKE(MIST, 1));
    canvas->y += PADDING;
    prose_write_line(canvas, BOLD, "Close-up of the boxed interval");
}

static void draw_window(canvas *canvas, const scene *scene, event_span window) {
    focus focus = focus_choose(scene, window);
    if (tracks_needed(&scene->timeline, window) <= MOST_TRACKS) {
        panels_draw(canvas, scene, &focus, window);
        return;
    }
    event_span close_up = focus_choose_close_up(&focus, scene, window);
    draw_overview(canvas, &scene->timeline, window, close_up);
    announce_close_up(canvas);
    panels_draw(canvas, scene, &focus, close_up);
}

/* The opening tag needs the height, so the body is first drawn in memory. */
static void write_svg(FILE *stream, const scene *scene, const picture_view *view, event_span window) {
    const char *title = view->bare ? NULL : view->title;
    text_stream body;
    canvas canvas = {.stream = memory_stream(&body), .y = PADDING, .bare = view->bare};
    prose_write_heading(&canvas, scene, title);
    draw_window(&canvas, scene, window);
    owned char *text = memory_text(&body);

    if (!title)
        title = "The two schedules, and their counts of active jobs";
    svg_open(stream, PICTURE_WIDTH, canvas.y + PADDING, label_cut(title, LONGEST_SVG_TITLE).text);
    fprintf(stream, "%s</svg>\n", text);
}

bool picture_draw(FILE *stream, const picture_subject *subject, const picture_view *view, failure *failure) {
    scene scene;
    scene_init(&scene, subject);
    event_span window;
    bool opened = open_window(&window, &scene.timeline, view, failure);
    if (opened)
        write_svg(stream, &scene, view, window);
    scene_clear(&scene);
    return opened;
}
