/* The worst instance so far by some ratio, in exact numbers of any length. The ratio is the checker's. */
#pragma once
#include "verify/tail.h"

typedef struct {
    instance instance; /* no jobs while there is none */
    measure measure;
    bool with_tail; /* The ratio is the limit of the flow ratio as the best tail grows. */
    mpq_t ratio;
} worst_case;

void worst_case_init(worst_case *self);
void worst_case_clear(worst_case *self);

/* A total order: fewer jobs first, then smaller numbers. */
int instance_order(const instance *a, const instance *b);

/* The greater ratio wins, then the one that needs no tail, and then the smaller instance. So the order of the
 * offers does not matter. All offers to one worst case are of the same measure, and only FLOW may have a
 * tail. */
void worst_case_offer(worst_case *self, checker *checker, const instance *jobs, measure measure,
                      bool with_tail);

/* Seeks fewer jobs and smaller numbers, with a ratio that is no lower. `effort` counts jobs run. */
void worst_case_shrink(worst_case *self, const claim *model, checker *checker, uint64_t effort);

/* One worst case for each job count from 0 to `most_jobs`. */
worst_case *worst_cases_new(size_t most_jobs);
void worst_cases_free(worst_case *records, size_t most_jobs);
