/* Cuts the time before t into the steps of section 3.3, and builds the sets of section 3.1 for each. */
#include "verify/audit/induction.h"
#include "base/memory.h"

#define NEVER SIZE_MAX

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

const char *step_case_name(step_case kind) {
    static const char *const names[] = {
        [CASE_1] = "1", [CASE_2] = "2", [CASE_2A] = "2a", [CASE_2B] = "2b", [CASE_TARGET] = NULL};
    return names[kind];
}

static void queue_init(queue *self, size_t most_jobs) {
    self->jobs = memory_new(most_jobs, sizeof *self->jobs);
    mpz_inits(self->vol_b, self->vol_opt, NULL);
}

static void queue_clear(queue *queue) {
    free(queue->jobs);
    mpz_clears(queue->vol_b, queue->vol_opt, NULL);
}

void induction_init(induction *self, const claim *claim, const instance *instance, size_t first, size_t end,
                    mpq_srcptr target, monitor *monitor) {
    size_t jobs = end - first;
    *self = (induction){.claim = claim,
                        .unfrozen_until = memory_new(jobs, sizeof *self->unfrozen_until),
                        .opt = memory_new(jobs, sizeof *self->opt),
                        .allowed = memory_new(jobs + 1, sizeof *self->allowed),
                        .step.s = memory_new(jobs, sizeof *self->step.s),
                        .in_b = memory_new(jobs, sizeof *self->in_b),
                        .remaining = memory_new(jobs, sizeof(mpz_srcptr))};
    queue_init(&self->step.from, jobs);
    queue_init(&self->step.to, jobs);
    mpz_inits(self->step.gamma, self->step.vol_s1, self->step.vol_s2, self->scratch, NULL);
    history_init(&self->history, &claim->policy, instance, first, end, target, monitor);
    for (size_t j = 0; j < jobs; j++)
        self->unfrozen_until[j] = self->history.jobs[j].known;
    for (uint32_t delta = 0; delta <= jobs; delta++)
        self->allowed[delta] = claim_allowed_jobs(claim, delta);
}

void induction_clear(induction *induction) {
    step *step = &induction->step;
    queue_clear(&step->from);
    queue_clear(&step->to);
    mpz_clears(step->gamma, step->vol_s1, step->vol_s2, induction->scratch, NULL);
    free(step->s);
    free(induction->unfrozen_until);
    free(induction->opt);
    free(induction->allowed);
    free(induction->in_b);
    free(induction->remaining);
    history_clear(&induction->history);
}

/* Definition 3.3 (Frozen jobs). A job that is still unknown at t freezes where it was last served. If it is
 * touched at t, that is at the next instant, and so past t. */
static point freezes_or_is_known(const induction *self, size_t job) {
    if (self->history.jobs[job].known <= self->target)
        return self->history.jobs[job].known;
    const volume_mark *last = history_mark(&self->history, ALG, job, point_instant(self->target) + 1);
    return point_at(last->instant, BEFORE_ARRIVALS);
}

/* Finds OPT(t) for a new t. Returns the earliest arrival of a job that has left it, or NEVER. */
static point update_opt(induction *self) {
    point changed = NEVER;
    for (size_t i = 0; i < self->opt_count; i++) {
        const history_job *job = &self->history.jobs[self->opt[i]];
        if (job->tracks[OPT].completes <= self->target)
            changed = least(changed, job->arrives);
    }
    self->opt_count = history_active(self->opt, &self->history, OPT, self->target);
    return changed;
}

/* Finds where ALG's jobs freeze for a new t. Returns the earliest point where one no longer does, or NEVER.
 */
static point update_frozen(induction *self) {
    point changed = NEVER;
    size_t *active = self->step.to.jobs;
    size_t count = history_active(active, &self->history, ALG, self->target);
    for (size_t i = 0; i < count; i++) {
        size_t job = active[i];
        point until = freezes_or_is_known(self, job);
        if (until != self->unfrozen_until[job])
            changed = least(changed, self->unfrozen_until[job]);
        self->unfrozen_until[job] = until;
    }
    return changed;
}

size_t induction_set_target(induction *induction, size_t instant) {
    assert(instant < induction->history.instants);
    point changed = induction->target;
    induction->target = point_at(instant, AFTER_ARRIVALS);
    changed = least(changed, update_opt(induction));
    changed = least(changed, update_frozen(induction));
    return point_instant(changed);
}

/* Case 1 lasts until a job arrives that is not frozen. */
static point end_of_suffix_carving(const induction *self) {
    const history *history = &self->history;
    for (size_t job = history_arrived(history, self->step.from.at); job < history->count; job++) {
        point arrives = history->jobs[job].arrives;
        if (arrives >= self->target)
            break;
        if (is_unfrozen(self, job, arrives))
            return arrives;
    }
    return self->target;
}

/* What becomes of U \ F, the unfrozen unknown jobs, from some start on. */
typedef struct {
    point empties;      /* where it first has no job */
    point first_freeze; /* where a job first freezes, or NEVER */
} unfrozen_future;

static void include_job(unfrozen_future *future, const induction *self, size_t job, point start) {
    point until = self->unfrozen_until[job];
    if (until > future->empties)
        future->empties = until;
    bool freezes = until > start && until < self->history.jobs[job].known;
    if (freezes)
        future->first_freeze = least(future->first_freeze, until);
}

/* It looks only as far as the first of the two points, or t. */
static unfrozen_future follow_unfrozen(induction *self, point start) {
    const history *history = &self->history;
    unfrozen_future future = {.empties = start, .first_freeze = NEVER};
    size_t *active = self->step.from.jobs;
    size_t count = history_active(active, history, ALG, start);
    for (size_t i = 0; i < count; i++)
        include_job(&future, self, active[i], start);
    for (size_t job = history_arrived(history, start); job < history->count; job++) {
        point arrives = history->jobs[job].arrives;
        if (arrives > future.empties || arrives > future.first_freeze || arrives > self->target)
            break;
        include_job(&future, self, job, start);
    }
    return future;
}

/* The case distinction of section 3.3, in the proof of Lemma 3.2. */
void induction_cut(induction *induction, size_t instant) {
    assert(instant <= point_instant(induction->target));
    step *step = &induction->step;
    step->from.at = point_at(instant, BEFORE_ARRIVALS);
    point start = point_at(instant, AFTER_ARRIVALS);
    unfrozen_future future = follow_unfrozen(induction, start);
    point end = least(future.empties, future.first_freeze);
    if (future.empties == start) {
        step->kind = CASE_1;
        step->to.at = point_at(point_instant(end_of_suffix_carving(induction)), BEFORE_ARRIVALS);
    } else if (end > induction->target) {
        step->kind = CASE_2;
        step->to.at = induction->target;
    } else {
        step->kind = end == future.first_freeze ? CASE_2A : CASE_2B;
        step->to.at = point_at(point_instant(end), LEFT_LIMIT);
    }
}

static bool has_earlier_row(const induction *self, size_t job, size_t other) {
    return self->history.jobs[job].row < self->history.jobs[other].row;
}

static int larger_first(const void *left, const void *right, void *context) {
    const induction *self = context;
    size_t a = *(const size_t *)left;
    size_t b = *(const size_t *)right;
    int order = mpz_cmp(self->remaining[b], self->remaining[a]);
    if (order != 0)
        return order;
    return has_earlier_row(self, a, b) ? -1 : 1;
}

/* OPT(t, t') is the jobs of OPT(t) that have arrived by t'. This finds their number and their volume. */
static void measure_opt(const induction *self, queue *queue) {
    mpz_set_ui(queue->vol_opt, 0);
    for (queue->delta = 0; queue->delta < self->opt_count; queue->delta++) {
        size_t job = self->opt[self->opt_count - 1 - queue->delta];
        if (self->history.jobs[job].arrives > queue->at)
            break;
        mpz_add(queue->vol_opt, queue->vol_opt, history_remaining(&self->history, OPT, job, queue->at));
    }
}

static void sum_remaining(mpz_ptr volume, const induction *self, const size_t *jobs, size_t count) {
    mpz_set_ui(volume, 0);
    for (size_t i = 0; i < count; i++)
        mpz_add(volume, volume, self->remaining[jobs[i]]);
}

/* Builds both sides of Lemma 3.2, and leaves the volumes of the queue's jobs in `remaining`. */
static void fill_queue(induction *self, queue *queue) {
    measure_opt(self, queue);
    queue->count = history_active(queue->jobs, &self->history, ALG, queue->at);
    for (size_t i = 0; i < queue->count; i++) {
        size_t job = queue->jobs[i];
        self->remaining[job] = history_remaining(&self->history, ALG, job, queue->at);
    }
    qsort_r(queue->jobs, queue->count, sizeof *queue->jobs, larger_first, self);
    queue->b = least(queue->count, self->allowed[queue->delta]);
    sum_remaining(queue->vol_b, self, queue->jobs, queue->b);
}

static bool leads(const induction *self, size_t job, mpz_srcptr elapsed) {
    const step *step = &self->step;
    if (step->leader == NO_JOB)
        return true;
    int order = mpz_cmp(elapsed, step->gamma);
    return order > 0 || (order == 0 && has_earlier_row(self, job, step->leader));
}

/* Definition 3.4 (Leader): the job of U \ F with the greatest elapsed time, here at t1. */
static void find_leader(induction *self) {
    step *step = &self->step;
    mpz_ptr elapsed = self->scratch;
    step->leader = NO_JOB;
    mpz_set_ui(step->gamma, 0);
    for (size_t i = 0; i < step->to.count; i++) {
        size_t job = step->to.jobs[i];
        if (!is_unfrozen(self, job, step->to.at))
            continue;
        history_elapsed(elapsed, &self->history, job, step->to.at);
        if (leads(self, job, elapsed)) {
            step->leader = job;
            mpz_swap(step->gamma, elapsed);
        }
    }
}

/* This is for a job that ALG holds at t1. */
static bool is_in_o_plus(const induction *self, size_t job) {
    return job >= self->step.first_new && self->history.jobs[job].tracks[OPT].completes > self->target;
}

static void set_in_b(induction *self, bool value) {
    const queue *from = &self->step.from;
    for (size_t i = 0; i < from->b; i++)
        self->in_b[from->jobs[i]] = value;
}

/* S1 is what ALG still holds at t1 of B(t0) and of O+. ALG's other jobs follow it in `s`, smallest first. */
static void build_s1(induction *self) {
    step *step = &self->step;
    size_t first_other = step->to.count;
    step->s1 = 0;
    step->o_kept = 0;
    set_in_b(self, true);
    for (size_t i = 0; i < step->to.count; i++) {
        size_t job = step->to.jobs[i];
        bool in_o_plus = is_in_o_plus(self, job);
        if (in_o_plus)
            step->o_kept++;
        if (in_o_plus || self->in_b[job])
            step->s[step->s1++] = job;
        else
            step->s[--first_other] = job;
    }
    set_in_b(self, false);
    sum_remaining(step->vol_s1, self, step->s, step->s1);
}

/* What S1 does not have of O+ and of B(t0), ALG has completed. */
static void count_completed(step *step) {
    assert(step->to.delta >= step->from.delta + step->o_kept);
    size_t o_plus = step->to.delta - step->from.delta;
    size_t b_kept = step->s1 - step->o_kept;
    step->o_done = o_plus - step->o_kept;
    step->d = step->from.b - b_kept;
}

/* |S2| = k |O+ done| + |D| + (k - 1) |O+ kept|, with the claim's bound for k, and rounded down. */
static size_t wanted_size_of_s2(induction *self) {
    const step *step = &self->step;
    mpz_ptr wanted = self->scratch;
    mpz_mul_ui(wanted, mpq_numref(self->claim->bound), step->o_kept + step->o_done);
    mpz_fdiv_q(wanted, wanted, mpq_denref(self->claim->bound));
    mpz_add_ui(wanted, wanted, step->d);
    mpz_sub_ui(wanted, wanted, step->o_kept);
    if (mpz_sgn(wanted) < 0)
        return 0;
    return mpz_fits_ulong_p(wanted) ? mpz_get_ui(wanted) : SIZE_MAX;
}

/* The paper lets S2 be any jobs outside S1, so it gets the smallest. If there are too few, it gets all. */
static void build_s2(induction *self) {
    step *step = &self->step;
    step->s2 = least(wanted_size_of_s2(self), step->to.count - step->s1);
    sum_remaining(step->vol_s2, self, step->s + step->s1, step->s2);
}

void induction_build(induction *induction) {
    step *step = &induction->step;
    if (step->kind != CASE_TARGET)
        fill_queue(induction, &step->from);
    fill_queue(induction, &step->to);
    if (!step_is_fast_forward(step))
        return;
    step->first_new = history_arrived(&induction->history, step->from.at);
    step->end_new = history_arrived(&induction->history, step->to.at);
    find_leader(induction);
    build_s1(induction);
    count_completed(step);
    build_s2(induction);
}
