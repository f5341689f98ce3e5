/* What both schedules do within a frame: how the jobs with a track run, and the work left at one moment. */
#pragma once
#include "base/list.h"
#include "draw/picture/tracks.h"

/* A segment is a time in which an active job keeps its share, its kind, and the slope of its rank. */
typedef struct {
    mpq_t from, to;
    mpq_t rank_from, rank_to;
    mpq_srcptr slope;
    double share; /* It is the job's part of the machine, and 0 while it waits. */
    bool known;
} job_segment;

typedef LIST(job_segment) job_segment_list;

/* A job that is active at the trace's moment. */
typedef struct {
    size_t job;
    mpq_t work_left;
    bool known;
} held_job;

typedef LIST(held_job) held_list;

typedef struct {
    const frame *frame;
    mpq_srcptr moment;
    track_list tracks;

    /* It is false where tracing would take too long. What follows is then not to be used. */
    bool complete;
    job_segment_list segments[SIDES][MOST_TRACKS]; /* Each track's are in order of time. */
    held_list held[SIDES]; /* With a track or without, from the most work left down. */
} trace;

/* The frame and the moment must outlive it. */
void trace_init(trace *self, const frame *frame, mpq_srcptr moment);
void trace_clear(trace *self);
