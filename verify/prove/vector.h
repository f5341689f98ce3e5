/* Vectors of the prover's integers. Each is an instance, or a linear function of one, which is called a form.
 */
#pragma once
#include "verify/prove/integer.h"

enum { PROVE_MOST_JOBS = 8, VECTOR_WIDTH = 2 * PROVE_MOST_JOBS, PROVE_MOST_PREDICTED = VECTOR_WIDTH / 3 };

/* Sixteen products of entries in [-2^13, 2^13) sum to at most 2^30, so the narrow paths cannot overflow. */
enum { VECTOR_NARROW = 1 << 13 };

/* gcc would unroll a loop over the narrow entries, and then miss that it fits SIMD instructions. */
#ifdef __clang__
#define VECTOR_LOOP
#else
#define VECTOR_LOOP _Pragma("GCC unroll 2")
#endif

/* Entry 2j is the gap between the releases of jobs j - 1 and j (for
 * job 0, its release), and entry 2j + 1 is the size of job j. Any predictions follow. Nearly all entries are
 * tiny, and then a vector is two SIMD registers; any other lives in this thread's pool. */
typedef struct {
    int16_t narrow[VECTOR_WIDTH]; /* of a wide vector, the signs */
    size_t wide;                  /* 0, or one more than its place in the pool */
} vector;

static inline int vector_gap(int job) { return 2 * job; }
static inline int vector_size(int job) { return 2 * job + 1; }
static inline int vector_prediction(int jobs, int job) { return 2 * jobs + job; }

vector vector_unit(int entry);
integer vector_at(const vector *v, int entry);

/* One test for both is quicker than two. */
static inline bool vectors_are_narrow(const vector *v, const vector *w) { return (v->wide | w->wide) == 0; }

integer vector_dot_wide(const vector *v, const vector *w);

static inline integer vector_dot(const vector *v, const vector *w) {
    if (!vectors_are_narrow(v, w))
        return vector_dot_wide(v, w);
    int32_t sum = 0;
    VECTOR_LOOP
    for (int i = 0; i < VECTOR_WIDTH; i++)
        sum += v->narrow[i] * w->narrow[i];
    return sum;
}

void vector_combine_wide(vector *sum, integer a, const vector *v, integer b, const vector *w);

static inline bool vector_fits_narrow(integer a) { return a >= -VECTOR_NARROW && a < VECTOR_NARROW; }

/* a * v + b * w. `sum` may be either of them. */
static inline void vector_combine(vector *sum, integer a, const vector *v, integer b, const vector *w) {
    if (vectors_are_narrow(v, w) && vector_fits_narrow(a) && vector_fits_narrow(b)) {
        vector result = {0};
        /* An entry fits if it is below 2 * VECTOR_NARROW once VECTOR_NARROW is added. That is a power of two,
         * so the union of the bits tests all entries at once. */
        uint32_t bits = 0;
        VECTOR_LOOP
        for (int i = 0; i < VECTOR_WIDTH; i++) {
            int32_t entry = (int16_t)a * v->narrow[i] + (int16_t)b * w->narrow[i];
            bits |= (uint32_t)(entry + VECTOR_NARROW);
            result.narrow[i] = (int16_t)entry;
        }
        if (bits < 2 * VECTOR_NARROW) {
            *sum = result;
            return;
        }
    }
    vector_combine_wide(sum, a, v, b, w);
}

static inline void vector_scale(vector *product, integer a, const vector *v) {
    vector_combine(product, a, v, 0, v);
}

/* Divides the entries and `also` by their greatest common divisor, and returns what is left of `also`. */
integer vector_reduce(vector *v, integer also);

bool vector_equal(const vector *v, const vector *w);

/* Whether the signs of its entries alone tell if `form` is positive on every instance, or on none. */
bool vector_is_obvious(const vector *form, int jobs, bool *positive);

/* The pools are stacks: going back to a mark ends the life of each large integer or vector made since. */
typedef struct {
    size_t integers, vectors;
} pool_mark;

pool_mark vector_pool_mark(void);
void vector_pool_return(pool_mark mark);
void vector_pool_free(void);
