#include "draw/picture/excerpt.h"
#include "sim/watch.h"

/* These bound the memory, the time (a few seconds) and the picture's size. */
enum { MOST_TRACED_JOBS = 500000, MOST_LIMBS = 1000000, MOST_TRACE_WORK = 100000000, MOST_STINTS = 12000 };

typedef enum { GONE, WAITS, RUNS, CHANGES } interest;

typedef struct {
    excerpt *excerpt;
    size_t offset;       /* the job that opens the busy period */
    instance part;       /* the jobs from there */
    interest *interests; /* of those */
    conduct *conduct;
    size_t work, stints;
} tracer;

/* Short of what only a trace can tell. */
static interest interest_of(const frame *frame, size_t job) {
    const timeline *timeline = frame->timeline;
    mpq_srcptr alg = timeline->alg.completion + job, opt = timeline->opt.completion + job;
    if ((mpq_cmp(alg, frame->from) <= 0 && mpq_cmp(opt, frame->from) <= 0) ||
        mpq_cmp(timeline->release + job, frame->to) >= 0)
        return GONE;
    bool changes =
        frame_holds(frame, alg) || frame_holds(frame, opt) || frame_holds(frame, timeline->release + job);
    return changes ? CHANGES : WAITS;
}

static size_t released_by_end(const frame *frame) {
    size_t end = 0;
    while (end < frame->timeline->instance->jobs && mpq_cmp(frame->timeline->release + end, frame->to) <= 0)
        end++;
    return end;
}

size_t excerpt_changes(const frame *frame) {
    size_t changes = 0;
    for (size_t job = released_by_end(frame); job--;)
        changes += interest_of(frame, job) == CHANGES;
    return changes;
}

/* The engine looks at each active job, does more for one that it serves, and moves all when one completes. */
static bool affords(tracer *self, const engine *engine) {
    self->work += engine->active_count + engine->served_count * (32 + engine->active_count / 1024);
    return self->work <= MOST_TRACE_WORK && self->stints <= MOST_STINTS;
}

static bool note_service(void *context, const engine *engine, mpq_srcptr end) {
    (void)end;
    tracer *self = context;
    for (size_t i = 0; i < engine->served_count && mpq_cmp(&engine->now, self->excerpt->frame->to) < 0; i++)
        if (self->interests[engine->served[i]] == WAITS)
            self->interests[engine->served[i]] = RUNS;
    return affords(self, engine);
}

static int compare_jobs(const void *a, const void *b) {
    return (*(const size_t *)a > *(const size_t *)b) - (*(const size_t *)a < *(const size_t *)b);
}

/* That a job gets from the start of the step until `time`. Returns whether it is served. */
static bool find_work(mpq_ptr work, const engine *engine, size_t job, mpq_srcptr time) {
    bool served = bsearch(&job, engine->served, engine->served_count, sizeof job, compare_jobs);
    mpq_sub(work, served ? time : &engine->now, &engine->now);
    mpq_mul(work, work, &engine->jobs[job].rate);
    return served;
}

static void extend_lane(tracer *self, lane_history *lane, const engine *engine, size_t index,
                        mpq_srcptr end) {
    const engine_job *job = &engine->jobs[index];
    SCOPED(mpq_t, gain, part);
    if (find_work(gain, engine, index, end))
        mpq_div(part, &job->rate, &engine->speed);
    double share = mpq_get_d(part);
    stint *last = lane->count ? &lane->stints[lane->count - 1] : NULL;
    if (!last || last->share != share || last->known != job->known || last->slope != job->slope) {
        lane->stints = memory_reserve(lane->stints, &lane->capacity, lane->count + 1, sizeof *last);
        last = &lane->stints[lane->count++], self->stints++;
        *last = (stint){.slope = job->slope, .share = share, .known = job->known};
        mpq_inits(last->from, last->to, last->rank[0], last->rank[1], NULL);
        mpq_set(last->from, &engine->now), mpq_set(last->rank[0], &job->rank);
    }
    mpq_set(last->to, end);
    mpq_mul(gain, gain, job->slope), mpq_add(last->rank[1], &job->rank, gain);
}

static void note_holdings(tracer *self, const engine *engine) {
    conduct *conduct = self->conduct;
    conduct->held = memory_new(conduct->holds = engine->active_count, sizeof(holding));
    for (size_t i = 0; i < engine->active_count; i++) {
        const engine_job *job = &engine->jobs[engine->active[i]];
        holding *held = &conduct->held[i];
        *held = (holding){.job = self->offset + engine->active[i], .known = job->known};
        mpq_init(held->left);
        find_work(held->left, engine, engine->active[i], self->excerpt->moment);
        mpq_add(held->left, held->left, &job->elapsed), mpq_sub(held->left, &job->size, held->left);
    }
}

static bool record(void *context, const engine *engine, mpq_srcptr end) {
    tracer *self = context;
    const excerpt *excerpt = self->excerpt;
    if (mpq_cmp(&engine->now, excerpt->moment) <= 0 && mpq_cmp(excerpt->moment, end) < 0)
        note_holdings(self, engine);
    if (mpq_cmp(end, excerpt->frame->to) > 0)
        end = excerpt->frame->to;
    for (size_t lane = 0; lane < excerpt->count && !mpq_equal(&engine->now, end); lane++) {
        size_t job = excerpt->jobs[lane] - self->offset;
        if (bsearch(&job, engine->active, engine->active_count, sizeof job, compare_jobs))
            extend_lane(self, &self->conduct->lanes[lane], engine, job, end);
    }
    return affords(self, engine);
}

static void trace(tracer *self, watcher *see) {
    excerpt *excerpt = self->excerpt;
    const frame *frame = excerpt->frame;
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    self->work = 0;
    for (int optimum = 0; optimum <= 1 && excerpt->traced; optimum++) {
        self->conduct = optimum ? &excerpt->opt : &excerpt->alg;
        excerpt->traced = watch_steps(optimum ? &srpt : &frame->timeline->claim->policy, &self->part,
                                      frame->from, frame->to, see, self);
    }
}

/* Where lanes are short, the jobs that do something in the frame get them, the latest first. */
static void choose_jobs(tracer *self, size_t count) {
    excerpt *excerpt = self->excerpt;
    size_t active = 0, changes = 0;
    for (size_t i = 0; i < count; i++) {
        self->interests[i] = interest_of(excerpt->frame, self->offset + i);
        active += self->interests[i] != GONE, changes += self->interests[i] == CHANGES;
    }
    bool all = active <= MOST_LANES || (changes > FINE_LANES - FEW_LANES && changes <= MOST_LANES);
    size_t most = all ? MOST_LANES : FINE_LANES;
    if (active > most)
        trace(self, note_service);
    for (interest wanted = CHANGES; wanted > GONE; wanted--) {
        if (wanted == WAITS && active > most && excerpt->count + FEW_LANES < most)
            most = excerpt->count + FEW_LANES;
        for (size_t i = count; i-- && excerpt->count < most;)
            if (self->interests[i] == wanted)
                excerpt->jobs[excerpt->count++] = self->offset + i;
    }
    excerpt->left_out = active - excerpt->count;
    qsort(excerpt->jobs, excerpt->count, sizeof *excerpt->jobs, compare_jobs);
}

void excerpt_init(excerpt *self, const frame *frame, mpq_srcptr moment) {
    const timeline *timeline = frame->timeline;
    size_t first = 0, end = released_by_end(frame);
    for (size_t next; (next = instance_period_end(timeline->instance, first)) < end &&
                      mpq_cmp(timeline->release + next, frame->from) <= 0;)
        first = next;
    size_t limbs = 0; /* where jobs share for long, exact times grow to thousands of digits */
    for (size_t j = first; j < end; j++)
        if (mpq_cmp(timeline->alg.completion + j, frame->to) <= 0)
            limbs += mpz_size(mpq_denref(timeline->alg.completion + j));
    *self = (excerpt){
        .frame = frame, .moment = moment, .traced = end - first <= MOST_TRACED_JOBS && limbs <= MOST_LIMBS};
    owned interest *interests = memory_new(end - first, sizeof *interests);
    tracer tracer = {.excerpt = self, .offset = first, .interests = interests};
    instance_init(&tracer.part);
    instance_slice(&tracer.part, timeline->instance, first, self->traced ? end : first);
    choose_jobs(&tracer, end - first);
    trace(&tracer, record);
    instance_clear(&tracer.part);
}

static void conduct_clear(conduct *conduct) {
    for (lane_history *lane = conduct->lanes; lane < conduct->lanes + MOST_LANES; lane++) {
        for (size_t i = 0; i < lane->count; i++) {
            stint *at = &lane->stints[i];
            mpq_clears(at->from, at->to, at->rank[0], at->rank[1], NULL);
        }
        free(lane->stints);
    }
    for (size_t i = 0; i < conduct->holds; i++)
        mpq_clear(conduct->held[i].left);
    free(conduct->held);
}

void excerpt_clear(excerpt *excerpt) { conduct_clear(&excerpt->alg), conduct_clear(&excerpt->opt); }
