/* The mutations. Their odds are tuned by bench/power, and the order of their random draws is fixed: a seeded
 * search must repeat. */
#include "fuzz/search/mutate.h"
#include "base/memory.h"

#include <math.h>

enum { NUDGE_OCTAVES = 12, FINEST_GRID = 200 };

/* Random amounts. */

/* A factor near 1, at any scale. */
static double near_one(const mutator *self) {
    double factor = 1 + 2 * rng_scale(self->rng, NUDGE_OCTAVES);
    return rng_one_in(self->rng, 2) ? factor : 1 / factor;
}

/* A change of either sign, at any scale below that of `value`. It is never 0. */
static int64_t nudge(const mutator *self, int64_t value) {
    double change = (double)value * (near_one(self) - 1);
    return (int64_t)change + (change < 0 ? -1 : 1);
}

/* -1, 0 or 1. */
static int64_t jitter(const mutator *self) { return (int64_t)rng_below(self->rng, 3) - 1; }

static size_t any_job(const mutator *self, const candidate *candidate) {
    return rng_below(self->rng, candidate->jobs);
}

/* The part of a change in one job's size by which later jobs move: none, all, or what runs unknown. */
static int64_t later_shift(const mutator *self, int64_t change) {
    double parts[] = {0, 0, 1, self->estimate->hidden};
    double part = parts[rng_below(self->rng, COUNT(parts))];
    return (int64_t)((double)change * part);
}

/* Prediction / size. It is mostly an end of the error, and otherwise between the ends, at any scale. */
static double any_error(const mutator *self) {
    const claim *claim = self->estimate->claim;
    if (!claim->has_error)
        return near_one(self);
    double least = mpq_get_d(claim->least_error);
    double most = mpq_get_d(claim->most_error);
    if (!rng_one_in(self->rng, 3))
        return rng_one_in(self->rng, 2) ? least : most;
    double fraction = rng_one_in(self->rng, 2) ? rng_unit(self->rng) : rng_scale(self->rng, 8);
    return least + (most - least) * fraction;
}

/* A time on, just before or just after an event of either schedule of the first `jobs` jobs. */
static int64_t near_event(const mutator *self, const candidate *candidate, size_t jobs) {
    if (jobs == 0)
        return 0;
    estimate *estimate = self->estimate;
    estimate_run(estimate, candidate, jobs);
    if (rng_one_in(self->rng, 6))
        return candidate_ticks(estimate->last_release);
    double time;
    if (estimate->events > 0 && !rng_one_in(self->rng, 3))
        time = estimate->event[rng_small(self->rng, estimate->events)];
    else
        time = estimate_opt_falls(estimate, rng_below(self->rng, jobs));
    return candidate_ticks(time) + jitter(self);
}

/* Mutations of sizes. Each mutation is given one job to start from. It may leave numbers out of range, out of
 * order or outside the error, which `repair` mends. */

typedef void mutation(const mutator *self, candidate *candidate, size_t job);

/* The first job that is not released together with `job`. */
static size_t next_release(const candidate *candidate, size_t job) {
    size_t next = job;
    while (next < candidate->jobs && candidate->job[next].release == candidate->job[job].release)
        next++;
    return next;
}

/* The time since the release before, or else since 0. */
static int64_t gap_before(const candidate *candidate, size_t job) {
    int64_t before = job > 0 ? candidate->job[job - 1].release : 0;
    return candidate->job[job].release - before;
}

/* A prediction usually keeps its error, and otherwise its value. */
static void set_size(const mutator *self, candidate_job *job, int64_t size) {
    if (job->prediction != 0 && !rng_one_in(self->rng, 3))
        job->prediction = candidate_job_scaled(*job, 0, (double)size / (double)job->size).prediction;
    job->size = size;
}

static void set_size_and_shift(const mutator *self, candidate *candidate, size_t job, int64_t size) {
    int64_t change = size - candidate->job[job].size;
    set_size(self, &candidate->job[job], size);
    candidate_shift(candidate, next_release(candidate, job), later_shift(self, change));
}

static void nudge_size(const mutator *self, candidate *candidate, size_t job) {
    int64_t size = candidate->job[job].size;
    set_size_and_shift(self, candidate, job, size + nudge(self, size));
}

/* Half of the time, sizes that are only nearly equal change too. */
static void nudge_equal_sizes(const mutator *self, candidate *candidate, size_t job) {
    int64_t size = candidate->job[job].size;
    int64_t change = nudge(self, size);
    int64_t shift = later_shift(self, change);
    int64_t tolerance = 0;
    if (!rng_one_in(self->rng, 2))
        tolerance = (int64_t)((double)size * rng_scale(self->rng, 8));
    for (size_t left = candidate->jobs; left > 0; left--) {
        candidate_job *other = &candidate->job[left - 1];
        if (llabs(other->size - size) <= tolerance) {
            set_size(self, other, other->size + change);
            candidate_shift(candidate, next_release(candidate, left - 1), shift);
        }
    }
}

static size_t any_job_or_neighbour(const mutator *self, const candidate *candidate, size_t job) {
    if (rng_one_in(self->rng, 2))
        return any_job(self, candidate);
    if (rng_one_in(self->rng, 2))
        return (job + 1) % candidate->jobs;
    return job > 0 ? job - 1 : job;
}

static void borrow_size(const mutator *self, candidate *candidate, size_t job) {
    size_t other = any_job_or_neighbour(self, candidate, job);
    set_size_and_shift(self, candidate, job, candidate->job[other].size);
}

/* Mutations of releases. */

static void nudge_release(const mutator *self, candidate *candidate, size_t job) {
    candidate->job[job].release += nudge(self, candidate->job[job].size);
}

/* The change goes by the size of this job or of the one before, and keeps the jobs in order. */
static void shift_later(const mutator *self, candidate *candidate, size_t job) {
    size_t sized_by = job;
    if (job > 0 && rng_one_in(self->rng, 2))
        sized_by = job - 1;
    int64_t change = nudge(self, candidate->job[sized_by].size);
    int64_t least_change = -gap_before(candidate, job);
    candidate_shift(candidate, job, change < least_change ? least_change : change);
}

static void scale_later(const mutator *self, candidate *candidate, size_t job) {
    double factor = near_one(self);
    double start = (double)candidate->job[job].release;
    for (size_t j = job; j < candidate->jobs; j++) {
        double delay = (double)candidate->job[j].release - start;
        candidate->job[j] = candidate_job_scaled(candidate->job[j], start + delay * factor, factor);
    }
}

static void move_to_event(const mutator *self, candidate *candidate, size_t job) {
    int64_t change = near_event(self, candidate, job) - candidate->job[job].release;
    if (rng_one_in(self->rng, 3))
        candidate->job[job].release += change;
    else
        candidate_shift(candidate, job, change);
}

/* Among jobs released together, the order breaks ties. */
static void swap_jobs(const mutator *self, candidate *candidate, size_t job) {
    size_t other = any_job(self, candidate);
    candidate_job kept = candidate->job[other];
    candidate->job[other] = candidate->job[job];
    candidate->job[job] = kept;
}

/* Mutations of predictions. */

/* All that the policy sees stays, while the truth changes. */
static void draw_size_from_prediction(const mutator *self, candidate_job *job) {
    job->size = candidate_ticks((double)job->prediction / any_error(self));
}

static void draw_error(const mutator *self, candidate *candidate, size_t job) {
    candidate_job *own = &candidate->job[job];
    if (rng_one_in(self->rng, 3))
        draw_size_from_prediction(self, own);
    else
        own->prediction = candidate_ticks((double)own->size * any_error(self));
}

static void nudge_prediction(const mutator *self, candidate *candidate, size_t job) {
    candidate->job[job].prediction += nudge(self, candidate->job[job].prediction);
}

/* Puts the prediction within a tick of another job's prediction, its size, or what is left of its prediction
 * if it ran until this job came. */
static void tie_prediction(const mutator *self, candidate *candidate, size_t job) {
    candidate_job *own = &candidate->job[job];
    candidate_job other = candidate->job[any_job(self, candidate)];
    double speed = mpq_get_d(self->estimate->claim->policy.speed);
    double elapsed = (double)(own->release - other.release) * speed;
    int64_t left = candidate_ticks(fabs((double)other.prediction - elapsed));
    int64_t values[] = {other.prediction, other.prediction, other.size, left};
    own->prediction = values[rng_below(self->rng, COUNT(values))];
    own->prediction += jitter(self);
    if (rng_one_in(self->rng, 2))
        draw_size_from_prediction(self, own);
}

/* Mutations of the number of jobs. */

/* Either the next job takes its place, or later jobs move as if its size fell to 0. */
static void remove_job(const mutator *self, candidate *candidate, size_t job) {
    if (candidate->jobs == 1)
        return;
    if (job + 1 < candidate->jobs && rng_one_in(self->rng, 2))
        candidate_shift(candidate, job + 1, -gap_before(candidate, job + 1));
    else
        set_size_and_shift(self, candidate, job, 0);
    candidate_remove(candidate, job);
}

/* The copy comes with its original, or after the same gap. At the limit on jobs, another job goes first. */
static void copy_job(const mutator *self, candidate *candidate, size_t job) {
    if (candidate->jobs >= self->most_jobs) {
        remove_job(self, candidate, any_job(self, candidate));
        job = any_job(self, candidate);
    }
    if (candidate->jobs >= self->most_jobs)
        return;
    candidate_job copy = candidate->job[job];
    candidate_insert(candidate, job + 1, copy);
    if (job > 0 && rng_one_in(self->rng, 2))
        candidate_shift(candidate, job + 1, gap_before(candidate, job));
    else
        candidate_shift(candidate, next_release(candidate, job), later_shift(self, copy.size));
    if (rng_one_in(self->rng, 3)) {
        int64_t size = candidate_ticks((double)copy.size * 4 * rng_scale(self->rng, 5));
        set_size(self, &candidate->job[job + 1], size);
    }
}

/* The choice among them. A mutation that is listed twice is twice as likely. */

static mutation *const prediction_mutations[] = {draw_error, draw_error, nudge_prediction, tie_prediction};

static mutation *const batch_mutations[] = {nudge_size,        nudge_size,  nudge_size,
                                            nudge_equal_sizes, borrow_size, scale_later,
                                            swap_jobs,         copy_job,    remove_job};

static mutation *const usual_mutations[] = {
    nudge_size,  nudge_size,    nudge_size,    nudge_size,  nudge_equal_sizes, nudge_equal_sizes, borrow_size,
    borrow_size, nudge_release, nudge_release, shift_later, shift_later,       shift_later,       scale_later,
    scale_later, move_to_event, move_to_event, copy_job,    copy_job,          remove_job,
};

static mutation *any_mutation(const mutator *self) {
    const claim *claim = self->estimate->claim;
    if (claim->policy.predicts && rng_one_in(self->rng, 3))
        return prediction_mutations[rng_below(self->rng, COUNT(prediction_mutations))];
    if (claim->batch)
        return batch_mutations[rng_below(self->rng, COUNT(batch_mutations))];
    return usual_mutations[rng_below(self->rng, COUNT(usual_mutations))];
}

static void repair(const mutator *self, candidate *candidate) {
    candidate_tidy(candidate);
    candidate_fit(candidate, self->estimate->claim);
    if (self->estimate->shiftable)
        candidate_shift(candidate, 0, -candidate->job[0].release);
}

void mutate(const mutator *self, candidate *candidate) {
    size_t job = any_job(self, candidate);
    mutation *change = any_mutation(self);
    change(self, candidate, job);
    repair(self, candidate);
}

/* Larger changes. */

void mutate_resize(const mutator *self, candidate *candidate) {
    assert(self->most_jobs >= 1); /* Otherwise the loop would never end. */
    while (candidate->jobs != self->most_jobs) {
        size_t job = any_job(self, candidate);
        if (candidate->jobs < self->most_jobs)
            copy_job(self, candidate, job);
        else
            remove_job(self, candidate, job);
        repair(self, candidate);
    }
}

void mutate_round(const mutator *self, candidate *candidate) {
    double ticks = 1 + (int)(FINEST_GRID * rng_scale(self->rng, 8));
    int64_t size = candidate->job[any_job(self, candidate)].size;
    candidate_scale(candidate, ticks / (double)size);
    candidate_fit(candidate, self->estimate->claim);
}

/* Appends the jobs of `other` from `first` on, starting at `time`, and `factor` times as large. */
static void append_scaled(const mutator *self, candidate *candidate, const struct candidate *other,
                          size_t first, double time, double factor) {
    for (size_t j = first; j < other->jobs && candidate->jobs < self->most_jobs; j++) {
        double delay = (double)(other->job[j].release - other->job[first].release);
        candidate->job[candidate->jobs] = candidate_job_scaled(other->job[j], time + delay * factor, factor);
        candidate->jobs++;
    }
    repair(self, candidate);
}

void mutate_append(const mutator *self, candidate *candidate, const struct candidate *other, double time,
                   double size) {
    append_scaled(self, candidate, other, 0, time, size / (double)candidate_largest_size(other));
}

/* Replaces the jobs from `cut` on by later jobs of `other`, scaled so that the first matches the one it
 * replaces. */
static void splice_ending(const mutator *self, candidate *candidate, size_t cut,
                          const struct candidate *other) {
    candidate_job replaced = candidate->job[cut];
    size_t first = any_job(self, other);
    double factor = (double)replaced.size / (double)other->job[first].size;
    candidate->jobs = cut;
    append_scaled(self, candidate, other, first, (double)replaced.release, factor);
}

/* Replaces the jobs after `last` by a small copy of all of `other`, which starts at an event. */
static void splice_small_copy(const mutator *self, candidate *candidate, size_t last,
                              const struct candidate *other) {
    candidate->jobs = last + 1;
    double time = (double)near_event(self, candidate, candidate->jobs);
    double size = (double)candidate->job[last].size * rng_scale(self->rng, 6);
    mutate_append(self, candidate, other, time, size);
}

void mutate_splice(const mutator *self, candidate *candidate, const struct candidate *other) {
    candidate_refine(candidate);
    size_t job = any_job(self, candidate);
    if (rng_one_in(self->rng, 2))
        splice_ending(self, candidate, job, other);
    else
        splice_small_copy(self, candidate, job, other);
}

void mutate_from_nothing(const mutator *self, candidate *candidate) {
    assert(self->most_jobs <= CANDIDATE_MOST_JOBS);
    const claim *claim = self->estimate->claim;
    const double largest_size = 0x1p32;
    uint32_t octaves = 1 + rng_below(self->rng, 6);
    double spacing = rng_unit(self->rng);
    double time = 0;
    candidate->jobs = self->most_jobs;
    for (size_t j = 0; j < candidate->jobs; j++) {
        double size = largest_size * rng_scale(self->rng, octaves);
        double prediction = claim->policy.predicts ? size * any_error(self) : 0;
        candidate->job[j] =
            (candidate_job){candidate_ticks(time), candidate_ticks(size), candidate_ticks(prediction)};
        if (!rng_one_in(self->rng, 2))
            time += 2 * size * spacing * rng_unit(self->rng);
    }
    candidate_fit(candidate, claim);
}
