/* What each day added to the work on one claim. A sweep or a search counts on the UTC date on which it
 * finished. */
#pragma once
#include "report/overview/overview.h"

#include <time.h>

enum { SECONDS_IN_A_DAY = 24 * 60 * 60 };

typedef struct {
    time_t date; /* its first second */
    conclusion conclusion;
    double instances, jobs;
    size_t records; /* the pairs of epsilon and number of jobs whose greatest flow ratio it set or raised */
    double
        nearness; /* the worst flow ratio in percent of its bound, as a mean over epsilon; NaN without one */
} day_of_work;

/* The oldest day is first. */
typedef LIST(day_of_work) trend;

void trend_init(trend *self);
void trend_clear(trend *self);

void trend_find(trend *self, const overview *overview, const claim_group *group);
