/* Mergeable heaps of jobs, least size first, then least index: pairing heaps that share one array of nodes.
 */
#pragma once
#include "sim/instance.h"

#define NO_JOB UINT32_MAX

typedef struct {
    int64_t size; /* a copy, beside the links: a large heap is slow for its cache misses. 0 once popped. */
    uint32_t child, sibling;
} heap_node;

typedef struct {
    heap_node *nodes;
    const int64_t *size;  /* by job, or else */
    mpz_srcptr wide_size; /* where the instance is wide */
} size_heaps;

static inline uint32_t heap_of_one(size_heaps heaps, uint32_t job) {
    heaps.nodes[job].child = NO_JOB;
    heaps.nodes[job].size = heaps.wide_size ? 0 : heaps.size[job];
    return job;
}

static inline uint32_t heap_meld(size_heaps heaps, uint32_t a, uint32_t b) {
    bool b_first = heaps.wide_size ? mpz_cmp(heaps.wide_size + b, heaps.wide_size + a) < (b < a)
                                   : heaps.nodes[b].size - heaps.nodes[a].size < (b < a);
    uint32_t root = b_first ? b : a, other = a ^ b ^ root;
    heaps.nodes[other].sibling = heaps.nodes[root].child;
    heaps.nodes[root].child = other;
    return root;
}

/* The heap without its root, or NO_JOB. */
static inline uint32_t heap_pop(size_heaps heaps, uint32_t root) {
    uint32_t pairs = NO_JOB;
    heaps.nodes[root].size = 0;
    for (uint32_t a = heaps.nodes[root].child, next; a != NO_JOB; a = next) {
        uint32_t b = heaps.nodes[a].sibling;
        next = b == NO_JOB ? NO_JOB : heaps.nodes[b].sibling;
        uint32_t pair = b == NO_JOB ? a : heap_meld(heaps, a, b);
        heaps.nodes[pair].sibling = pairs;
        pairs = pair;
    }
    root = pairs;
    for (uint32_t a = root == NO_JOB ? NO_JOB : heaps.nodes[root].sibling, next; a != NO_JOB; a = next) {
        next = heaps.nodes[a].sibling;
        root = heap_meld(heaps, root, a);
    }
    return root;
}

/* The `count` jobs, of the first `jobs`, that are still in some heap, in the order in which one heap would
 * give them up; a node's `child` is then its job. Sizes must be narrow. The caller frees the result. */
heap_node *heaps_sort(size_heaps heaps, size_t jobs, size_t count);
