/* The reference engine on linear forms of the jobs' values, with a `path` as its context. */
#pragma once
#include "verify/prove/path.h"

/* Both forms and their factors are top / bottom, with bottom > 0. */
typedef struct {
    vector top;
    integer bottom;
} linear_form;

typedef struct {
    integer top, bottom;
} quotient;

static inline void quotient_set(quotient *to, integer top, integer bottom) {
    assert(bottom != 0);
    integer_reduce(&top, &bottom);
    if (bottom < 0)
        *to = (quotient){-top, -bottom};
    else
        *to = (quotient){top, bottom};
}

static inline void factor_set(quotient *to, mpq_srcptr value) {
    *to = (quotient){integer_from_gmp(mpq_numref(value)), integer_from_gmp(mpq_denref(value))};
}

static inline void factor_add(quotient *to, const quotient *a, const quotient *b) {
    quotient_set(to, integer_cross(a->top, b->bottom, b->top, a->bottom),
                 integer_times(a->bottom, b->bottom));
}

static inline void factor_div(quotient *to, const quotient *a, const quotient *b) {
    quotient_set(to, integer_times(a->top, b->bottom), integer_times(a->bottom, b->top));
}

static inline void factor_sub(quotient *to, const quotient *a, const quotient *b) {
    factor_add(to, a, &(quotient){-b->top, b->bottom});
}

/* Lowest terms cost more than all else, so a form gets them only once its denominator has grown. */
static inline void form_set_bottom(linear_form *to, integer bottom) {
    enum { WORTH_REDUCING = 128 };
    to->bottom = bottom < WORTH_REDUCING ? bottom : vector_reduce(&to->top, bottom);
}

/* a + sign * b, over the least common denominator. */
static inline void form_combine(linear_form *to, const linear_form *a, integer sign, const linear_form *b) {
    integer a_times = 1;
    integer b_times = 1;
    if (a->bottom != b->bottom) {
        a_times = b->bottom;
        b_times = a->bottom;
        integer_reduce(&a_times, &b_times);
    }
    vector_combine(&to->top, a_times, &a->top, sign * b_times, &b->top);
    form_set_bottom(to, integer_times(a->bottom, a_times));
}

static inline void form_scale(linear_form *to, const linear_form *a, integer top, integer bottom) {
    if (top == bottom) {
        *to = *a;
        return;
    }
    if (bottom < 0) {
        top = -top;
        bottom = -bottom;
    }
    vector_scale(&to->top, top, &a->top);
    form_set_bottom(to, integer_times(a->bottom, bottom));
}

/* A form that has the sign of b - a. */
static inline vector form_excess(const linear_form *a, const linear_form *b) {
    vector excess;
    vector_combine(&excess, a->bottom, &b->top, -b->bottom, &a->top);
    return excess;
}

static inline bool form_is_less(path *path, const linear_form *a, const linear_form *b) {
    bool is_repeated = path->next < path->length;
    if (is_repeated)
        return path->questions[path->next++].positive;
    vector excess = form_excess(a, b);
    return path_ask(path, &excess);
}

#define NUMBER linear_form
#define FACTOR quotient
#define factor_init(to) (*(to) = (quotient){0, 1})
#define factor_clear(a) ((void)(a))
#define number_init(context, to) (*(to) = (linear_form){.bottom = 1})
#define number_clear(a) ((void)(a))
#define number_set(to, a) (*(to) = *(a))
#define number_add(to, a, b) form_combine(to, a, 1, b)
#define number_sub(to, a, b) form_combine(to, a, -1, b)
#define number_times(to, a, by) form_scale(to, a, (by)->top, (by)->bottom)
#define number_over(to, a, by) form_scale(to, a, (by)->bottom, (by)->top)
#define number_less form_is_less
#include "referee/engine.h"
