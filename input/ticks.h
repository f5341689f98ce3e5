/* Turns each row's values into whole ticks of an instance, in time linear in the rows. */
#pragma once
#include "input/role.h"

enum { SHORT_DIGITS = 18 }; /* so many fit in 63 bits */

/* The number digits / 10^decimals. */
typedef struct {
    int64_t digits;
    size_t decimals;
} short_decimal;

/* What turns the digits of a short decimal into ticks. */
typedef struct {
    int64_t times, over;
} tick_factor;

/* A value may need finer ticks than all before it. The jobs before `end` are then left at their `scale`, and
 * are multiplied only once, at the finish. */
typedef struct {
    size_t end;
    mpz_t scale;
} earlier_scale;

typedef struct {
    instance *instance;
    size_t values;          /* of each job; set it before the first row */
    mpq_t unit[JOB_VALUES]; /* multiplies each value; set it before the first row */
    tick_factor factors[JOB_VALUES][SHORT_DIGITS + 1]; /* by the number of decimals */
    earlier_scale *earlier;
    size_t earlier_count, earlier_capacity;
    mpq_t scaled[JOB_VALUES]; /* of the latest row */
    mpz_t ticks[JOB_VALUES];  /* likewise */
} tick_writer;

void ticks_init(tick_writer *self, instance *instance);
void ticks_clear(tick_writer *writer);

/* Adds a job without GMP. False, with nothing added, where the row needs `ticks_add`. */
bool ticks_add_short(tick_writer *writer, const short_decimal row[JOB_VALUES]);

/* `row` is an array of the job's values. */
bool ticks_add(tick_writer *writer, mpq_srcptr row, failure *failure);

/* Until then the instance is not fit for use. */
void ticks_finish(tick_writer *writer);
