/* Watches the reference engine run through a frame, within limits, and records what a picture shows. */
#include "draw/picture/trace.h"
#include "sim/watch.h"

/* These bound the memory, the time (a few seconds) and the picture's size. */
enum { MOST_TRACED_JOBS = 500000, MOST_LIMBS = 1000000, MOST_EFFORT = 100000000, MOST_SEGMENTS = 12000 };

/* Effort is counted in looks at a job. Serving one takes about so many, and so many jobs move for one. */
enum { EFFORT_TO_SERVE = 32, MOVES_PER_EFFORT = 1024 };

/* The engine is given the jobs from the start of the frame's first busy period, and numbers them from 0. */
typedef struct {
    trace *trace;
    size_t first_job;
    instance jobs;
    activity_list activities;
    side side; /* This schedule is being watched. */
    size_t effort, segment_count;
} tracer;

/* Counts one step. The engine looks at each active job, does more for each that it serves, and moves all when
 * one completes. Returns whether the tracing may go on. */
static bool pay_for_step(tracer *self, const engine *engine) {
    size_t for_each_served = EFFORT_TO_SERVE + engine->active_count / MOVES_PER_EFFORT;
    self->effort += engine->active_count + engine->served_count * for_each_served;
    return self->effort <= MOST_EFFORT && self->segment_count <= MOST_SEGMENTS;
}

/* A watcher. */
static bool note_who_runs(void *context, const engine *engine, mpq_srcptr end) {
    (void)end;
    tracer *self = context;
    if (mpq_cmp(&engine->now, self->trace->frame->to) < 0) {
        for (size_t i = 0; i < engine->served_count; i++) {
            job_activity *activity = &self->activities.items[engine->served[i]];
            if (*activity == JOB_WAITS)
                *activity = JOB_RUNS;
        }
    }
    return pay_for_step(self, engine);
}

static bool is_active(const engine *engine, size_t job) {
    return bsearch(&job, engine->active, engine->active_count, sizeof job, compare_jobs) != NULL;
}

static bool is_served(const engine *engine, size_t job) {
    return bsearch(&job, engine->served, engine->served_count, sizeof job, compare_jobs) != NULL;
}

/* The work that a job gets from the start of the step until `time`. */
static void find_work_until(mpq_ptr work, const engine *engine, size_t job, mpq_srcptr time) {
    if (!is_served(engine, job)) {
        mpq_set_ui(work, 0, 1);
        return;
    }
    mpq_sub(work, time, &engine->now);
    mpq_mul(work, work, &engine->jobs[job].rate);
}

static double share_of(const engine *engine, size_t job) {
    if (!is_served(engine, job))
        return 0;
    SCOPED(mpq_t, share);
    mpq_div(share, &engine->jobs[job].rate, &engine->speed);
    return mpq_get_d(share);
}

static bool last_segment_goes_on(const job_segment_list *segments, const engine_job *job, double share) {
    if (segments->count == 0)
        return false;
    const job_segment *last = &segments->items[segments->count - 1];
    return last->share == share && last->known == job->known && last->slope == job->slope;
}

static void start_segment(job_segment_list *segments, const engine_job *job, double share, mpq_srcptr now) {
    job_segment *added = list_push(segments);
    *added = (job_segment){.slope = job->slope, .share = share, .known = job->known};
    mpq_inits(added->from, added->to, added->rank_from, added->rank_to, NULL);
    mpq_set(added->from, now);
    mpq_set(added->rank_from, &job->rank);
}

/* Adds the step, up to `end`, to the segments of an active job. */
static void extend_segments(tracer *self, job_segment_list *segments, const engine *engine, size_t index,
                            mpq_srcptr end) {
    const engine_job *job = &engine->jobs[index];
    double share = share_of(engine, index);
    if (!last_segment_goes_on(segments, job, share)) {
        start_segment(segments, job, share, &engine->now);
        self->segment_count++;
    }
    job_segment *last = &segments->items[segments->count - 1];
    SCOPED(mpq_t, work, rise);
    find_work_until(work, engine, index, end);
    mpq_mul(rise, work, job->slope);
    mpq_add(last->rank_to, &job->rank, rise);
    mpq_set(last->to, end);
}

static void record_segments(tracer *self, const engine *engine, mpq_srcptr end) {
    trace *trace = self->trace;
    if (mpq_cmp(end, trace->frame->to) > 0)
        end = trace->frame->to;
    if (mpq_equal(&engine->now, end))
        return;
    for (size_t track = 0; track < trace->tracks.count; track++) {
        size_t index = trace->tracks.jobs[track] - self->first_job;
        if (is_active(engine, index))
            extend_segments(self, &trace->segments[self->side][track], engine, index, end);
    }
}

static int compare_most_work_first(const void *first, const void *second) {
    const held_job *a = first;
    const held_job *b = second;
    int order = mpq_cmp(b->work_left, a->work_left);
    if (order != 0)
        return order;
    return compare_jobs(&a->job, &b->job);
}

/* The trace's moment is within this step. */
static void record_held_jobs(tracer *self, const engine *engine) {
    held_list *held = &self->trace->held[self->side];
    SCOPED(mpq_t, work);
    for (size_t i = 0; i < engine->active_count; i++) {
        size_t index = engine->active[i];
        const engine_job *job = &engine->jobs[index];
        held_job *added = list_push(held);
        *added = (held_job){.job = self->first_job + index, .known = job->known};
        find_work_until(work, engine, index, self->trace->moment);
        mpq_add(work, work, &job->elapsed);
        mpq_init(added->work_left);
        mpq_sub(added->work_left, &job->size, work);
    }
    if (held->count > 1)
        qsort(held->items, held->count, sizeof *held->items, compare_most_work_first);
}

/* A watcher. */
static bool record_step(void *context, const engine *engine, mpq_srcptr end) {
    tracer *self = context;
    mpq_srcptr moment = self->trace->moment;
    if (mpq_cmp(&engine->now, moment) <= 0 && mpq_cmp(moment, end) < 0)
        record_held_jobs(self, engine);
    record_segments(self, engine, end);
    return pay_for_step(self, engine);
}

/* Once the trace is given up, this does nothing. */
static void watch_schedule(tracer *self, side side, const policy *policy, watcher *see) {
    trace *trace = self->trace;
    if (!trace->complete)
        return;
    self->side = side;
    trace->complete = watch_steps(policy, &self->jobs, trace->frame->from, trace->frame->to, see, self);
}

static void watch_both_schedules(tracer *self, watcher *see) {
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    self->effort = 0;
    watch_schedule(self, SIDE_ALG, &self->trace->frame->timeline->claim->policy, see);
    watch_schedule(self, SIDE_OPT, &srpt, see);
}

/* The first job of the last busy period to start by the start of the frame, among the jobs before `end`. */
static size_t find_first_job(const frame *frame, size_t end) {
    const timeline *timeline = frame->timeline;
    size_t first = 0;
    size_t next = instance_period_end(timeline->instance, first);
    while (next < end && mpq_cmp(timeline_release(timeline, next), frame->from) <= 0) {
        first = next;
        next = instance_period_end(timeline->instance, first);
    }
    return first;
}

/* Where jobs share the machine for long, exact times grow to thousands of digits. A limb is a word of those.
 */
static bool is_small_enough(const frame *frame, size_t first, size_t end) {
    size_t limbs = 0;
    for (size_t job = first; job < end; job++) {
        mpq_srcptr completion = timeline_completion(frame->timeline, SIDE_ALG, job);
        if (mpq_cmp(completion, frame->to) <= 0)
            limbs += mpz_size(mpq_denref(completion));
    }
    return end - first <= MOST_TRACED_JOBS && limbs <= MOST_LIMBS;
}

void trace_init(trace *self, const frame *frame, mpq_srcptr moment) {
    const instance *all_jobs = frame->timeline->instance;
    size_t end = instance_released_by(all_jobs, frame->to);
    size_t first = find_first_job(frame, end);
    *self = (trace){.frame = frame, .moment = moment, .complete = is_small_enough(frame, first, end)};

    tracer tracer = {.trace = self, .first_job = first};
    instance_init(&tracer.jobs);
    if (self->complete)
        instance_slice(&tracer.jobs, all_jobs, first, end);
    activity_list_init(&tracer.activities, frame, first, end - first);
    if (!tracks_suffice(&tracer.activities))
        watch_both_schedules(&tracer, note_who_runs);
    self->tracks = tracks_choose(&tracer.activities);
    watch_both_schedules(&tracer, record_step);
    activity_list_clear(&tracer.activities);
    instance_clear(&tracer.jobs);
}

static void job_segment_list_clear(job_segment_list *segments) {
    EACH (each, segments)
        mpq_clears(each->from, each->to, each->rank_from, each->rank_to, NULL);
    free(segments->items);
}

static void held_list_clear(held_list *held) {
    EACH (each, held)
        mpq_clear(each->work_left);
    free(held->items);
}

void trace_clear(trace *self) {
    for (side side = SIDE_ALG; side < SIDES; side++) {
        for (size_t track = 0; track < self->tracks.count; track++)
            job_segment_list_clear(&self->segments[side][track]);
        held_list_clear(&self->held[side]);
    }
}
