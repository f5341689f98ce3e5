/* The pool of large integers, and the arithmetic on them. */
#include "verify/prove/integer.h"

#include <string.h>

static _Thread_local struct {
    mpz_ptr values; /* only their magnitudes count */
    size_t used, initialised, capacity;
} integer_pool;

/* Makes room for a result. That may move the pool, so it comes before any `view`. */
static mpz_ptr room_for_result(void) {
    if (integer_pool.used == integer_pool.initialised) {
        integer_pool.values =
            memory_reserve(integer_pool.values, &integer_pool.capacity, integer_pool.used + 1, sizeof(mpz_t));
        mpz_init(integer_pool.values + integer_pool.initialised);
        integer_pool.initialised++;
    }
    return integer_pool.values + integer_pool.used;
}

/* A result stays in the pool only if it is large. */
static integer keep_result(mpz_srcptr result) {
    if (mpz_sizeinbase(result, 2) <= INTEGER_SMALL_BITS)
        return mpz_get_si(result);
    integer name = INTEGER_BIG + (integer)integer_pool.used;
    integer_pool.used++;
    return mpz_sgn(result) * name;
}

typedef struct {
    mpz_t value;
    mp_limb_t limb;
} integer_view;

/* Shows an integer to GMP, for reading, without a copy. */
static mpz_srcptr view(integer_view *storage, integer a) {
    mp_size_t sign = a < 0 ? -1 : 1;
    storage->limb = labs(a);
    if (integer_is_small(a))
        return mpz_roinit_n(storage->value, &storage->limb, sign);
    mpz_srcptr big = integer_pool.values + (labs(a) - INTEGER_BIG);
    return mpz_roinit_n(storage->value, mpz_limbs_read(big), sign * (mp_size_t)mpz_size(big));
}

integer integer_from_big(mpz_srcptr value) {
    mpz_ptr result = room_for_result();
    mpz_set(result, value);
    return keep_result(result);
}

void integer_to_gmp(mpz_ptr value, integer a) {
    integer_view storage;
    mpz_set(value, view(&storage, a));
}

void integer_to_fraction(mpq_ptr value, integer top, integer bottom) {
    assert(bottom > 0);
    integer_to_gmp(mpq_numref(value), top);
    integer_to_gmp(mpq_denref(value), bottom);
    mpq_canonicalize(value);
}

integer integer_cross_big(integer a, integer b, integer c, integer d) {
    integer_view left, right;
    mpz_ptr result = room_for_result();
    mpz_mul(result, view(&left, a), view(&right, b));
    mpz_addmul(result, view(&left, c), view(&right, d));
    return keep_result(result);
}

static integer apply(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), integer a, integer b) {
    integer_view left, right;
    mpz_ptr result = room_for_result();
    operation(result, view(&left, a), view(&right, b));
    return keep_result(result);
}

integer integer_gcd_big(integer a, integer b) { return apply(mpz_gcd, a, b); }

integer integer_over_big(integer a, integer b) { return apply(mpz_divexact, a, b); }

void integer_reduce(integer *a, integer *b) {
    if (labs(*a) == 1 || labs(*b) == 1)
        return;
    integer divisor = integer_gcd(*a, *b);
    if (divisor > 1) {
        *a = integer_over(*a, divisor);
        *b = integer_over(*b, divisor);
    }
}

size_t integer_pool_size(void) { return integer_pool.used; }

void integer_pool_return(size_t size) {
    assert(size <= integer_pool.used);
    integer_pool.used = size;
}

void integer_pool_free(void) {
    for (size_t i = 0; i < integer_pool.initialised; i++)
        mpz_clear(integer_pool.values + i);
    free(integer_pool.values);
    memset(&integer_pool, 0, sizeof integer_pool);
}
