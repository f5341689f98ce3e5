/* Integers of any size in one machine word. A magnitude below 2^62 is the value itself; a larger one names
 * a GMP integer in this thread's pool. Either way the word has the value's sign, and negates with it. */
#pragma once
#include "sim/exact.h"

typedef int64_t whole;

#define WHOLE_BIG (INT64_C(1) << 62)

static inline bool whole_is_small(whole a) { return a > -WHOLE_BIG && a < WHOLE_BIG; }

whole whole_from_gmp(mpz_srcptr value);
void whole_to_gmp(mpz_ptr value, whole a);
void whole_to_fraction(mpq_ptr value, whole top, whole bottom);

whole whole_cross_big(whole a, whole b, whole c, whole d);

/* a * b + c * d. */
static inline whole whole_cross(whole a, whole b, whole c, whole d) {
    __int128 sum = (__int128)a * b + (__int128)c * d;
    if (whole_is_small(a) && whole_is_small(b) && whole_is_small(c) && whole_is_small(d) &&
        sum > -WHOLE_BIG && sum < WHOLE_BIG)
        return (whole)sum;
    return whole_cross_big(a, b, c, d);
}

static inline whole whole_times(whole a, whole b) { return whole_cross(a, b, 0, 0); }

/* Never negative. */
whole whole_gcd(whole a, whole b);

/* `b` divides `a`. */
whole whole_over(whole a, whole b);

/* Divides both by their greatest common divisor. They are not both zero. */
void whole_reduce(whole *a, whole *b);

/* The pool is a stack: going back to a mark ends the life of each large value made since. */
size_t whole_pool_mark(void);
void whole_pool_return(size_t mark);
void whole_pool_free(void);
