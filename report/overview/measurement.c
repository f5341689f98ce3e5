/* Sorts measurements, splits them into spans, and picks out the worst. */
#include "report/overview/measurement.h"

#include <string.h>

bool measurement_has_job_count(const measurement *self) {
    if (self->origin == FROM_TIGHT || self->origin == FROM_FUZZ_CELL)
        return false;
    return self->worst[FLOW].ratio && self->jobs >= 1;
}

void span_list_init(span_list *self) { *self = (span_list){0}; }

void span_list_clear(span_list *self) {
    free(self->items);
    span_list_init(self);
}

/* For pointers into one array, so that equal measurements can keep their order. */
static int compare_measurements(const void *left, const void *right) {
    const measurement *a = *(const measurement *const *)left;
    const measurement *b = *(const measurement *const *)right;
    int by_eps = rational_compare(b->tested->eps, a->tested->eps);
    if (by_eps != 0)
        return by_eps;
    int by_family = strcmp(a->family, b->family);
    if (by_family != 0)
        return by_family;
    if (a->jobs != b->jobs)
        return a->jobs < b->jobs ? -1 : 1;
    if (a != b)
        return a < b ? -1 : 1;
    return 0;
}

void measurements_sort(measurement *items, size_t count) {
    if (count == 0)
        return;
    owned measurement *unsorted = memory_new(count, sizeof(measurement));
    owned const measurement **order = memory_new(count, sizeof(const measurement *));
    for (size_t i = 0; i < count; i++) {
        unsorted[i] = items[i];
        order[i] = &unsorted[i];
    }
    qsort(order, count, sizeof(const measurement *), compare_measurements);
    for (size_t i = 0; i < count; i++)
        items[i] = *order[i];
}

static bool same_eps(const measurement *a, const measurement *b) {
    return rational_compare(a->tested->eps, b->tested->eps) == 0;
}

static bool same_family(const measurement *a, const measurement *b) {
    return strcmp(a->family, b->family) == 0;
}

static bool same_cell(const measurement *a, const measurement *b) {
    return same_family(a, b) && a->jobs == b->jobs;
}

static void split(span_list *parts, const measurement_span *span,
                  bool (*belong_together)(const measurement *, const measurement *)) {
    measurement_span *part = NULL;
    EACH (each, span) {
        if (!part || !belong_together(part->items, each)) {
            part = list_push(parts);
            part->items = each;
        }
        part->count++;
    }
}

void span_split_by_eps(span_list *parts, const measurement_span *span) { split(parts, span, same_eps); }

void span_split_by_family(span_list *parts, const measurement_span *span) { split(parts, span, same_family); }

void span_split_by_cell(span_list *parts, const measurement_span *span) { split(parts, span, same_cell); }

double span_instances(const measurement_span *span) {
    double instances = 0;
    EACH (each, span)
        instances += each->instances;
    return instances;
}

bool span_has_bound(const measurement_span *span, measure measure) {
    EACH (each, span)
        if (each->tested->bound[measure])
            return true;
    return false;
}

static bool is_among(const measurement *self, selection among) {
    switch (among) {
    case AMONG_SEARCHES:
        return self->origin != FROM_PROOF && self->origin != FROM_TIGHT;
    case AMONG_TIGHT:
        return self->origin == FROM_TIGHT;
    default:
        return true;
    }
}

static int compare_ratios(const measurement *a, const measurement *b, measure measure) {
    return rational_compare(a->worst[measure].ratio, b->worst[measure].ratio);
}

static bool is_worse(const measurement *a, const measurement *b, measure measure) {
    int order = compare_ratios(a, b, measure);
    if (order != 0)
        return order > 0;
    return a->jobs < b->jobs;
}

const measurement *span_worst(const measurement_span *span, measure measure, selection among) {
    const measurement *worst = NULL;
    EACH (each, span) {
        if (!each->worst[measure].ratio || !is_among(each, among))
            continue;
        if (!worst || is_worse(each, worst, measure))
            worst = each;
    }
    return worst;
}

const measurement *span_largest_proof(const measurement_span *span) {
    const measurement *largest = NULL;
    EACH (each, span) {
        if (!each->proved || !each->worst[FLOW].ratio)
            continue;
        if (!largest || each->jobs > largest->jobs)
            largest = each;
    }
    return largest;
}

static bool is_smaller_or_else_worse(const measurement *a, const measurement *b) {
    if (a->jobs != b->jobs)
        return a->jobs < b->jobs;
    return compare_ratios(a, b, FLOW) > 0;
}

const measurement *span_worst_above(const measurement_span *span, double jobs, bool proved) {
    const measurement *next = NULL;
    EACH (each, span) {
        if (!measurement_has_job_count(each) || each->jobs <= jobs || each->proved != proved)
            continue;
        if (!next || is_smaller_or_else_worse(each, next))
            next = each;
    }
    return next;
}

double span_most_jobs(const measurement_span *span) {
    double most = 0;
    EACH (each, span)
        if (measurement_has_job_count(each) && each->jobs > most)
            most = each->jobs;
    return most;
}

static void distance_from_half(mpq_ptr distance, const rational *eps) {
    mpq_set_ui(distance, 1, 2);
    mpq_sub(distance, distance, eps->value);
    mpq_abs(distance, distance);
}

const rational *span_central_eps(const measurement_span *span, bool of_sweeps_only) {
    const rational *central = NULL;
    SCOPED(mpq_t, distance, least);
    EACH (each, span) {
        if (of_sweeps_only && each->origin != FROM_SWEEP_CELL)
            continue;
        distance_from_half(distance, each->tested->eps);
        if (!central || mpq_cmp(distance, least) < 0) {
            central = each->tested->eps;
            mpq_set(least, distance);
        }
    }
    return central;
}
