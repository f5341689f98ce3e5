/* Sorts an instance by release, and then by row. sim/instance.h declares it. */
#include "base/memory.h"
#include "sim/instance.h"

#include <stdlib.h>
#include <string.h>

enum { RADIX_BITS = 9, RADIX = 1 << RADIX_BITS };

static int compare_releases(const instance *instance, size_t a, size_t b) {
    if (instance->wide)
        return mpz_cmp(instance->wide_release + a, instance->wide_release + b);
    if (instance->release[a] == instance->release[b])
        return 0;
    return instance->release[a] < instance->release[b] ? -1 : 1;
}

static int compare_rows(const void *left, const void *right, void *instance) {
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    int order = compare_releases(instance, a, b);
    if (order != 0 || a == b)
        return order;
    return a < b ? -1 : 1;
}

static bool is_sorted(const instance *instance) {
    for (size_t job = 1; job < instance->jobs; job++)
        if (compare_releases(instance, job - 1, job) > 0)
            return false;
    return true;
}

/* Returns a new array with the values in the order of the instance's rows, and frees the old one. */
static void *in_order_of_rows(void *values, size_t size, const instance *instance) {
    char *sorted = memory_resize(NULL, instance->capacity, size);
    for (size_t j = 0; j < instance->jobs; j++)
        memcpy(sorted + j * size, (char *)values + instance->row[j] * size, size);
    free(values);
    return sorted;
}

/* Puts each value of the jobs, from `first_value` on, in the order of the rows. */
static void reorder_values(instance *instance, int first_value) {
    for (int which = first_value; which < instance_values(instance); which++) {
        if (instance->wide)
            instance->wide_values[which] =
                in_order_of_rows(instance->wide_values[which], sizeof(mpz_t), instance);
        else
            instance->narrow[which] = in_order_of_rows(instance->narrow[which], sizeof(int64_t), instance);
    }
}

static int64_t least_release(const instance *instance) {
    int64_t least = instance->release[0];
    for (size_t j = 1; j < instance->jobs; j++)
        if (instance->release[j] < least)
            least = instance->release[j];
    return least;
}

/* Releases may be negative, so the sort is by their distance from the least, which fits 64 unsigned bits. */
static uint64_t distance(int64_t release, int64_t least) { return (uint64_t)release - (uint64_t)least; }

/* Copies the releases and rows out, in the order of one digit. Those with the same digit keep their order. */
static void sort_by_digit(int64_t *release, uint32_t *row, const instance *instance, int64_t least,
                          int shift) {
    const int64_t *old_release = instance->release;
    const uint32_t *old_row = instance->row;
    size_t jobs = instance->jobs;
    uint32_t start[RADIX + 1] = {0};
    for (size_t j = 0; j < jobs; j++)
        start[(distance(old_release[j], least) >> shift) % RADIX + 1]++;
    for (int digit = 1; digit < RADIX; digit++)
        start[digit] += start[digit - 1];
    for (size_t j = 0; j < jobs; j++) {
        uint32_t place = start[(distance(old_release[j], least) >> shift) % RADIX]++;
        release[place] = old_release[j];
        row[place] = old_row[j];
    }
}

/* Sorts `release` and `row` together, lowest digit first, which keeps equal releases in their order. */
static void radix_sort(instance *instance) {
    assert(instance->jobs > 0 && !instance->wide);
    int64_t least = least_release(instance);
    uint64_t used_bits = 0;
    for (size_t j = 0; j < instance->jobs; j++)
        used_bits |= distance(instance->release[j], least);
    owned int64_t *spare_release = memory_resize(NULL, instance->capacity, sizeof *spare_release);
    owned uint32_t *spare_row = memory_resize(NULL, instance->jobs, sizeof *spare_row);
    for (int shift = 0; shift < 64 && used_bits >> shift != 0; shift += RADIX_BITS) {
        sort_by_digit(spare_release, spare_row, instance, least, shift);
        int64_t *old_release = instance->release;
        uint32_t *old_row = instance->row;
        instance->release = spare_release;
        instance->row = spare_row;
        spare_release = old_release;
        spare_row = old_row;
    }
}

void instance_sort(instance *instance) {
    assert(instance->jobs <= UINT32_MAX);
    if (is_sorted(instance))
        return;
    instance->row = memory_resize(instance->row, instance->jobs, sizeof *instance->row);
    for (uint32_t job = 0; job < instance->jobs; job++)
        instance->row[job] = job;
    if (instance->wide || instance->jobs < RADIX) {
        qsort_r(instance->row, instance->jobs, sizeof *instance->row, compare_rows, instance);
        reorder_values(instance, JOB_RELEASE);
    } else {
        radix_sort(instance);
        reorder_values(instance, JOB_SIZE);
    }
}
