/* A growing list of exact numbers. */
#pragma once
#include "referee/memory.h"

typedef struct {
    mpq_t *at;
    size_t count;
} number_list;

void number_list_init(number_list *self);
void number_list_clear(number_list *self);
void number_list_append(number_list *self, mpq_srcptr value);

/* Puts the numbers in rising order. */
void number_list_sort(number_list *self);

/* How many numbers of a sorted list are at most `limit`. */
size_t number_list_count_up_to(const number_list *self, mpq_srcptr limit);
