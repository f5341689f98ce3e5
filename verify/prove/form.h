/* The reference engine on linear forms of the releases and sizes. Its context is a `path`. */
#pragma once
#include "verify/prove/path.h"

/* Both are top / bottom, with bottom > 0. */
typedef struct {
    vector top;
    integer bottom;
} number;

typedef struct {
    integer top, bottom;
} factor;

static inline void factor_set(factor *to, integer top, integer bottom) {
    integer_reduce(&top, &bottom);
    *to = bottom < 0 ? (factor){-top, -bottom} : (factor){top, bottom};
}

static inline void factor_set_whole(factor *to, long value) { *to = (factor){value, 1}; }

static inline void factor_set_exact(factor *to, mpq_srcptr value) {
    *to = (factor){integer_from_gmp(mpq_numref(value)), integer_from_gmp(mpq_denref(value))};
}

static inline void factor_add(factor *to, const factor *a, const factor *b) {
    factor_set(to, integer_cross(a->top, b->bottom, b->top, a->bottom), integer_times(a->bottom, b->bottom));
}

static inline void factor_div(factor *to, const factor *a, const factor *b) {
    factor_set(to, integer_times(a->top, b->bottom), integer_times(a->bottom, b->top));
}

static inline int factor_sign(const factor *a) { return (a->top > 0) - (a->top < 0); }

/* Lowest terms cost more than all else, so a form gets them only once its denominator has grown. */
static inline void number_set_bottom(number *to, integer bottom) {
    to->bottom = bottom < 128 ? bottom : vector_reduce(&to->top, bottom);
}

static inline void number_combine(number *to, const number *a, integer sign, const number *b) {
    integer left = 1, right = 1;
    if (a->bottom != b->bottom) {
        left = b->bottom, right = a->bottom;
        integer_reduce(&left, &right);
    }
    vector_combine(&to->top, left, &a->top, sign * right, &b->top);
    number_set_bottom(to, integer_times(a->bottom, left));
}

static inline void number_scale(number *to, const number *a, integer top, integer bottom) {
    if (top == bottom) {
        *to = *a;
        return;
    }
    vector_scale(&to->top, bottom < 0 ? -top : top, &a->top);
    number_set_bottom(to, integer_times(a->bottom, bottom < 0 ? -bottom : bottom));
}

static inline bool number_ask_less(path *path, const number *a, const number *b) {
    if (path->next < path->length)
        return path->questions[path->next++].positive;
    vector excess;
    vector_combine(&excess, a->bottom, &b->top, -b->bottom, &a->top);
    return path_ask(path, &excess);
}

#define factor_init(to) factor_set_whole(to, 0)
#define factor_clear(a) ((void)(a))
#define number_init(to) (*(to) = (number){.bottom = 1})
#define number_clear(a) ((void)(a))
#define number_set(to, a) (*(to) = *(a))
#define number_add(to, a, b) number_combine(to, a, 1, b)
#define number_sub(to, a, b) number_combine(to, a, -1, b)
#define number_times(to, a, by) number_scale(to, a, (by)->top, (by)->bottom)
#define number_over(to, a, by) number_scale(to, a, (by)->bottom, (by)->top)
#define number_less number_ask_less
#include "sim/engine.h"
