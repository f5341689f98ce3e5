/* A growing list of exact numbers. */
#include "referee/numbers.h"

void number_list_init(number_list *self) { *self = (number_list){0}; }

void number_list_clear(number_list *self) {
    for (size_t i = 0; i < self->count; i++)
        mpq_clear(self->at[i]);
    free(self->at);
}

void number_list_append(number_list *self, mpq_srcptr value) {
    self->at = memory_resize(self->at, self->count + 1, sizeof(mpq_t));
    mpq_init(self->at[self->count]);
    mpq_set(self->at[self->count], value);
    self->count++;
}

static int compare_numbers(const void *a, const void *b) { return mpq_cmp(a, b); }

void number_list_sort(number_list *self) {
    if (self->count > 1)
        qsort(self->at, self->count, sizeof(mpq_t), compare_numbers);
}

/* By bisection: all numbers before `low` are at most the limit, and none from `high` on is. */
size_t number_list_count_up_to(const number_list *self, mpq_srcptr limit) {
    size_t low = 0;
    size_t high = self->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (mpq_cmp(self->at[middle], limit) <= 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
