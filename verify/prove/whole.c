#include "verify/prove/whole.h"
#include "sim/memory.h"

#include <stdlib.h>

static _Thread_local struct {
    mpz_ptr magnitudes;
    size_t used, initialised, capacity;
} pool;

/* Room for a result. It may move the pool, so it comes before any `view`. */
static mpz_ptr spare(void) {
    if (pool.used == pool.initialised) {
        pool.magnitudes = memory_reserve(pool.magnitudes, &pool.capacity, pool.used + 1, sizeof(mpz_t));
        mpz_init(pool.magnitudes + pool.initialised++);
    }
    return pool.magnitudes + pool.used;
}

static whole keep(mpz_srcptr result) {
    if (mpz_sizeinbase(result, 2) <= 62)
        return mpz_get_si(result);
    return mpz_sgn(result) * (WHOLE_BIG + (whole)pool.used++);
}

typedef struct {
    mpz_t value;
    mp_limb_t limb;
} window;

static mpz_srcptr view(window *window, whole a) {
    mp_size_t sign = a < 0 ? -1 : 1;
    window->limb = labs(a);
    if (whole_is_small(a))
        return mpz_roinit_n(window->value, &window->limb, sign);
    mpz_srcptr big = pool.magnitudes + (labs(a) - WHOLE_BIG);
    return mpz_roinit_n(window->value, mpz_limbs_read(big), sign * (mp_size_t)mpz_size(big));
}

whole whole_from_gmp(mpz_srcptr value) {
    mpz_ptr result = spare();
    mpz_set(result, value);
    return keep(result);
}

void whole_to_gmp(mpz_ptr value, whole a) {
    window window;
    mpz_set(value, view(&window, a));
}

void whole_to_fraction(mpq_ptr value, whole top, whole bottom) {
    whole_to_gmp(mpq_numref(value), top);
    whole_to_gmp(mpq_denref(value), bottom);
    mpq_canonicalize(value);
}

whole whole_cross_big(whole a, whole b, whole c, whole d) {
    window left, right;
    mpz_ptr result = spare();
    mpz_mul(result, view(&left, a), view(&right, b));
    mpz_addmul(result, view(&left, c), view(&right, d));
    return keep(result);
}

static whole apply(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), whole a, whole b) {
    window left, right;
    mpz_ptr result = spare();
    operation(result, view(&left, a), view(&right, b));
    return keep(result);
}

whole whole_gcd(whole a, whole b) {
    if (!whole_is_small(a) || !whole_is_small(b))
        return apply(mpz_gcd, a, b);
    while (a) {
        whole rest = b % a;
        b = a;
        a = rest;
    }
    return labs(b);
}

whole whole_over(whole a, whole b) {
    return whole_is_small(a) && whole_is_small(b) ? a / b : apply(mpz_divexact, a, b);
}

void whole_reduce(whole *a, whole *b) {
    whole divisor = labs(*a) == 1 || labs(*b) == 1 ? 1 : whole_gcd(*a, *b);
    if (divisor > 1) {
        *a = whole_over(*a, divisor);
        *b = whole_over(*b, divisor);
    }
}

size_t whole_pool_mark(void) { return pool.used; }

void whole_pool_return(size_t mark) { pool.used = mark; }

void whole_pool_free(void) {
    while (pool.initialised)
        mpz_clear(pool.magnitudes + --pool.initialised);
    free(pool.magnitudes);
    pool.magnitudes = NULL;
    pool.used = pool.capacity = 0;
}
