/* Linear forms over the rationals, regions that they bound, and the simplex method on those. */
#pragma once
#include "base/exact.h"

/* A linear form in how far each variable moves. by[0] is its value where they stand, and by[i] its slope in
 * variable i. */
typedef struct {
    mpq_ptr by;
    size_t terms;
} form;

/* The moves for which every row is at 0 or above. Start from one with only `terms` set. */
typedef struct {
    size_t terms;
    form *rows;
    size_t count, capacity;
} region;

/* A form starts as 0, with as many terms as the region. */
void form_init(const region *region, form *self);
void form_clear(form *self);
void form_set(form *to, const form *from);
void form_add(form *to, const form *a, const form *b);
void form_sub(form *to, const form *a, const form *b);
void form_times(form *to, const form *a, mpq_srcptr factor);
void form_over(form *to, const form *a, mpq_srcptr divisor);

/* Whether a < b where the variables stand. It narrows the region to where the order stays, or they tie. */
bool form_less(region *region, const form *a, const form *b);

/* Narrows the region to where low <= high. */
void region_add(region *self, const form *low, const form *high);
void region_clear(region *self);

/* Maximises forms[0] by the simplex method, from where the variables stand. There are `terms` forms, and the
 * by[0] of each becomes its value at the best corner. It stops short of a ray with no end. The region is then
 * in other variables, and only good for clearing. */
void region_maximise(region *self, form *forms);
