/* Cuts a busy period out of an instance, and serves it in the plainest way. */
#include "opt/period.h"
#include "base/memory.h"

#include <stdlib.h>

mpz_ptr tick_array_new(size_t count) {
    mpz_ptr ticks = memory_new(count, sizeof *ticks);
    for (size_t i = 0; i < count; i++)
        mpz_init(ticks + i);
    return ticks;
}

void tick_array_free(mpz_ptr ticks, size_t count) {
    for (size_t i = 0; i < count; i++)
        mpz_clear(ticks + i);
    free(ticks);
}

void period_init(period *self, const instance *instance, size_t first) {
    size_t jobs = instance_period_end(instance, first) - first;
    *self = (period){.first = first, .jobs = jobs};
    self->release = tick_array_new(jobs);
    self->size = tick_array_new(jobs);
    self->remaining = tick_array_new(jobs);
    self->completion = tick_array_new(jobs);
    self->heap = memory_new(jobs, sizeof *self->heap);
    /* Each interval ends at a completion, or at a release other than the first. */
    self->cut = tick_array_new(2 * jobs);
    self->served = memory_new(2 * jobs, sizeof *self->served);
    mpz_inits(self->start, self->length, NULL);
    instance_release_ticks(self->start, instance, first);
    for (size_t j = 0; j < jobs; j++) {
        instance_release_ticks(self->release + j, instance, first + j);
        mpz_sub(self->release + j, self->release + j, self->start);
        assert(j == 0 || mpz_cmp(self->release + j - 1, self->release + j) <= 0);
        instance_size_ticks(self->size + j, instance, first + j);
        mpz_add(self->length, self->length, self->size + j);
    }
}

void period_clear(period *period) {
    mpz_clears(period->start, period->length, NULL);
    tick_array_free(period->release, period->jobs);
    tick_array_free(period->size, period->jobs);
    tick_array_free(period->remaining, period->jobs);
    tick_array_free(period->completion, period->jobs);
    tick_array_free(period->cut, 2 * period->jobs);
    free(period->heap);
    free(period->served);
}

static bool goes_above(const job_heap *heap, uint32_t a, uint32_t b) {
    int order = mpz_cmp(heap->key + a, heap->key + b);
    bool is_less = order != 0 ? order < 0 : a < b;
    return heap->order == LEAST_ON_TOP ? is_less : !is_less;
}

void job_heap_push(job_heap *heap, uint32_t job) {
    size_t at = heap->count++;
    while (at > 0 && goes_above(heap, job, heap->jobs[(at - 1) / 2])) {
        heap->jobs[at] = heap->jobs[(at - 1) / 2];
        at = (at - 1) / 2;
    }
    heap->jobs[at] = job;
}

uint32_t job_heap_pop(job_heap *heap) {
    assert(heap->count > 0);
    heap->count--;
    uint32_t top = heap->jobs[0];
    uint32_t last = heap->jobs[heap->count];
    size_t at = 0;
    while (2 * at + 1 < heap->count) {
        size_t child = 2 * at + 1;
        if (child + 1 < heap->count && goes_above(heap, heap->jobs[child + 1], heap->jobs[child]))
            child++;
        if (!goes_above(heap, heap->jobs[child], last))
            break;
        heap->jobs[at] = heap->jobs[child];
        at = child;
    }
    heap->jobs[at] = last;
    return top;
}

void period_serve(period *period, mpz_srcptr key) {
    assert(key == period->size || key == period->remaining);
    job_heap active = {.jobs = period->heap, .key = key, .order = LEAST_ON_TOP};
    uint32_t next = 0;
    period->intervals = 0;
    do {
        mpz_srcptr now = period->cut + period->intervals;
        mpz_ptr until = period->cut + period->intervals + 1;
        while (next < period->jobs && mpz_cmp(period->release + next, now) <= 0) {
            mpz_set(period->remaining + next, period->size + next);
            job_heap_push(&active, next);
            next++;
        }
        assert(active.count > 0); /* A busy period has no idle time. */
        uint32_t job = active.jobs[0];
        period->served[period->intervals++] = job;
        mpz_add(until, now, period->remaining + job);
        if (next < period->jobs && mpz_cmp(period->release + next, until) < 0) {
            mpz_sub(period->remaining + job, until, period->release + next);
            mpz_set(until, period->release + next);
        } else {
            job_heap_pop(&active);
        }
    } while (active.count > 0);
}
