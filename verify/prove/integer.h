/* The prover's integers: exact at any size, and quick while they are small. */
#pragma once
#include "base/exact.h"

#include <assert.h>

/* An integer of any size in one machine word. A magnitude below 2^62 is the value itself; a larger one names
 * a GMP integer in this thread's pool. Either way the word has the value's sign, and negates with it. */
typedef int64_t integer;

enum { INTEGER_SMALL_BITS = 62 };
#define INTEGER_BIG (INT64_C(1) << INTEGER_SMALL_BITS)

static inline bool integer_is_small(integer a) { return a > -INTEGER_BIG && a < INTEGER_BIG; }

/* The functions below hand large values to these. */
integer integer_from_big(mpz_srcptr value);
integer integer_cross_big(integer a, integer b, integer c, integer d);
integer integer_gcd_big(integer a, integer b);
integer integer_over_big(integer a, integer b);

static inline integer integer_from_gmp(mpz_srcptr value) {
    mp_limb_t low = mpz_getlimbn(value, 0);
    if (mpz_size(value) > 1 || low >= (mp_limb_t)INTEGER_BIG)
        return integer_from_big(value);
    return mpz_sgn(value) * (integer)low;
}

void integer_to_gmp(mpz_ptr value, integer a);
void integer_to_fraction(mpq_ptr value, integer top, integer bottom);

/* a * b + c * d. */
static inline integer integer_cross(integer a, integer b, integer c, integer d) {
    __int128 sum = (__int128)a * b + (__int128)c * d;
    if (integer_is_small(a) && integer_is_small(b) && integer_is_small(c) && integer_is_small(d) &&
        sum > -INTEGER_BIG && sum < INTEGER_BIG)
        return (integer)sum;
    return integer_cross_big(a, b, c, d);
}

static inline integer integer_times(integer a, integer b) { return integer_cross(a, b, 0, 0); }
static inline integer integer_plus(integer a, integer b) { return integer_cross(1, a, 1, b); }

/* It has the sign of a/b - c/d, where b and d are positive. */
static inline integer integer_compare_ratios(integer a, integer b, integer c, integer d) {
    return integer_cross(a, d, -b, c);
}

/* It is never negative. */
static inline integer integer_gcd(integer a, integer b) {
    if (!integer_is_small(a) || !integer_is_small(b))
        return integer_gcd_big(a, b);
    while (a != 0) {
        integer rest = b % a;
        b = a;
        a = rest;
    }
    return labs(b);
}

/* `b` divides `a`. */
static inline integer integer_over(integer a, integer b) {
    if (!integer_is_small(a) || !integer_is_small(b))
        return integer_over_big(a, b);
    return a / b;
}

/* Divides both by their greatest common divisor. They are not both zero. */
void integer_reduce(integer *a, integer *b);

/* The pool is a stack: going back to an earlier size ends the life of each large integer made since. */
size_t integer_pool_size(void);
void integer_pool_return(size_t size);
void integer_pool_free(void);
