/* Chooses the moment that a picture marks, and the events that its close-up shows. */
#include "draw/picture/focus.h"
#include "draw/picture/tracks.h"

enum { SHORTEST_WRITTEN_TAIL = 12 };

/* A close-up's reach is the number of events that it shows before its centre. */
enum { LEAST_REACH = 5, USUAL_REACH = 18, REACH_BEFORE_A_TAIL = 3 * MOST_TRACKS, EVENTS_OF_A_TAIL = 3 };

/* The first of the last jobs that are all of one size, and arrive back to back. */
static size_t find_final_stream(const timeline *timeline) {
    size_t first = timeline->instance->jobs - 1;
    SCOPED(mpq_t, size, size_before, gap);
    instance_size(size, timeline->instance, first);
    while (first > 0) {
        instance_size(size_before, timeline->instance, first - 1);
        mpq_sub(gap, timeline_release(timeline, first), timeline_release(timeline, first - 1));
        if (!mpq_equal(size_before, size) || !mpq_equal(gap, size))
            break;
        first--;
    }
    return first;
}

/* A tail may be written out as the last jobs. This is its start, or NULL. It must find ALG behind OPT, and
 * have half of the jobs or the worst moment. */
static mpq_srcptr find_written_tail(const timeline *timeline) {
    size_t jobs_before = find_final_stream(timeline);
    size_t length = timeline->instance->jobs - jobs_before;
    if (length < SHORTEST_WRITTEN_TAIL)
        return NULL;
    mpq_srcptr start = timeline_release(timeline, jobs_before);
    const event *at_start = &timeline->events[timeline_find(timeline, start)];
    if (at_start->alg <= at_start->opt)
        return NULL;
    if (length < jobs_before && mpq_cmp(timeline->worst.time, start) < 0)
        return NULL;
    return start;
}

/* `time` may be NULL. */
static bool is_within(const timeline *timeline, event_span span, mpq_srcptr time) {
    if (!time)
        return false;
    mpq_srcptr from = timeline->events[span.first].time;
    mpq_srcptr to = timeline->events[span.last].time;
    return mpq_cmp(from, time) <= 0 && mpq_cmp(time, to) <= 0;
}

focus focus_choose(const scene *scene, event_span window) {
    const timeline *timeline = &scene->timeline;
    if (scene->subject->target)
        return (focus){.time = scene->subject->target->value, .name = "target"};

    mpq_srcptr violation = timeline_first_violation(timeline);
    if (is_within(timeline, window, violation))
        return (focus){.time = violation, .name = "first violation"};

    mpq_srcptr tail_start = scene->tail ? scene->tail->start : find_written_tail(timeline);
    if (is_within(timeline, window, tail_start))
        return (focus){.time = tail_start, .name = "the tail starts", .starts_tail = true};

    if (is_within(timeline, window, timeline->worst.time))
        return (focus){.time = timeline->worst.time, .name = "worst moment"};
    return (focus){.time = timeline_worst(timeline, window).time, .name = "worst in the window"};
}

static bool is_busy_after(const timeline *timeline, size_t event) { return timeline->events[event].opt > 0; }

/* The event that a close-up grows from. It is before the window's last. */
static size_t find_centre(const focus *self, const scene *scene, event_span window) {
    const reported_lemma *failed = scene->subject->failed_lemma;
    mpq_srcptr time = self->time;
    if (failed && failed->step)
        time = failed->step->to->value;
    size_t centre = timeline_find(&scene->timeline, time);
    if (centre < window.first)
        centre = window.first;
    if (centre >= window.last)
        centre = window.last - 1;
    if (centre > window.first && !is_busy_after(&scene->timeline, centre))
        centre--;
    return centre;
}

/* Up to so many events before and after the centre, as far as the window and the busy period go. */
static event_span grow_span(const timeline *timeline, event_span window, size_t centre, size_t before,
                            size_t after) {
    event_span span = {centre, centre + 1};
    while (span.first > window.first && is_busy_after(timeline, span.first - 1) &&
           centre - span.first < before)
        span.first--;
    while (span.last < window.last && is_busy_after(timeline, span.last) && span.last - centre < after)
        span.last++;
    return span;
}

event_span focus_choose_close_up(const focus *self, const scene *scene, event_span window) {
    size_t centre = find_centre(self, scene, window);
    size_t reach = self->starts_tail ? REACH_BEFORE_A_TAIL : USUAL_REACH;
    size_t most_tracks = self->starts_tail ? MOST_TRACKS : COMFORTABLE_TRACKS - WAITING_TRACKS;
    while (true) {
        size_t after = self->starts_tail ? EVENTS_OF_A_TAIL : 2 * reach / 3;
        event_span span = grow_span(&scene->timeline, window, centre, reach, after);
        if (reach <= LEAST_REACH || tracks_needed(&scene->timeline, span) <= most_tracks)
            return span;
        reach = 3 * reach / 4;
    }
}
