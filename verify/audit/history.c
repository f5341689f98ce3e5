/* Runs both schedules on one busy period, and records each job's remaining volume at each instant. */
#include "verify/audit/history.h"
#include "base/memory.h"
#include "opt/period.h"
#include "sim/reference.h"

static int compare_ticks(const void *a, const void *b) { return mpz_cmp(a, b); }

size_t history_instant(const history *history, mpq_srcptr time) {
    SCOPED(mpz_t, ticks);
    time_to_ticks(ticks, time, history->scale);
    mpz_srcptr found = bsearch(ticks, history->ticks, history->instants, sizeof ticks, compare_ticks);
    assert(found != NULL);
    return (size_t)(found - history->ticks);
}

static void include_denominator(mpz_ptr multiple, mpq_srcptr value) {
    if (!mpz_divisible_p(multiple, mpq_denref(value)))
        mpz_lcm(multiple, multiple, mpq_denref(value));
}

/* SRPT's times are whole in the instance's own ticks, and its rate is 1, so only ALG needs finer ones. */
static void choose_scale(history *self, const policy *policy, const schedule *alg, mpq_srcptr target) {
    SCOPED(mpz_t, for_rates, for_eps);
    mpz_set_ui(for_rates, 1);
    if (target != NULL)
        include_denominator(self->scale, target);
    for (size_t i = 0; i < alg->service_count; i++) {
        include_denominator(self->scale, alg->services[i].to);
        include_denominator(for_rates, alg->services[i].rate);
    }
    mpz_mul(self->scale, self->scale, for_rates);
    mpz_mul_ui(self->scale, self->scale, 2); /* for the midpoints */
    mpz_sub(for_eps, mpq_denref(policy->eps), mpq_numref(policy->eps));
    if (mpz_sgn(for_eps) != 0)
        mpz_mul(self->scale, self->scale, for_eps);
}

/* Jobs that share the machine have one service each, side by side, over the same interval. */
static bool opens_interval(const schedule *schedule, size_t i) {
    return i == 0 || !mpq_equal(schedule->services[i].to, schedule->services[i - 1].to);
}

/* Lists the times of all events, sorted and with repeats, and returns their number. */
static size_t list_event_ticks(mpz_ptr events, const history *self, const schedule schedules[SCHEDULES],
                               mpq_srcptr target) {
    mpz_ptr next = events;
    time_to_ticks(next++, schedules[ALG].services[0].from, self->scale);
    if (target != NULL)
        time_to_ticks(next++, target, self->scale);
    for (int which = ALG; which < SCHEDULES; which++)
        for (size_t i = 0; i < schedules[which].service_count; i++)
            if (opens_interval(&schedules[which], i))
                time_to_ticks(next++, schedules[which].services[i].to, self->scale);
    size_t count = (size_t)(next - events);
    qsort(events, count, sizeof *events, compare_ticks);
    return count;
}

static mpz_ptr add_instant(history *self) {
    mpz_ptr ticks = self->ticks + self->instants;
    self->instants++;
    mpz_init(ticks);
    return ticks;
}

static void find_instants(history *self, const schedule schedules[SCHEDULES], mpq_srcptr target) {
    size_t most = 2 + schedules[ALG].service_count + schedules[OPT].service_count;
    mpz_ptr events = tick_array_new(most);
    size_t count = list_event_ticks(events, self, schedules, target);
    self->ticks = memory_new(2 * count, sizeof *self->ticks);
    mpz_set(add_instant(self), events);
    for (size_t i = 1; i < count; i++) {
        if (mpz_cmp(events + i - 1, events + i) == 0)
            continue;
        if (target == NULL) {
            mpz_ptr midpoint = add_instant(self);
            mpz_add(midpoint, events + i - 1, events + i);
            mpz_tdiv_q_2exp(midpoint, midpoint, 1);
        }
        mpz_set(add_instant(self), events + i);
    }
    tick_array_free(events, most);
}

static volume_mark *add_mark(job_track *track, size_t instant) {
    track->marks = memory_reserve(track->marks, &track->capacity, track->count + 1, sizeof *track->marks);
    volume_mark *mark = &track->marks[track->count++];
    mark->instant = instant;
    mpz_init(mark->remaining);
    return mark;
}

static void mark_arrivals(history *self, const instance *period, const schedule *alg) {
    SCOPED(mpq_t, release, size);
    for (size_t j = 0; j < self->count; j++) {
        history_job *job = &self->jobs[j];
        instance_release(release, period, j);
        instance_size(size, period, j);
        size_t instant = history_instant(self, release);
        job->arrives = point_at(instant, AFTER_ARRIVALS);
        job->known = point_at(history_instant(self, alg->known_at + j), BEFORE_ARRIVALS);
        for (int which = ALG; which < SCHEDULES; which++) {
            volume_mark *mark = add_mark(&job->tracks[which], instant);
            time_to_ticks(mark->remaining, size, self->scale);
        }
    }
}

/* The job is served at this rate from the instant before up to this one. */
static void mark_service(history *self, job_track *track, size_t instant, mpq_srcptr rate) {
    volume_mark *mark = add_mark(track, instant);
    const volume_mark *previous = mark - 1;
    mpz_ptr work = mark->remaining;
    mpz_sub(work, self->ticks + instant, self->ticks + instant - 1);
    mpz_divexact(work, work, mpq_denref(rate));
    mpz_mul(work, work, mpq_numref(rate));
    mpz_sub(mark->remaining, previous->remaining, work);
}

static void mark_services(history *self, int which, const schedule *schedule) {
    size_t from = 0;
    size_t to = 0;
    for (size_t i = 0; i < schedule->service_count; i++) {
        const service *service = &schedule->services[i];
        if (opens_interval(schedule, i)) {
            from = to;
            to = history_instant(self, service->to);
        }
        for (size_t instant = from + 1; instant <= to; instant++)
            mark_service(self, &self->jobs[service->job].tracks[which], instant, service->rate);
    }
}

static void mark_completions(history *self, int which, const schedule *schedule) {
    for (size_t j = 0; j < self->count; j++) {
        job_track *track = &self->jobs[j].tracks[which];
        track->completes = point_at(history_instant(self, schedule->completion + j), BEFORE_ARRIVALS);
        size_t end = j;
        while (end > 0 && self->jobs[end - 1].tracks[which].completes <= track->completes)
            end = self->jobs[end - 1].tracks[which].outlasted_by;
        track->outlasted_by = end;
    }
}

void history_init(history *self, const policy *rules, const instance *all, size_t first, size_t end,
                  mpq_srcptr target, monitor *monitor) {
    assert(first < end);
    *self = (history){.count = end - first, .jobs = memory_new(end - first, sizeof *self->jobs)};
    for (size_t j = first; j < end; j++)
        self->jobs[j - first].row = instance_row(all, j);
    SCOPED(instance, period);
    instance_slice(&period, all, first, end);
    mpz_init_set(self->scale, period.scale);
    schedule schedules[SCHEDULES];
    if (reference_trace(&schedules[ALG], &schedules[OPT], rules, &period, monitor)) {
        choose_scale(self, rules, &schedules[ALG], target);
        find_instants(self, schedules, target);
        mark_arrivals(self, &period, &schedules[ALG]);
        for (int which = ALG; which < SCHEDULES; which++) {
            mark_services(self, which, &schedules[which]);
            mark_completions(self, which, &schedules[which]);
        }
    }
    schedule_clear(&schedules[ALG]);
    schedule_clear(&schedules[OPT]);
}

static void track_clear(job_track *track) {
    for (size_t i = 0; i < track->count; i++)
        mpz_clear(track->marks[i].remaining);
    free(track->marks);
}

void history_clear(history *history) {
    for (size_t j = 0; j < history->count; j++)
        for (int which = ALG; which < SCHEDULES; which++)
            track_clear(&history->jobs[j].tracks[which]);
    free(history->jobs);
    tick_array_free(history->ticks, history->instants);
    mpz_clear(history->scale);
}

size_t history_arrived(const history *history, point at) {
    size_t low = 0;
    size_t high = history->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (history->jobs[middle].arrives <= at)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* From a job that has completed, it jumps over all earlier ones that completed no later. */
size_t history_active(size_t *jobs, const history *history, int schedule, point at) {
    size_t count = 0;
    size_t end = history_arrived(history, at);
    while (end > 0) {
        size_t job = end - 1;
        const job_track *track = &history->jobs[job].tracks[schedule];
        if (track->completes > at) {
            jobs[count++] = job;
            end = job;
        } else {
            end = track->outlasted_by;
        }
    }
    return count;
}

const volume_mark *history_mark(const history *history, int schedule, size_t job, size_t instant) {
    const job_track *track = &history->jobs[job].tracks[schedule];
    const volume_mark *found = track->marks;
    size_t candidates = track->count;
    while (candidates > 1) {
        size_t half = candidates / 2;
        if (found[half].instant <= instant)
            found += half;
        candidates -= half;
    }
    return found;
}
