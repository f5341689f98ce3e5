/* The steps of an audit, from the induction's own terms to those of a result. */
#include "report/results/audit.h"

#include <string.h>

static rational *amount_of(const history *history, mpz_srcptr ticks) {
    SCOPED(mpq_t, value);
    history_from_ticks(value, history, ticks);
    return rational_new(value);
}

static int compare_rows(const void *a, const void *b) {
    return *(const uint64_t *)a < *(const uint64_t *)b ? -1 : 1;
}

static count_list rows_of(const history *history, const size_t *jobs, size_t count) {
    count_list rows = {0};
    for (size_t i = 0; i < count; i++)
        count_list_add(&rows, history->jobs[jobs[i]].row);
    if (rows.items)
        qsort(rows.items, rows.count, sizeof *rows.items, compare_rows);
    return rows;
}

static reported_queue queue_of(const history *history, const queue *queue) {
    return (reported_queue){
        .active = queue->count,
        .delta = queue->delta,
        .b = rows_of(history, queue->jobs, queue->b),
        .vol_b = amount_of(history, queue->vol_b),
        .vol_opt = amount_of(history, queue->vol_opt)};
}

/* F only grows, and what freezes as the step ends belongs to the next. */
static count_list frozen_rows(const induction *induction) {
    const queue *to = &induction->step.to;
    owned size_t *frozen = memory_new(to->count + 1, sizeof *frozen);
    size_t count = 0;
    for (size_t i = 0; i < to->count; i++)
        if (is_frozen(induction, to->jobs[i], point_at(point_instant(to->at), LEFT_LIMIT)))
            frozen[count++] = to->jobs[i];
    return rows_of(&induction->history, frozen, count);
}

static void describe_step(reported_step *self, const induction *induction) {
    const history *history = &induction->history;
    const step *step = &induction->step;
    SCOPED(mpq_t, from, to);
    history_time(from, history, step->from.at);
    history_time(to, history, step->to.at);
    self->span = (step_span){rational_new(from), rational_new(to), step->kind};
    self->frozen = frozen_rows(induction);
    self->at_from = queue_of(history, &step->from);
    self->at_to = queue_of(history, &step->to);
    self->fast_forwards = step_is_fast_forward(step);
    if (!self->fast_forwards)
        return;
    self->leader = history->jobs[step->leader].row;
    self->gamma = amount_of(history, step->gamma);
    self->s1 = rows_of(history, step->s, step->s1);
    self->s2 = rows_of(history, step->s + step->s1, step->s2);
}

void audit_steps_add(void *context, const induction *induction, const lemma_findings *findings) {
    audit_steps *self = context;
    if (induction->step.kind == CASE_TARGET) {
        self->at_target = NEW(reported_target);
        self->at_target->queue = queue_of(&induction->history, &induction->step.to);
        memcpy(self->at_target->lemmas, findings->results, sizeof self->at_target->lemmas);
        return;
    }
    reported_step *step = list_push(&self->steps);
    describe_step(step, induction);
    memcpy(step->lemmas, findings->results, sizeof step->lemmas);
}
