/* Chooses the jobs that get a track in a Gantt chart. */
#include "draw/picture/tracks.h"
#include "base/memory.h"

static job_activity activity_of(const frame *frame, size_t job) {
    mpq_srcptr release = timeline_release(frame->timeline, job);
    mpq_srcptr alg = timeline_completion(frame->timeline, SIDE_ALG, job);
    mpq_srcptr opt = timeline_completion(frame->timeline, SIDE_OPT, job);
    if (mpq_cmp(alg, frame->from) <= 0 && mpq_cmp(opt, frame->from) <= 0)
        return JOB_ABSENT;
    if (mpq_cmp(release, frame->to) >= 0)
        return JOB_ABSENT;
    if (frame_holds(frame, alg) || frame_holds(frame, opt) || frame_holds(frame, release))
        return JOB_ARRIVES_OR_FINISHES;
    return JOB_WAITS;
}

void activity_list_init(activity_list *self, const frame *frame, size_t first_job, size_t count) {
    *self = (activity_list){.first_job = first_job, .count = count};
    self->items = memory_new(count, sizeof *self->items);
    for (size_t i = 0; i < count; i++)
        self->items[i] = activity_of(frame, first_job + i);
}

void activity_list_clear(activity_list *self) { free(self->items); }

static size_t count_jobs(const activity_list *activities, job_activity wanted) {
    size_t count = 0;
    for (size_t i = 0; i < activities->count; i++)
        if (activities->items[i] == wanted)
            count++;
    return count;
}

static size_t count_active_jobs(const activity_list *activities) {
    return activities->count - count_jobs(activities, JOB_ABSENT);
}

size_t tracks_needed(const timeline *timeline, event_span span) {
    frame frame;
    frame_init(&frame, timeline, span);
    activity_list activities;
    activity_list_init(&activities, &frame, 0, instance_released_by(timeline->instance, frame.to));
    size_t needed = count_jobs(&activities, JOB_ARRIVES_OR_FINISHES);
    activity_list_clear(&activities);
    frame_clear(&frame);
    return needed;
}

bool tracks_suffice(const activity_list *activities) { return count_active_jobs(activities) <= MOST_TRACKS; }

/* Tracks stand close together only if that lets in every job, or every job that arrives or finishes. */
static size_t count_tracks_available(const activity_list *activities) {
    if (tracks_suffice(activities))
        return MOST_TRACKS;
    size_t needed = count_jobs(activities, JOB_ARRIVES_OR_FINISHES);
    if (needed > COMFORTABLE_TRACKS - WAITING_TRACKS && needed <= MOST_TRACKS)
        return MOST_TRACKS;
    return COMFORTABLE_TRACKS;
}

/* Adds jobs with that activity, from the latest back, until there are `most` tracks. */
static void add_latest(track_list *tracks, const activity_list *activities, job_activity wanted,
                       size_t most) {
    for (size_t end = activities->count; end > 0 && tracks->count < most; end--) {
        if (activities->items[end - 1] != wanted)
            continue;
        tracks->jobs[tracks->count] = activities->first_job + end - 1;
        tracks->count++;
    }
}

int compare_jobs(const void *first, const void *second) {
    size_t a = *(const size_t *)first;
    size_t b = *(const size_t *)second;
    if (a == b)
        return 0;
    return a < b ? -1 : 1;
}

track_list tracks_choose(const activity_list *activities) {
    track_list tracks = {0};
    size_t most = count_tracks_available(activities);
    add_latest(&tracks, activities, JOB_ARRIVES_OR_FINISHES, most);
    add_latest(&tracks, activities, JOB_RUNS, most);
    if (!tracks_suffice(activities) && tracks.count + WAITING_TRACKS < most)
        most = tracks.count + WAITING_TRACKS;
    add_latest(&tracks, activities, JOB_WAITS, most);
    tracks.left_out = count_active_jobs(activities) - tracks.count;
    qsort(tracks.jobs, tracks.count, sizeof *tracks.jobs, compare_jobs);
    return tracks;
}
