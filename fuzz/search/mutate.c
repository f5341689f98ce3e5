#include "fuzz/search/mutate.h"
#include "base/memory.h"

#include <math.h>

enum { NUDGE_OCTAVES = 12, FINEST_GRID = 200 };

/* A factor near 1, at any scale. */
static double near_one(const mutator *self) {
    double factor = 1 + 2 * rng_scale(self->rng, NUDGE_OCTAVES);
    return rng_one_in(self->rng, 2) ? factor : 1 / factor;
}

/* A change of either sign, at any scale below that of `value`; never 0. */
static int64_t nudge(const mutator *self, int64_t value) {
    double change = (double)value * (near_one(self) - 1);
    return (int64_t)change + (change < 0 ? -1 : 1);
}

static size_t any_job(const mutator *self, const candidate *candidate) {
    return rng_below(self->rng, candidate->jobs);
}

/* The part of a change in one job's size by which later events move: none, all, or what runs unknown. */
static int64_t later_shift(const mutator *self, int64_t change) {
    double parts[] = {0, 0, 1, self->estimate->hidden};
    return (int64_t)((double)change * parts[rng_below(self->rng, COUNT(parts))]);
}

static size_t next_release(const candidate *candidate, size_t job) {
    size_t next = job;
    while (next < candidate->jobs && candidate->job[next].release == candidate->job[job].release)
        next++;
    return next;
}

/* A prediction usually keeps its error, and otherwise its value. */
static void resize(const mutator *self, candidate_job *job, int64_t size) {
    if (job->prediction && !rng_one_in(self->rng, 3))
        job->prediction = candidate_job_scaled(*job, 0, (double)size / (double)job->size).prediction;
    job->size = size;
}

static void set_size(const mutator *self, candidate *candidate, size_t job, int64_t size) {
    int64_t change = size - candidate->job[job].size;
    resize(self, &candidate->job[job], size);
    candidate_shift(candidate, next_release(candidate, job), later_shift(self, change));
}

static void nudge_size(const mutator *self, candidate *candidate, size_t job) {
    int64_t size = candidate->job[job].size;
    set_size(self, candidate, job, size + nudge(self, size));
}

static void nudge_equal_sizes(const mutator *self, candidate *candidate, size_t job) {
    int64_t size = candidate->job[job].size, change = nudge(self, size), later = later_shift(self, change);
    int64_t near = rng_one_in(self->rng, 2) ? 0 : (int64_t)((double)size * rng_scale(self->rng, 8));
    for (size_t j = candidate->jobs; j--;) {
        if (candidate->job[j].size >= size - near && candidate->job[j].size <= size + near) {
            resize(self, &candidate->job[j], candidate->job[j].size + change);
            candidate_shift(candidate, next_release(candidate, j), later);
        }
    }
}

static void borrow_size(const mutator *self, candidate *candidate, size_t job) {
    size_t other = rng_one_in(self->rng, 2)   ? any_job(self, candidate)
                   : rng_one_in(self->rng, 2) ? (job + 1) % candidate->jobs
                                              : job - (job > 0);
    set_size(self, candidate, job, candidate->job[other].size);
}

static void nudge_release(const mutator *self, candidate *candidate, size_t job) {
    candidate->job[job].release += nudge(self, candidate->job[job].size);
}

static void shift_later(const mutator *self, candidate *candidate, size_t job) {
    int64_t change = nudge(self, candidate->job[job - (job && rng_one_in(self->rng, 2))].size);
    int64_t gap = candidate->job[job].release - (job ? candidate->job[job - 1].release : 0);
    candidate_shift(candidate, job, change < -gap ? -gap : change);
}

static void scale_later(const mutator *self, candidate *candidate, size_t job) {
    double factor = near_one(self), start = (double)candidate->job[job].release;
    for (candidate_job *later = candidate->job + job; later < candidate->job + candidate->jobs; later++)
        *later = candidate_job_scaled(*later, start + ((double)later->release - start) * factor, factor);
}

/* Among jobs released together, the order breaks ties. */
static void swap_jobs(const mutator *self, candidate *candidate, size_t job) {
    candidate_job *other = &candidate->job[any_job(self, candidate)], kept = *other;
    *other = candidate->job[job];
    candidate->job[job] = kept;
}

/* Prediction / size: mostly an end of the error, and otherwise between them, at any scale. */
static double any_error(const mutator *self) {
    const claim *claim = self->estimate->claim;
    if (!claim->has_error)
        return near_one(self);
    double least = mpq_get_d(claim->least_error), most = mpq_get_d(claim->most_error);
    if (!rng_one_in(self->rng, 3))
        return rng_one_in(self->rng, 2) ? least : most;
    return least +
           (most - least) * (rng_one_in(self->rng, 2) ? rng_unit(self->rng) : rng_scale(self->rng, 8));
}

/* These three may pass the error, which `finish` mends. */
static void draw_prediction(const mutator *self, candidate *candidate, size_t job) {
    candidate_job *own = &candidate->job[job];
    if (rng_one_in(self->rng, 3)) /* all that the policy sees stays, while the truth changes */
        own->size = candidate_ticks((double)own->prediction / any_error(self));
    else
        own->prediction = candidate_ticks((double)own->size * any_error(self));
}

static void nudge_prediction(const mutator *self, candidate *candidate, size_t job) {
    candidate->job[job].prediction += nudge(self, candidate->job[job].prediction);
}

/* On, just below or just above another job's prediction, its size, or what is left of its prediction if it
 * ran until this job came. */
static void tie_prediction(const mutator *self, candidate *candidate, size_t job) {
    candidate_job *own = &candidate->job[job], other = candidate->job[any_job(self, candidate)];
    double ran = (double)(own->release - other.release) * mpq_get_d(self->estimate->claim->policy.speed);
    int64_t values[] = {other.prediction, other.prediction, other.size,
                        candidate_ticks(fabs((double)other.prediction - ran))};
    own->prediction = values[rng_below(self->rng, COUNT(values))];
    own->prediction += (int64_t)rng_below(self->rng, 3) - 1;
    if (rng_one_in(self->rng, 2))
        own->size = candidate_ticks((double)own->prediction / any_error(self));
}

/* On, just before or just after an event of either schedule, as it would go with only `jobs` jobs. */
static int64_t near_event(const mutator *self, const candidate *candidate, size_t jobs) {
    if (!jobs)
        return 0;
    estimate *estimate = self->estimate;
    estimate_run(estimate, candidate, jobs);
    double time = estimate->last_release;
    if (rng_one_in(self->rng, 6))
        return candidate_ticks(time);
    if (estimate->events && !rng_one_in(self->rng, 3))
        time = estimate->event[rng_small(self->rng, estimate->events)];
    else
        time = estimate_opt_falls(estimate, rng_below(self->rng, jobs));
    return candidate_ticks(time) + rng_below(self->rng, 3) - 1;
}

static void move_to_event(const mutator *self, candidate *candidate, size_t job) {
    int64_t change = near_event(self, candidate, job) - candidate->job[job].release;
    if (rng_one_in(self->rng, 3))
        candidate->job[job].release += change;
    else
        candidate_shift(candidate, job, change);
}

static void remove_job(const mutator *self, candidate *candidate, size_t job) {
    if (candidate->jobs == 1)
        return;
    if (job + 1 < candidate->jobs && rng_one_in(self->rng, 2))
        candidate_shift(candidate, job + 1, candidate->job[job].release - candidate->job[job + 1].release);
    else
        set_size(self, candidate, job, 0);
    candidate_remove(candidate, job);
}

/* The copy comes with its original, or repeats the step from the job before. At the limit, another goes. */
static void copy_job(const mutator *self, candidate *candidate, size_t job) {
    if (candidate->jobs >= self->most_jobs) {
        remove_job(self, candidate, any_job(self, candidate));
        job = any_job(self, candidate);
    }
    if (candidate->jobs >= self->most_jobs)
        return;
    candidate_job copy = candidate->job[job];
    candidate_insert(candidate, job + 1, copy);
    if (job && rng_one_in(self->rng, 2))
        candidate_shift(candidate, job + 1, copy.release - candidate->job[job - 1].release);
    else
        candidate_shift(candidate, next_release(candidate, job), later_shift(self, copy.size));
    if (rng_one_in(self->rng, 3))
        resize(self, &candidate->job[job + 1],
               candidate_ticks((double)copy.size * 4 * rng_scale(self->rng, 5)));
}

static void finish(const mutator *self, candidate *candidate) {
    candidate_tidy(candidate);
    candidate_fit(candidate, self->estimate->claim);
    if (self->estimate->shiftable)
        candidate_shift(candidate, 0, -candidate->job[0].release);
}

void mutate(const mutator *self, candidate *candidate) {
    typedef void change(const mutator *, struct candidate *, size_t);
    static change *const to_predictions[] = {draw_prediction, draw_prediction, nudge_prediction,
                                             tie_prediction};
    static change *const to_batches[] = {nudge_size,  nudge_size, nudge_size, nudge_equal_sizes, borrow_size,
                                         scale_later, swap_jobs,  copy_job,   remove_job};
    static change *const changes[] = {
        nudge_size,        nudge_size,    nudge_size,  nudge_size,    nudge_equal_sizes,
        nudge_equal_sizes, borrow_size,   borrow_size, nudge_release, nudge_release,
        shift_later,       shift_later,   shift_later, scale_later,   scale_later,
        move_to_event,     move_to_event, copy_job,    copy_job,      remove_job,
    };
    size_t job = any_job(self, candidate);
    if (self->estimate->claim->policy.predicts && rng_one_in(self->rng, 3))
        to_predictions[rng_below(self->rng, COUNT(to_predictions))](self, candidate, job);
    else if (self->estimate->claim->batch)
        to_batches[rng_below(self->rng, COUNT(to_batches))](self, candidate, job);
    else
        changes[rng_below(self->rng, COUNT(changes))](self, candidate, job);
    finish(self, candidate);
}

void mutate_resize(const mutator *self, candidate *candidate) {
    assert(self->most_jobs >= 1); /* or it would never end */
    while (candidate->jobs != self->most_jobs) {
        (candidate->jobs < self->most_jobs ? copy_job : remove_job)(self, candidate,
                                                                    any_job(self, candidate));
        finish(self, candidate);
    }
}

void mutate_round(const mutator *self, candidate *candidate) {
    double ticks = 1 + (int)(FINEST_GRID * rng_scale(self->rng, 8));
    candidate_scale(candidate, ticks / (double)candidate->job[any_job(self, candidate)].size);
    candidate_fit(candidate, self->estimate->claim);
}

static void append(const mutator *self, candidate *candidate, const struct candidate *other, size_t first,
                   double time, double factor) {
    for (size_t j = first; j < other->jobs && candidate->jobs < self->most_jobs; j++) {
        double delay = (double)(other->job[j].release - other->job[first].release);
        candidate->job[candidate->jobs++] =
            candidate_job_scaled(other->job[j], time + delay * factor, factor);
    }
    finish(self, candidate);
}

void mutate_append(const mutator *self, candidate *candidate, const struct candidate *other, double time,
                   double size) {
    append(self, candidate, other, 0, time, size / (double)candidate_largest_size(other));
}

void mutate_splice(const mutator *self, candidate *candidate, const struct candidate *other) {
    candidate_refine(candidate);
    size_t cut = any_job(self, candidate);
    candidate_job at = candidate->job[cut];
    if (rng_one_in(self->rng, 2)) {
        size_t first = any_job(self, other);
        candidate->jobs = cut;
        append(self, candidate, other, first, (double)at.release,
               (double)at.size / (double)other->job[first].size);
    } else {
        double time = (double)near_event(self, candidate, cut + 1);
        candidate->jobs = cut + 1;
        mutate_append(self, candidate, other, time, (double)at.size * rng_scale(self->rng, 6));
    }
}

void mutate_from_nothing(const mutator *self, candidate *candidate) {
    assert(self->most_jobs <= CANDIDATE_MOST_JOBS);
    uint32_t octaves = 1 + rng_below(self->rng, 6);
    double load = rng_unit(self->rng), time = 0;
    candidate->jobs = self->most_jobs;
    for (size_t j = 0; j < candidate->jobs; j++) {
        double size = 0x1p32 * rng_scale(self->rng, octaves);
        double prediction = self->estimate->claim->policy.predicts ? size * any_error(self) : 0;
        candidate->job[j] =
            (candidate_job){candidate_ticks(time), candidate_ticks(size), candidate_ticks(prediction)};
        time += rng_one_in(self->rng, 2) ? 0 : 2 * size * load * rng_unit(self->rng);
    }
    candidate_fit(candidate, self->estimate->claim);
}

/* The heat falls by e to this power, from the first step to the last. */
#define COOLING 6.0

static double score_of(annealer *self, const candidate *candidate) {
    estimate_run(self->mutator.estimate, candidate, candidate->jobs);
    return estimate_score(self->mutator.estimate, self->aim);
}

void anneal_start(annealer *self, size_t steps, double heat) {
    candidate_refine(&self->current);
    candidate_fit(&self->current, self->mutator.estimate->claim);
    candidate_copy(&self->best, &self->current);
    self->best_score = self->score = score_of(self, &self->current);
    self->steps_left = steps;
    self->heat = heat;
    self->cooling = 1 / (1 + COOLING / (double)steps);
}

/* Roughly exponential, with a mean of 1.5. */
static double allowance(rng *rng) {
    uint32_t word = rng_word(rng);
    return __builtin_ctz(word | 1 << 16) + word * 0x1p-32;
}

bool anneal_step(annealer *self) {
    self->steps_left--;
    self->heat *= self->cooling;
    candidate_copy(&self->trial, &self->current);
    mutate(&self->mutator, &self->trial);
    if (self->trial.jobs < self->aim.alg && self->trial.jobs < self->current.jobs)
        return false;
    double score = score_of(self, &self->trial);
    if (!(score >= self->score - fabs(self->score) * self->heat * allowance(self->mutator.rng)))
        return false;
    candidate_copy(&self->current, &self->trial);
    self->score = score;
    if (score <= self->best_score)
        return false;
    candidate_copy(&self->best, &self->trial);
    self->best_score = score;
    return true;
}
