/* A track is one job's line across a Gantt chart. There is room for few, and this chooses who gets one. */
#pragma once
#include "draw/picture/frame.h"

enum {
    MOST_TRACKS = 40,
    COMFORTABLE_TRACKS = 24, /* More than this must stand close together. */
    WAITING_TRACKS = 3       /* Where not all jobs fit, so many stand for those that only wait. */
};

/* Up to each of these counts of tracks, charts give a job more room. */
enum { FEW_TRACKS = 6, SEVERAL_TRACKS = 12 };

/* What a job does within a frame, in either schedule, from the dullest up. */
typedef enum { JOB_ABSENT, JOB_WAITS, JOB_RUNS, JOB_ARRIVES_OR_FINISHES } job_activity;

/* The activities of the `count` jobs from `first_job` on. */
typedef struct {
    size_t first_job, count;
    job_activity *items;
} activity_list;

/* It does not know who runs, so it leaves the caller to change JOB_WAITS to JOB_RUNS. */
void activity_list_init(activity_list *self, const frame *frame, size_t first_job, size_t count);
void activity_list_clear(activity_list *self);

/* How many jobs arrive or finish within those events. */
size_t tracks_needed(const timeline *timeline, event_span span);

/* Whether each job that is active in the frame will get a track. */
bool tracks_suffice(const activity_list *activities);

typedef struct {
    size_t jobs[MOST_TRACKS]; /* They are in order of release. */
    size_t count;
    size_t left_out; /* So many jobs are active in the frame, but have no track. */
} track_list;

/* Where tracks are short, the jobs that do most in the frame get them, and among those the latest. */
track_list tracks_choose(const activity_list *activities);

/* For sorting and searching the indices of jobs. */
int compare_jobs(const void *first, const void *second);
