/* Goes through the busy periods and their targets, and keeps the first lemma that fails. */
#include "verify/audit/audit.h"
#include "base/memory.h"

/* Consecutive targets share most of their steps, so the steps of the last target stay on a stack. */
typedef struct {
    size_t end;        /* the instant at which it ends */
    audit_tally tally; /* of this step and all below it */
} checked_step;

typedef struct {
    const instance *instance;
    audit_tally *tally;
    failed_lemma *first;
    verdict verdict;
    step_visitor *visit;
    void *context;
    monitor *monitor;
    size_t first_job; /* of the busy period at hand */
    induction induction;
    lemma_findings findings;
    checked_step *stack; /* an empty step at the start of the period is its bottom */
    size_t top, capacity;
} auditor;

void failed_lemma_init(failed_lemma *self) {
    *self = (failed_lemma){.lemma = LEMMA_COUNT};
    instance_init(&self->instance);
    mpq_inits(self->target, self->from, self->to, self->left, self->right, NULL);
}

void failed_lemma_clear(failed_lemma *failed) {
    instance_clear(&failed->instance);
    mpq_clears(failed->target, failed->from, failed->to, failed->left, failed->right, NULL);
}

static int compare_rows(const void *left, const void *right, void *jobs) {
    const history_job *all = jobs;
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return all[a].row < all[b].row ? -1 : 1;
}

/* The rows keep their order, since it breaks the ties in B. */
static void keep_jobs(instance *kept, const auditor *self) {
    const history *history = &self->induction.history;
    size_t jobs = history_arrived(history, self->induction.target);
    instance_slice(kept, self->instance, self->first_job, self->first_job + jobs);
    owned uint32_t *by_row = memory_new(jobs, sizeof *by_row);
    for (uint32_t j = 0; j < jobs; j++)
        by_row[j] = j;
    qsort_r(by_row, jobs, sizeof *by_row, compare_rows, history->jobs);
    kept->row = memory_new(jobs, sizeof *kept->row);
    for (uint32_t row = 0; row < jobs; row++)
        kept->row[by_row[row]] = row;
}

static void keep_failure(failed_lemma *failed, const auditor *self) {
    const history *history = &self->induction.history;
    const step *step = &self->induction.step;
    const lemma_findings *found = &self->findings;
    failed->lemma = found->failed;
    keep_jobs(&failed->instance, self);
    history_time(failed->target, history, self->induction.target);
    failed->kind = step->kind;
    history_time(failed->from, history, step->from.at);
    history_time(failed->to, history, step->to.at);
    failed->row = found->job == NO_JOB ? NO_JOB : instance_row(&failed->instance, found->job);
    failed->has_sides = found->sides != SIDES_NONE;
    if (found->sides == SIDES_TICKS) {
        history_from_ticks(failed->left, history, found->left);
        history_from_ticks(failed->right, history, found->right);
    } else {
        mpq_set_z(failed->left, found->left);
        mpq_set_z(failed->right, found->right);
    }
}

static void check_step(auditor *self, audit_tally *tally) {
    induction_build(&self->induction);
    lemmas_check(&self->findings, &self->induction);
    audit_tally_count(tally, self->findings.results);
    if (self->visit != NULL)
        self->visit(self->context, &self->induction, &self->findings);
    if (self->findings.failed == LEMMA_COUNT)
        return;
    if (self->first != NULL && self->verdict == VERDICT_HOLDS)
        keep_failure(self->first, self);
    self->verdict = VERDICT_VIOLATED;
}

static void push_next_step(auditor *self) {
    checked_step next = self->stack[self->top];
    induction_cut(&self->induction, next.end);
    next.end = point_instant(self->induction.step.to.at);
    check_step(self, &next.tally);
    self->top++;
    self->stack = memory_reserve(self->stack, &self->capacity, self->top + 1, sizeof *self->stack);
    self->stack[self->top] = next;
}

/* Checks the steps from the top of the stack up to the instant. False if it was stopped. */
static bool check_steps_until(auditor *self, size_t instant) {
    progress stage = {.total = (double)instant, .unit = "events", .detail = "towards one target"};
    while (self->stack[self->top].end < instant) {
        if (!monitor_advance(self->monitor, &stage, (double)self->stack[self->top].end))
            return false;
        push_next_step(self);
    }
    return true;
}

static void check_target(auditor *self, size_t instant) {
    induction *induction = &self->induction;
    size_t first_change = induction_set_target(induction, instant);
    while (self->top > 0 && self->stack[self->top].end >= first_change)
        self->top--;
    /* At eps = 1 no job is ever unknown, and the paper's steps are not defined. */
    bool has_steps = mpq_cmp_ui(induction->claim->policy.eps, 1, 1) < 0;
    if (has_steps && !check_steps_until(self, instant))
        return;
    audit_tally_add(self->tally, &self->stack[self->top].tally);
    induction->step.kind = CASE_TARGET;
    induction->step.from.at = induction->target;
    induction->step.to.at = induction->target;
    check_step(self, self->tally);
}

static void auditor_init(auditor *self, audit_tally *tally, failed_lemma *first, const instance *instance,
                         monitor *monitor) {
    *self = (auditor){.instance = instance,
                      .tally = tally,
                      .first = first,
                      .monitor = monitor,
                      .stack = memory_new(1, sizeof *self->stack),
                      .capacity = 1};
    lemma_findings_init(&self->findings);
    if (first != NULL)
        first->lemma = LEMMA_COUNT;
}

static verdict auditor_finish(auditor *self) {
    lemma_findings_clear(&self->findings);
    free(self->stack);
    return monitor_stopped(self->monitor) ? VERDICT_INTERRUPTED : self->verdict;
}

/* When the busy period of these jobs is over. */
static void find_period_end(mpq_ptr time, const instance *instance, size_t first, size_t end) {
    SCOPED(mpz_t, ticks, size);
    instance_release_ticks(ticks, instance, first);
    for (size_t job = first; job < end; job++) {
        instance_size_ticks(size, instance, job);
        mpz_add(ticks, ticks, size);
    }
    time_from_ticks(time, ticks, instance->scale);
}

/* The targets after a period are its end and the middle of the gap. There are none if the next period starts
 * at once. */
static uint64_t count_idle_targets(const instance *instance, size_t first, size_t end) {
    if (end == instance->jobs)
        return 1;
    SCOPED(mpq_t, period_end, next_release);
    find_period_end(period_end, instance, first, end);
    instance_release(next_release, instance, end);
    return mpq_equal(period_end, next_release) ? 0 : 2;
}

static void tell_progress(const auditor *self, size_t instant) {
    size_t arrived = history_arrived(&self->induction.history, point_at(instant, LEFT_LIMIT));
    progress progress = {
        .done = (double)(self->first_job + arrived), .total = (double)self->instance->jobs, .unit = "jobs"};
    monitor_tell(self->monitor, &progress);
}

/* Takes each instant but the period's end as the target, unless it is stopped. */
static void check_period(auditor *self) {
    self->top = 0;
    for (size_t instant = 0; instant + 1 < self->induction.history.instants; instant++) {
        if (self->monitor != NULL)
            tell_progress(self, instant);
        if (monitor_stopped(self->monitor))
            return;
        check_target(self, instant);
        self->tally->targets++;
    }
}

verdict audit_instance(audit_tally *tally, failed_lemma *first, const claim *claim, const instance *instance,
                       monitor *monitor) {
    auditor self;
    auditor_init(&self, tally, first, instance, monitor);
    while (self.first_job < instance->jobs) {
        size_t end = instance_period_end(instance, self.first_job);
        induction_init(&self.induction, claim, instance, self.first_job, end, NULL, monitor);
        check_period(&self);
        induction_clear(&self.induction);
        if (monitor_stopped(monitor))
            break;
        tally->targets += count_idle_targets(instance, self.first_job, end);
        self.first_job = end;
    }
    return auditor_finish(&self);
}

/* Finds the jobs of the target's busy period that have arrived by then. False if the machine is idle. */
static bool find_period(size_t *first, size_t *end, const instance *instance, mpq_srcptr target) {
    SCOPED(mpq_t, release, period_end);
    size_t arrived = 0;
    size_t next_period = 0;
    for (; arrived < instance->jobs; arrived++) {
        instance_release(release, instance, arrived);
        if (mpq_cmp(release, target) > 0)
            break;
        if (arrived == next_period) {
            *first = arrived;
            next_period = instance_period_end(instance, arrived);
        }
    }
    if (arrived == 0)
        return false;
    *end = arrived;
    find_period_end(period_end, instance, *first, *end);
    return mpq_cmp(target, period_end) < 0;
}

verdict audit_target(audit_tally *tally, failed_lemma *first, const claim *claim, const instance *instance,
                     mpq_srcptr target, step_visitor *visit, void *context, monitor *monitor) {
    auditor self;
    auditor_init(&self, tally, first, instance, monitor);
    self.visit = visit;
    self.context = context;
    tally->targets++;
    size_t end;
    if (find_period(&self.first_job, &end, instance, target)) {
        induction_init(&self.induction, claim, instance, self.first_job, end, target, monitor);
        if (!monitor_stopped(monitor))
            check_target(&self, history_instant(&self.induction.history, target));
        induction_clear(&self.induction);
    }
    return auditor_finish(&self);
}
