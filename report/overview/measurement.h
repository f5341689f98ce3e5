/* The figures of reports of every kind, in one form. A measurement is what one report found at one epsilon,
 * for one family and number of jobs. It borrows all that it points to. */
#pragma once
#include "report/report.h"

/* A claim, with those of its numbers that are compared and shown. */
typedef struct {
    claim *claim;
    rational *eps;
    rational *bound[MEASURES]; /* on each ratio; NULL where there is none */
} tested_claim;

/* A ratio, and the instance that has it. */
typedef struct {
    const rational *ratio;    /* NULL if that ratio was not measured */
    const instance *instance; /* NULL if the report does not list the jobs */
    uint64_t index;           /* of a sweep's instance, which can be drawn again from that */
    const tail *tail;         /* that follows the jobs, or NULL */
    bool at_least;            /* the tail was not simulated, so the ratio is a lower bound */
    bool only_near;           /* the ratio is a supremum that no instance attains */
} measured_worst;

typedef enum {
    FROM_SWEEP_CELL,
    FROM_FUZZ_CELL,
    FROM_FUZZ_RECORD, /* a fuzz cell's best at one number of jobs */
    FROM_PROOF,       /* over all instances with so many jobs */
    FROM_TIGHT,       /* an instance and its tail */
    FROM_INSTANCE,    /* any other single instance */
    ORIGINS
} measurement_origin;

typedef struct {
    const struct assessed_report *source;
    measurement_origin origin;
    const tested_claim *tested;
    const char *family;     /* or else the name of the command */
    double jobs, instances; /* as doubles, since a tail may have any number of jobs */
    bool measured;          /* nothing is claimed */
    bool proved;            /* its flow ratio is the supremum over all instances with so many jobs */
    measured_worst worst[MEASURES];
    const sweep_cell *cell; /* NULL unless it is FROM_SWEEP_CELL */
    bool has_records;       /* it is FROM_FUZZ_CELL, and its worst flow ratio is also one of its records */
} measurement;

/* Whether it gives a flow ratio for just `jobs` jobs. In a fuzz cell, `jobs` is only a ceiling. */
bool measurement_has_job_count(const measurement *self);

/* Measurements that stand side by side, in order of falling epsilon, then family, then number of jobs. */
typedef struct {
    const measurement *items;
    size_t count;
} measurement_span;

typedef LIST(measurement_span) span_list;

void span_list_init(span_list *self);
void span_list_clear(span_list *self);

/* Puts measurements in that order. Equal ones stay as they stand. */
void measurements_sort(measurement *items, size_t count);

/* Each adds the parts of a span to a list. The last two are for a span at one epsilon, and a cell is one
 * family with one number of jobs. */
void span_split_by_eps(span_list *parts, const measurement_span *span);
void span_split_by_family(span_list *parts, const measurement_span *span);
void span_split_by_cell(span_list *parts, const measurement_span *span);

/* The claim of the first measurement, for a span at one epsilon. */
static inline const tested_claim *span_claim(const measurement_span *span) { return span->items[0].tested; }

double span_instances(const measurement_span *span);

/* Whether some measurement has a bound on that ratio. */
bool span_has_bound(const measurement_span *span, measure measure);

/* Which measurements to choose from. A search is whatever is neither a proof nor built to be tight. */
typedef enum { AMONG_ALL, AMONG_SEARCHES, AMONG_TIGHT } selection;

/* The one with the greatest ratio, and among those the fewest jobs; or NULL. */
const measurement *span_worst(const measurement_span *span, measure measure, selection among);

/* The finished proof with the most jobs, or NULL. */
const measurement *span_largest_proof(const measurement_span *span);

/* The one with the greatest flow ratio at the least number of jobs above `jobs`, among those that are proved
 * or among those that are not; or NULL. */
const measurement *span_worst_above(const measurement_span *span, double jobs, bool proved);

/* The most jobs for which there is a flow ratio, or 0. */
double span_most_jobs(const measurement_span *span);

/* The epsilon nearest to 1/2, or NULL if there is none. */
const rational *span_central_eps(const measurement_span *span, bool of_sweeps_only);
