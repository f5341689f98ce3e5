#include "run/check/segments.h"
#include "sim/watch.h"

/* Jobs that share can have a number of segments that is quadratic in theirs. */
enum { MOST_SEGMENTS = 500000 };

typedef struct {
    const instance *jobs;
    monitor *monitor;
    segments_by_job *rows; /* of the schedule at hand */
    size_t count;          /* in both */
} listing;

static segment *last_of(const segment_list *list) {
    return list->count > 0 ? &list->items[list->count - 1] : NULL;
}

static bool goes_on_with(const segment *last, const engine_job *job, mpq_srcptr now) {
    return last && mpq_equal(last->to->value, now) && mpq_equal(last->rate->value, &job->rate) &&
           last->known == job->known;
}

static void add_service(listing *self, segment_list *list, const engine_job *job, mpq_srcptr from,
                        mpq_srcptr to) {
    segment *last = last_of(list);
    if (goes_on_with(last, job, from)) {
        rational_free(last->to);
        last->to = rational_new(to);
        return;
    }
    *list_push(list) = (segment){rational_new(from), rational_new(to), rational_new(&job->rate), job->known};
    self->count++;
}

static bool add_step(void *context, const engine *engine, mpq_srcptr end) {
    listing *self = context;
    for (size_t i = 0; i < engine->served_count; i++) {
        size_t job = engine->served[i];
        add_service(self, &self->rows->items[instance_row(self->jobs, job)], &engine->jobs[job], &engine->now,
                    end);
    }
    if (self->count > MOST_SEGMENTS)
        return false;
    progress stage = {.total = (double)engine->count, .unit = "jobs", .detail = "listing segments"};
    return monitor_advance(self->monitor, &stage,
                           (double)engine->released - (double)engine->active_count / 2);
}

static bool list_schedule(listing *self, segments_by_job *rows, const policy *policy) {
    if (self->jobs->jobs > MOST_SEGMENTS / 2)
        return false;
    self->rows = rows;
    for (size_t j = 0; j < self->jobs->jobs; j++)
        (void)list_push(rows);
    return watch_steps(policy, self->jobs, NULL, NULL, add_step, self);
}

bool segments_list(check_segments *segments, const claim *claim, const instance *jobs, monitor *monitor,
                   failure *failure) {
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    listing self = {.jobs = jobs, .monitor = monitor};
    if (!list_schedule(&self, &segments->alg, &claim->policy) || !list_schedule(&self, &segments->opt, &srpt))
        return failure_set(failure,
                           "--segments: these schedules are past the limit of %d segments; give fewer "
                           "jobs, or use --completions",
                           MOST_SEGMENTS);
    return true;
}

static bool ends_agree(const char *side, const segments_by_job *rows, const instance *jobs,
                       const schedule *schedule, failure *mismatch) {
    for (size_t j = 0; j < jobs->jobs; j++) {
        size_t row = instance_row(jobs, j);
        const segment *last = last_of(&rows->items[row]);
        if (!last || !mpq_equal(last->to->value, schedule->completion + j))
            return failure_mismatch(mismatch, "the engines differ on when %s completes job %zu", side,
                                    row + 1);
    }
    return true;
}

bool segments_end_at(const check_segments *segments, const instance *jobs, const schedule *alg,
                     const schedule *opt, failure *mismatch) {
    if (!ends_agree("ALG", &segments->alg, jobs, alg, mismatch))
        return false;
    return ends_agree("OPT", &segments->opt, jobs, opt, mismatch);
}
