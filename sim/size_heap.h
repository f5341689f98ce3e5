/* The kernel's heaps of jobs, with the least size first, and then the least index. They are pairing heaps,
 * which merge in one step, and all lie in one array with a node for each job. */
#pragma once
#include "base/memory.h"
#include "sim/branchless.h"
#include "sim/instance.h"

#define NO_NODE UINT32_MAX

typedef struct {
    /* The size is copied beside the links, since a large heap is slow for its cache misses. It is 0 once the
     * job has left its heap. */
    int64_t size;
    uint32_t child, sibling;
} heap_node;

typedef struct {
    heap_node *nodes;
    const int64_t *size;  /* The sizes by job, unless the instance is wide. */
    mpz_srcptr wide_size; /* The sizes by job if it is, and otherwise NULL. */
} size_heaps;

static inline uint32_t heap_of_one(size_heaps heaps, uint32_t job) {
    heaps.nodes[job].child = NO_NODE;
    heaps.nodes[job].size = heaps.wide_size != NULL ? 0 : heaps.size[job];
    return job;
}

ALWAYS_INLINE bool heap_precedes(size_heaps heaps, uint32_t a, uint32_t b) {
    int wins_tie = one_if(a < b);
    if (heaps.wide_size != NULL)
        return mpz_cmp(heaps.wide_size + a, heaps.wide_size + b) < wins_tie;
    return heaps.nodes[a].size - heaps.nodes[b].size < wins_tie;
}

ALWAYS_INLINE uint32_t other_of_two(uint32_t a, uint32_t b, uint32_t chosen) { return a ^ b ^ chosen; }

/* Joins two heaps, and returns the root. */
static inline uint32_t heap_meld(size_heaps heaps, uint32_t a, uint32_t b) {
    uint32_t root = heap_precedes(heaps, b, a) ? b : a;
    uint32_t other = other_of_two(a, b, root);
    heaps.nodes[other].sibling = heaps.nodes[root].child;
    heaps.nodes[root].child = other;
    return root;
}

/* Melds a list of siblings two by two, and returns the list of the results, last first. */
ALWAYS_INLINE uint32_t heap_meld_pairs(size_heaps heaps, uint32_t first) {
    uint32_t pairs = NO_NODE;
    while (first != NO_NODE) {
        uint32_t second = heaps.nodes[first].sibling;
        uint32_t next = second == NO_NODE ? NO_NODE : heaps.nodes[second].sibling;
        uint32_t pair = second == NO_NODE ? first : heap_meld(heaps, first, second);
        heaps.nodes[pair].sibling = pairs;
        pairs = pair;
        first = next;
    }
    return pairs;
}

/* Returns the heap without its root, or NO_NODE. */
static inline uint32_t heap_pop(size_heaps heaps, uint32_t root) {
    heaps.nodes[root].size = 0;
    uint32_t rest = heap_meld_pairs(heaps, heaps.nodes[root].child);
    if (rest == NO_NODE)
        return NO_NODE;
    uint32_t pair = heaps.nodes[rest].sibling;
    while (pair != NO_NODE) {
        uint32_t next = heaps.nodes[pair].sibling;
        rest = heap_meld(heaps, rest, pair);
        pair = next;
    }
    return rest;
}

enum { SIZE_BITS = 63, SIZE_DIGIT_BITS = 11, SIZE_DIGITS = 1 << SIZE_DIGIT_BITS };

static void heaps_sort_by_digit(heap_node *to, const heap_node *from, size_t count, int shift) {
    size_t place[SIZE_DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++)
        place[(from[i].size >> shift) % SIZE_DIGITS + 1]++;
    for (size_t digit = 1; digit < SIZE_DIGITS; digit++)
        place[digit] += place[digit - 1];
    for (size_t i = 0; i < count; i++)
        to[place[(from[i].size >> shift) % SIZE_DIGITS]++] = from[i];
}

/* Of the first `jobs` jobs, `count` are still in some heap. This lists them in the order in which one heap
 * would give them up, each as a node whose `child` is the job. The caller frees the list.
 *
 * It is a radix sort, which keeps equal sizes in order of index. The nodes are its second buffer, so the
 * heaps are lost. The instance must not be wide. */
NEVER_INLINE heap_node *heaps_sort(size_heaps heaps, size_t jobs, size_t count) {
    assert(heaps.wide_size == NULL && count <= jobs);
    heap_node *sorted = memory_resize(NULL, count + 1, sizeof *sorted);
    heap_node *end = sorted;
    int64_t used_bits = 0;
    for (uint32_t job = 0; job < jobs; job++) {
        int64_t size = heaps.nodes[job].size;
        *end = (heap_node){.size = size, .child = job};
        end += one_if(size > 0);
        used_bits |= size;
    }
    for (int shift = 0; shift < SIZE_BITS && used_bits >> shift != 0; shift += 2 * SIZE_DIGIT_BITS) {
        heaps_sort_by_digit(heaps.nodes, sorted, count, shift);
        heaps_sort_by_digit(sorted, heaps.nodes, count, shift + SIZE_DIGIT_BITS);
    }
    return sorted;
}
