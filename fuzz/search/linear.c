/* Arithmetic on linear forms, and the simplex method with Bland's rule. */
#include "fuzz/search/linear.h"

void form_init(const region *region, form *self) {
    *self = (form){exact_array_new(region->terms), region->terms};
}

void form_clear(form *self) { exact_array_free(self->by, self->terms); }

void form_set(form *to, const form *from) {
    for (size_t i = 0; i < to->terms; i++)
        mpq_set(to->by + i, from->by + i);
}

typedef void operation(mpq_ptr, mpq_srcptr, mpq_srcptr);

/* These two pass over terms of 0. Most terms are 0, and GMP is slow to see that. */
static void combine(operation *apply, form *to, const form *a, const form *b) {
    for (size_t i = 0; i < to->terms; i++) {
        if (mpq_sgn(b->by + i) == 0)
            mpq_set(to->by + i, a->by + i);
        else
            apply(to->by + i, a->by + i, b->by + i);
    }
}

static void scale(operation *apply, form *to, const form *a, mpq_srcptr number) {
    for (size_t i = 0; i < to->terms; i++) {
        if (mpq_sgn(a->by + i) == 0)
            mpq_set(to->by + i, a->by + i);
        else
            apply(to->by + i, a->by + i, number);
    }
}

void form_add(form *to, const form *a, const form *b) { combine(mpq_add, to, a, b); }
void form_sub(form *to, const form *a, const form *b) { combine(mpq_sub, to, a, b); }
void form_times(form *to, const form *a, mpq_srcptr factor) { scale(mpq_mul, to, a, factor); }
void form_over(form *to, const form *a, mpq_srcptr divisor) { scale(mpq_div, to, a, divisor); }

static bool same_slopes(const form *a, const form *b) {
    for (size_t i = 1; i < a->terms; i++)
        if (!mpq_equal(a->by + i, b->by + i))
            return false;
    return true;
}

static form *find_parallel_row(const region *self, const form *row) {
    for (size_t i = 0; i < self->count; i++)
        if (same_slopes(&self->rows[i], row))
            return &self->rows[i];
    return NULL;
}

/* Of parallel rows, only the tightest stays. */
void region_add(region *self, const form *low, const form *high) {
    if (same_slopes(low, high))
        return;
    form row;
    form_init(self, &row);
    form_sub(&row, high, low);
    form *parallel = find_parallel_row(self, &row);
    if (parallel == NULL) {
        self->rows = memory_reserve(self->rows, &self->capacity, self->count + 1, sizeof row);
        self->rows[self->count++] = row;
        return;
    }
    if (mpq_cmp(row.by, parallel->by) < 0)
        mpq_swap(row.by, parallel->by);
    form_clear(&row);
}

bool form_less(region *region, const form *a, const form *b) {
    bool less = mpq_cmp(a->by, b->by) < 0;
    if (less)
        region_add(region, a, b);
    else
        region_add(region, b, a);
    return less;
}

void region_clear(region *self) {
    for (size_t i = 0; i < self->count; i++)
        form_clear(&self->rows[i]);
    free(self->rows);
}

/* The simplex method. Each variable starts free to move either way. A pivot replaces it by the slack of a
 * row, which may only go up. `slack_of` holds the number of that row, counted from 1, or else FREE. */
enum { FREE = 0, NO_VARIABLE = 0 };

/* Bland's rule: of the variables that can raise the objective, the first. Free ones come before slacks. */
static size_t choose_entering(const form *objective, const size_t *slack_of) {
    size_t chosen = NO_VARIABLE;
    for (size_t i = 1; i < objective->terms; i++) {
        int slope = mpq_sgn(objective->by + i);
        bool can_raise = slope > 0 || (slope < 0 && slack_of[i] == FREE);
        if (can_raise && (chosen == NO_VARIABLE || slack_of[i] < slack_of[chosen]))
            chosen = i;
    }
    return chosen;
}

/* The first row to reach 0 as the variable moves up, for a `direction` of 1, or down, for -1; or NULL. */
static form *choose_leaving(const region *self, size_t variable, int direction) {
    SCOPED(mpq_t, distance, least);
    form *chosen = NULL;
    for (size_t i = 0; i < self->count; i++) {
        form *row = &self->rows[i];
        if (mpq_sgn(row->by + variable) != -direction)
            continue;
        mpq_div(distance, row->by, row->by + variable);
        mpq_abs(distance, distance);
        if (chosen == NULL || mpq_cmp(distance, least) < 0) {
            chosen = row;
            mpq_swap(least, distance);
        }
    }
    return chosen;
}

/* Rewrites each of the forms, other than `row`, with the slack of `row` in place of the variable. */
static void substitute(form *forms, size_t count, const form *row, size_t variable) {
    SCOPED(mpq_t, product);
    for (form *other = forms; other < forms + count; other++) {
        mpq_ptr slope = other->by + variable;
        if (other == row || mpq_sgn(slope) == 0)
            continue;
        mpq_div(slope, slope, row->by + variable);
        for (size_t i = 0; i < row->terms; i++) {
            if (i == variable || mpq_sgn(row->by + i) == 0)
                continue;
            mpq_mul(product, slope, row->by + i);
            mpq_sub(other->by + i, other->by + i, product);
        }
    }
}

static void pivot(region *self, form *forms, form *row, size_t variable) {
    substitute(forms, self->terms, row, variable);
    substitute(self->rows, self->count, row, variable);
    for (size_t i = 0; i < self->terms; i++)
        mpq_set_ui(row->by + i, 0, 1);
    mpq_set_ui(row->by + variable, 1, 1);
}

void region_maximise(region *self, form *forms) {
    const form *objective = &forms[0];
    owned size_t *slack_of = memory_new(self->terms, sizeof *slack_of);
    for (;;) {
        size_t variable = choose_entering(objective, slack_of);
        if (variable == NO_VARIABLE)
            return;
        form *row = choose_leaving(self, variable, mpq_sgn(objective->by + variable));
        if (row == NULL)
            return;
        pivot(self, forms, row, variable);
        slack_of[variable] = row - self->rows + 1;
    }
}
