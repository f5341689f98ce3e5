/* Linear forms in the numbers of an instance, such as 2*p0 - g1. A certificate reasons about these in place
 * of plain numbers, and so about many instances at once.
 *
 * An instance of n jobs, in order of release, has these variables, in this order:
 *
 *     g0, p0, g1, p1, ..., and then, if it has predictions, q0, q1, ...
 *
 * pj is the size of job j, and qj its prediction. The gap gj is the time from the release of job j - 1 to
 * that of job j, and g0 is the first release. A form is the list of its coefficients. */
#pragma once
#include "referee/memory.h"

enum { FORM_MOST_JOBS = 8, FORM_MOST_WIDTH = 3 * FORM_MOST_JOBS };

/* All forms in one operation have the same width, which is their number of variables. */
typedef struct {
    int width;
    mpq_t at[FORM_MOST_WIDTH];
} job_form;

/* The positions of the variables. */
static inline int job_form_gap(int job) { return 2 * job; }
static inline int job_form_size(int job) { return 2 * job + 1; }
static inline int job_form_prediction(int job, int jobs) { return 2 * jobs + job; }

/* A form starts as 0. */
void job_form_init(job_form *self, int width);
void job_form_clear(job_form *self);

/* Each of these sets `to`, which may also be one of its operands. */
void job_form_set_zero(job_form *to);
void job_form_set_variable(job_form *to, int variable);
void job_form_set(job_form *to, const job_form *a);
void job_form_negate(job_form *to, const job_form *a);
void job_form_add(job_form *to, const job_form *a, const job_form *b);
void job_form_subtract(job_form *to, const job_form *a, const job_form *b);
void job_form_multiply(job_form *to, const job_form *a, mpq_srcptr factor);
void job_form_divide(job_form *to, const job_form *a, mpq_srcptr divisor);

/* Scales a form by a positive number, so that its coefficients are integers with no common divisor. That
 * keeps its sign on every instance, and makes any two positive multiples of one form equal. */
void job_form_normalise(job_form *self);

bool job_form_equal(const job_form *a, const job_form *b);

/* Whether some coefficient has this sign, which is 1 or -1. */
bool job_form_has_sign(const job_form *self, int sign);
