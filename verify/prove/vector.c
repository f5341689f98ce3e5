/* The pool of wide vectors, and the arithmetic that is not inlined. */
#include "verify/prove/vector.h"

#include <string.h>

static _Thread_local struct {
    integer (*entries)[VECTOR_WIDTH];
    size_t used, capacity;
} vector_pool;

static bool all_fit_narrow(const integer *entries) {
    for (int i = 0; i < VECTOR_WIDTH; i++)
        if (!vector_fits_narrow(entries[i]))
            return false;
    return true;
}

static int16_t sign_of(integer a) {
    if (a == 0)
        return 0;
    return a > 0 ? 1 : -1;
}

static void set_entries(vector *v, const integer *entries) {
    if (all_fit_narrow(entries)) {
        for (int i = 0; i < VECTOR_WIDTH; i++)
            v->narrow[i] = (int16_t)entries[i];
        v->wide = 0;
        return;
    }
    for (int i = 0; i < VECTOR_WIDTH; i++)
        v->narrow[i] = sign_of(entries[i]);
    vector_pool.entries = memory_reserve(vector_pool.entries, &vector_pool.capacity, vector_pool.used + 1,
                                         sizeof *vector_pool.entries);
    memcpy(vector_pool.entries[vector_pool.used], entries, sizeof *vector_pool.entries);
    vector_pool.used++;
    v->wide = vector_pool.used;
}

vector vector_unit(int entry) {
    assert(entry >= 0 && entry < VECTOR_WIDTH);
    vector unit = {0};
    unit.narrow[entry] = 1;
    return unit;
}

integer vector_at(const vector *v, int entry) {
    return v->wide != 0 ? vector_pool.entries[v->wide - 1][entry] : v->narrow[entry];
}

integer vector_dot_wide(const vector *v, const vector *w) {
    integer sum = 0;
    for (int i = 0; i < VECTOR_WIDTH; i++)
        if (vector_at(v, i) != 0)
            sum = integer_cross(1, sum, vector_at(v, i), vector_at(w, i));
    return sum;
}

void vector_combine_wide(vector *sum, integer a, const vector *v, integer b, const vector *w) {
    integer entries[VECTOR_WIDTH];
    for (int i = 0; i < VECTOR_WIDTH; i++)
        entries[i] = integer_cross(a, vector_at(v, i), b, vector_at(w, i));
    set_entries(sum, entries);
}

integer vector_reduce(vector *v, integer also) {
    integer entries[VECTOR_WIDTH];
    integer divisor = also;
    for (int i = 0; i < VECTOR_WIDTH && divisor != 1; i++) {
        entries[i] = vector_at(v, i);
        if (entries[i] != 0)
            divisor = integer_gcd(divisor, entries[i]);
    }
    if (divisor <= 1)
        return also;
    for (int i = 0; i < VECTOR_WIDTH; i++)
        if (entries[i] != 0)
            entries[i] = integer_over(entries[i], divisor);
    set_entries(v, entries);
    return integer_over(also, divisor);
}

bool vector_equal(const vector *v, const vector *w) {
    if (v->wide == 0 || w->wide == 0)
        return v->wide == w->wide && memcmp(v->narrow, w->narrow, sizeof v->narrow) == 0;
    for (int i = 0; i < VECTOR_WIDTH; i++)
        if (integer_plus(vector_at(v, i), -vector_at(w, i)) != 0)
            return false;
    return true;
}

bool vector_is_obvious(const vector *form, int jobs, bool *positive) {
    int16_t least = 0;
    int16_t most = 0;
    VECTOR_LOOP
    for (int i = 0; i < VECTOR_WIDTH; i++) {
        least = (int16_t)(form->narrow[i] < least ? form->narrow[i] : least);
        most = (int16_t)(form->narrow[i] > most ? form->narrow[i] : most);
    }
    *positive = most > 0;
    if (most == 0)
        return true;
    if (least < 0)
        return false;
    /* No entry is negative. Of an instance's entries, only the sizes are never 0. */
    for (int job = 0; job < jobs; job++)
        if (form->narrow[vector_size(job)] != 0)
            return true;
    return false;
}

pool_mark vector_pool_mark(void) { return (pool_mark){integer_pool_size(), vector_pool.used}; }

void vector_pool_return(pool_mark mark) {
    assert(mark.vectors <= vector_pool.used);
    vector_pool.used = mark.vectors;
    integer_pool_return(mark.integers);
}

void vector_pool_free(void) {
    free(vector_pool.entries);
    memset(&vector_pool, 0, sizeof vector_pool);
    integer_pool_free();
}
