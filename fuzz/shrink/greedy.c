/* The three kinds of greedy step: to drop jobs, to round all numbers, and to lower some of them. */
#include "fuzz/shrink/greedy.h"
#include "fuzz/predict.h"

/* Dropping jobs. */

/* Tries the best without its jobs from `first` to before `end`, and with the later ones earlier by `shift`.
 */
static bool try_without_and_shifted(shrinker *self, size_t first, size_t end, mpz_srcptr shift) {
    for (size_t j = 0; j < first; j++) {
        shrinker_load_job(self, j);
        shrinker_append_job(self);
    }
    for (size_t j = end; j < self->best.jobs; j++) {
        shrinker_load_job(self, j);
        mpz_sub(self->release, self->release, shift);
        shrinker_append_job(self);
    }
    return shrinker_end_trial(self);
}

static bool try_without(shrinker *self, size_t first, size_t end) {
    SCOPED(mpz_t, zero);
    return try_without_and_shifted(self, first, end, zero);
}

/* The later jobs come earlier by the time that ALG spent on those that go. */
static bool try_closing_the_gap(shrinker *self, size_t first, size_t end) {
    SCOPED(mpz_t, time);
    for (size_t j = first; j < end; j++) {
        shrinker_load_job(self, j);
        mpz_add(time, time, self->size);
    }
    mpz_mul(time, time, mpq_denref(self->claim->policy.speed));
    mpz_fdiv_q(time, time, mpq_numref(self->claim->policy.speed));
    return try_without_and_shifted(self, first, end, time);
}

static bool drop_range(shrinker *self, size_t first, size_t end) {
    if (try_without(self, first, end))
        return true;
    if (end == self->best.jobs || self->claim->batch)
        return false;
    return try_closing_the_gap(self, first, end);
}

/* Longer ranges are tried end to end, and at halving lengths. These are tried at every place and length. */
enum { SHORT_RANGE = 4 };

static void drop_ranges_of_length(shrinker *self, size_t length) {
    size_t first = 0;
    while (first + length <= self->best.jobs && self->work_left > 0) {
        if (!drop_range(self, first, first + length))
            first += length > SHORT_RANGE ? length : 1;
    }
}

static bool drop_jobs(shrinker *self) {
    size_t jobs_before = self->best.jobs;
    /* A violation comes at the end, and the last few jobs are cheap to try even where all of them are not. */
    for (size_t kept = 1; kept < self->best.jobs; kept *= 2)
        try_without(self, 0, self->best.jobs - kept);
    size_t length = self->best.jobs / 2;
    while (length > 0) {
        drop_ranges_of_length(self, length);
        length = length > SHORT_RANGE ? length / 2 : length - 1;
    }
    return self->best.jobs < jobs_before;
}

/* Rounding. */

/* `value` becomes the integer nearest to value * above / below. */
static void rescale(mpz_ptr value, mpz_srcptr above, mpz_srcptr below) {
    mpz_mul(value, value, above);
    mpz_mul_2exp(value, value, 1);
    mpz_fdiv_q(value, value, below);
    mpz_add_ui(value, value, 1);
    mpz_fdiv_q_2exp(value, value, 1);
}

static void find_largest_size(mpz_ptr largest, shrinker *self) {
    mpz_set_ui(largest, 0);
    for (size_t j = 0; j < self->best.jobs; j++) {
        shrinker_load_job(self, j);
        if (mpz_cmp(self->size, largest) > 0)
            mpz_set(largest, self->size);
    }
}

/* Tries the grid on which the largest size is `ticks`. */
static bool try_grid(shrinker *self, mpz_srcptr ticks, mpz_srcptr largest) {
    for (size_t j = 0; j < self->best.jobs; j++) {
        shrinker_load_job(self, j);
        rescale(self->release, ticks, largest);
        rescale(self->size, ticks, largest);
        rescale(self->prediction, ticks, largest);
        if (mpz_sgn(self->size) == 0)
            mpz_set_ui(self->size, 1);
        shrinker_append_job(self);
    }
    return shrinker_end_trial(self);
}

/* Every grid is tried while the ticks and the jobs are few. After that, each is finer by a half. */
static void next_grid(mpz_ptr ticks, size_t jobs) {
    enum { FEW = 256 };
    if (mpz_cmp_ui(ticks, FEW) >= 0 || jobs >= FEW) {
        mpz_mul_ui(ticks, ticks, 3);
        mpz_fdiv_q_2exp(ticks, ticks, 1);
    }
    mpz_add_ui(ticks, ticks, 1);
}

bool shrink_by_rounding(shrinker *self) {
    SCOPED(mpz_t, largest, ticks);
    find_largest_size(largest, self);
    mpz_set_ui(ticks, 1);
    while (mpz_cmp(ticks, largest) < 0 && self->work_left > 0) {
        if (try_grid(self, ticks, largest))
            return true;
        next_grid(ticks, self->best.jobs);
    }
    return false;
}

/* Lowering numbers. */

/* Which numbers go down together, given one job. */
typedef enum {
    LATER_RELEASES, /* its release, and all after it */
    EQUAL_SIZES,    /* its size, and all that equal it */
    SIZE_AND_LATER_RELEASES,
    SIZE,
    RELEASE,
    PREDICTION,
    LOWERINGS
} lowering;

/* The most that the lowering can take away at `job`. */
static void find_room(mpz_ptr room, shrinker *self, lowering lowering, size_t job) {
    shrinker_load_job(self, job);
    if (lowering == LATER_RELEASES || lowering == RELEASE) {
        mpz_set_ui(room, 0);
        if (job > 0)
            instance_release_ticks(room, &self->best, job - 1);
        mpz_sub(room, self->release, room);
    } else if (lowering != PREDICTION) {
        mpz_sub_ui(room, self->size, 1);
    } else if (self->claim->has_error) {
        predict_least(room, self->size, self->claim);
        mpz_sub(room, self->prediction, room);
    } else {
        mpz_sub_ui(room, self->prediction, 1);
    }
}

static bool lowers_release(lowering lowering, size_t job, size_t other) {
    switch (lowering) {
    case LATER_RELEASES:
        return other >= job;
    case SIZE_AND_LATER_RELEASES:
        return other > job;
    case RELEASE:
        return other == job;
    default:
        return false;
    }
}

static bool lowers_size(lowering lowering, bool same_job, bool same_size) {
    if (lowering == EQUAL_SIZES)
        return same_size;
    return same_job && (lowering == SIZE || lowering == SIZE_AND_LATER_RELEASES);
}

static bool try_lowering(shrinker *self, lowering lowering, size_t job, mpz_srcptr amount) {
    SCOPED(mpz_t, size);
    instance_size_ticks(size, &self->best, job);
    for (size_t j = 0; j < self->best.jobs; j++) {
        shrinker_load_job(self, j);
        if (lowers_release(lowering, job, j))
            mpz_sub(self->release, self->release, amount);
        if (lowers_size(lowering, j == job, mpz_cmp(self->size, size) == 0))
            mpz_sub(self->size, self->size, amount);
        if (lowering == PREDICTION && j == job)
            mpz_sub(self->prediction, self->prediction, amount);
        shrinker_append_job(self);
    }
    return shrinker_end_trial(self);
}

/* Tries to take away all that there is room for, then half of that, and so on. */
static bool lower(shrinker *self, lowering lowering, size_t job) {
    bool lowered = false;
    SCOPED(mpz_t, amount, room);
    find_room(amount, self, lowering, job);
    while (mpz_sgn(amount) != 0 && self->work_left > 0) {
        if (try_lowering(self, lowering, job, amount))
            lowered = true;
        mpz_fdiv_q_2exp(amount, amount, 1);
        find_room(room, self, lowering, job);
        if (mpz_cmp(amount, room) > 0)
            mpz_set(amount, room);
    }
    return lowered;
}

static bool lower_numbers(shrinker *self) {
    bool lowered = false;
    if (policy_is_shiftable(&self->claim->policy))
        lowered = lower(self, LATER_RELEASES, 0);
    if (shrink_by_rounding(self))
        return true;
    lowering end = self->best.predicted ? LOWERINGS : PREDICTION;
    for (lowering lowering = 0; lowering < end; lowering++)
        for (size_t j = 0; j < self->best.jobs && self->work_left > 0; j++)
            if (lower(self, lowering, j))
                lowered = true;
    return lowered;
}

void shrink_greedily(shrinker *self) {
    while (self->work_left > 0) {
        if (drop_jobs(self))
            continue;
        if (!lower_numbers(self))
            return;
    }
}
