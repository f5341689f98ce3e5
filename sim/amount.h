/* An `amount` of time, work or rank is an integer of one width. It lies behind one set of macros, so that an
 * engine is written once for all widths.
 *
 * Define AMOUNT_BITS first: 64, 128, or 0 for GMP. With 53 the numbers are doubles, which round, and may only
 * steer a search. A `product` holds an amount times a count of jobs, or a sum of that many amounts.
 *
 * As in GMP, the result comes first, and may also be an operand. Nothing here tests for overflow:
 * sim/width/choice.c bounds all values before it picks a machine width. */
#pragma once
#include "base/memory.h"
#include "sim/branchless.h"
#include "sim/instance.h"

#include <stdlib.h>

#define AMOUNT_IS_GMP (AMOUNT_BITS == 0)
#define AMOUNT_IS_DOUBLE (AMOUNT_BITS == 53)

#if AMOUNT_IS_GMP

typedef mpz_t amount;
typedef mpz_t product;

/* Declares up to three locals. */
#define AMOUNTS(...) SCOPED(mpz_t, __VA_ARGS__)

#define amount_init mpz_init
#define amount_clear mpz_clear
#define amount_set mpz_set
#define amount_set_count mpz_set_ui
#define amount_add mpz_add
#define amount_sub mpz_sub
#define amount_mul mpz_mul
#define amount_add_mul mpz_addmul
#define amount_times mpz_mul_ui    /* by a count */
#define amount_quotient mpz_tdiv_q /* of two positive numbers */
#define amount_is_positive(a) (mpz_sgn(a) > 0)
#define amount_less(a, b) (mpz_cmp(a, b) < 0)
#define amount_equal(a, b) (mpz_cmp(a, b) == 0)
#define amount_min(x, a, b) mpz_set(x, mpz_cmp(a, b) < 0 ? (a) : (b))
#define amount_from_mpz mpz_set
#define amount_to_mpz mpz_set
#define amount_to_count mpz_get_ui
#define amount_to_float(a) ((float)mpz_get_d(a))

/* These read one value of a job, in ticks. */
#define amount_release instance_release_ticks
#define amount_size instance_size_ticks
#define amount_prediction(x, instance, job) instance_ticks(x, instance, job, JOB_PREDICTION)

/* Returns whether the division is exact. If it is not, `x` is not to be used. */
static inline bool amount_divide(amount x, const amount a, const amount b) {
    if (!mpz_divisible_p(a, b))
        return false;
    mpz_divexact(x, a, b);
    return true;
}

/* Sets `x` to the lesser of a * b and `most`, and returns whether a * b <= most. */
static inline bool amount_mul_at_most(amount x, const amount a, const amount b, const amount most) {
    mpz_mul(x, a, b);
    if (mpz_cmp(x, most) <= 0)
        return true;
    mpz_set(x, most);
    return false;
}

/* Whether a/b < c/d, for positive b and d. If they are equal, the answer is `tie`. */
static inline bool fraction_less(const amount a, const amount b, const amount c, const amount d, bool tie) {
    if (mpz_cmp(b, d) == 0)
        return mpz_cmp(a, c) < one_if(tie);
    AMOUNTS(left, right);
    mpz_mul(left, a, d);
    mpz_mul(right, c, b);
    return mpz_cmp(left, right) < one_if(tie);
}

#else /* The same operations, on the numbers of the machine. */

#if AMOUNT_IS_DOUBLE
typedef double amount;
typedef double product;
#elif AMOUNT_BITS == 64
typedef int64_t amount;
typedef __int128 product;
#else
typedef __int128 amount;
typedef __int128 product;
#endif

#define AMOUNTS(...) amount __VA_ARGS__

#define amount_init(x) ((x) = 0)
#define amount_clear(x) ((void)(x))
#define amount_set(x, a) ((x) = (amount)(a))
#define amount_set_count(x, n) ((x) = (amount)(n))
#define amount_add(x, a, b) ((x) = (a) + (b))
#define amount_sub(x, a, b) ((x) = (a) - (b))
#define amount_mul(x, a, b) ((x) = (a) * (b))
#define amount_add_mul(x, a, b) ((x) += (a) * (b))
#define amount_times(x, a, n) ((x) = (__typeof__(x))((product)(a) * (n)))
#define amount_quotient(x, a, b) ((x) = (a) / (b))
#define amount_is_positive(a) ((a) > 0)
#define amount_min(x, a, b) ((x) = (a) < (b) ? (a) : (b))
#define amount_to_float(a) ((float)(a))
#define amount_release(x, instance, job) ((x) = (instance)->release[job])
#define amount_size(x, instance, job) ((x) = (instance)->size[job])
#define amount_prediction(x, instance, job) ((x) = (instance)->prediction[job])
#define amount_divide(x, a, b) machine_divide(&(x), a, b)
#define amount_mul_at_most(x, a, b, most) machine_set_at_most(&(x), (product)(a) * (b), most)

#if AMOUNT_IS_DOUBLE

#define amount_from_mpz(x, z) ((x) = mpz_get_d(z))

/* Counts serve only to sort long queues and to refine a scale, and doubles do neither. */
static inline unsigned long amount_to_count(double a) {
    (void)a;
    return 1;
}

/* Rounding must not tear ties apart, so a number counts as equal to `a` if it is this near. */
static inline double rounding_slack(double a) { return __builtin_fabs(a) * 0x1p-44; }

static inline bool amount_less(double a, double b) { return a < b - rounding_slack(b); }
static inline bool amount_equal(double a, double b) { return __builtin_fabs(a - b) <= rounding_slack(b); }

static inline bool machine_divide(double *x, double a, double b) {
    *x = a / b;
    return true;
}

static inline bool fraction_less(double a, double b, double c, double d, bool tie) {
    bool below = amount_less(a * d, c * b);
    bool above = amount_less(c * b, a * d);
    return either(below, both(tie, !above));
}

#else

#define amount_less(a, b) ((a) < (b))
#define amount_equal(a, b) ((a) == (b))
#define amount_from_mpz(x, z) ((x) = machine_from_mpz(z))
#define amount_to_count(a) ((unsigned long)(a))

ALWAYS_INLINE bool machine_divide(amount *x, amount a, amount b) {
    *x = b == 1 ? a : a / b; /* The divisor is often 1, and a division is slow. */
    return *x * b == a;
}

static inline bool fraction_less(amount a, amount b, amount c, amount d, bool tie) {
    return (product)a * d - (product)c * b < one_if(tie);
}

ALWAYS_INLINE amount machine_from_mpz(mpz_srcptr z) {
    unsigned __int128 magnitude = (unsigned __int128)mpz_getlimbn(z, 1) << 64 | mpz_getlimbn(z, 0);
    return mpz_sgn(z) * (amount)magnitude;
}

/* `a` is not negative. */
static inline void amount_to_mpz(mpz_ptr z, product a) {
    mp_limb_t *limbs = mpz_limbs_write(z, 2);
    limbs[0] = (mp_limb_t)a;
    limbs[1] = (mp_limb_t)((unsigned __int128)a >> 64);
    mpz_limbs_finish(z, 2);
}

#endif

static inline bool machine_set_at_most(amount *x, product value, amount most) {
    *x = value <= most ? (amount)value : most;
    return !amount_less(most, value);
}

#endif

#define amount_zero_if(x, condition) amount_times(x, x, one_if(!(condition)))

/* How many of `count` amounts in an array need `amount_init` and `amount_clear`. A machine width needs
 * neither, so its pages stay untouched until they are used. */
static inline size_t amounts_to_init(size_t count) { return AMOUNT_IS_GMP ? count : 0; }

static inline amount *amounts_new(size_t count) {
    amount *array = memory_resize(NULL, count, sizeof(amount));
    for (size_t i = 0; i < amounts_to_init(count); i++)
        amount_init(array[i]);
    return array;
}

static inline void amounts_free(amount *array, size_t count) {
    for (size_t i = 0; i < amounts_to_init(count); i++)
        amount_clear(array[i]);
    free(array);
}
