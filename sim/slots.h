/* The active jobs of sim/ranker.h, each in a slot, and the pairing heaps that link them. */
#pragma once
#include "sim/ranker_rule.h"

#include <stddef.h>
#include <string.h>

/* The two heaps that a slot can be in. A queue is ordered by rank, and a group by the rank at which each
 * member changes next. A group stands in the queue as the slot at the root of its members. */
enum { IN_QUEUE, IN_GROUP, SLOT_HEAPS };

typedef struct slot {
    amount scaled_rank, work_per_rank; /* An entry of the queue has the rank scaled_rank / work_per_rank. */
    amount change;  /* In a group, the rank at which it changes next. Alone, the work until then. */
    amount elapsed; /* Its parts of elapsed work at that change, or 0 if it completes then. */
    uint64_t order; /* It breaks ties of rank; see ORDER_RISES. */
    const ranker_node *piece;
    struct {
        struct slot *child, *sibling;
    } links[SLOT_HEAPS];
} slot;

ALWAYS_INLINE uint32_t slot_job(const slot *self) { return (uint32_t)self->order; }
/* Whether the job's next change is its completion. */
ALWAYS_INLINE bool slot_completes_next(const slot *self) { return !amount_is_positive(self->elapsed); }

ALWAYS_INLINE bool slot_rises(const slot *self) { return (self->order & ORDER_RISES) != 0; }

static inline slot *slots_new(size_t count) {
    slot *slots = memory_resize(NULL, count, sizeof(slot));
    for (size_t i = 0; i < amounts_to_init(count); i++) {
        amount_init(slots[i].scaled_rank);
        amount_init(slots[i].work_per_rank);
        amount_init(slots[i].change);
        amount_init(slots[i].elapsed);
    }
    return slots;
}

static inline void slots_free(slot *slots, size_t count) {
    for (size_t i = 0; i < amounts_to_init(count); i++) {
        amount_clear(slots[i].scaled_rank);
        amount_clear(slots[i].work_per_rank);
        amount_clear(slots[i].change);
        amount_clear(slots[i].elapsed);
    }
    free(slots);
}

ALWAYS_INLINE bool slot_precedes(int heap, const slot *a, const slot *b) {
    if (heap == IN_GROUP)
        return amount_less(a->change, b->change);
    return fraction_less(a->scaled_rank, a->work_per_rank, b->scaled_rank, b->work_per_rank,
                         a->order < b->order);
}

/* This is written without a branch, which would be a guess. */
ALWAYS_INLINE void slots_exchange_if(bool condition, slot **a, slot **b) {
    ptrdiff_t mask = -(ptrdiff_t)one_if(condition);
    ptrdiff_t distance = ((char *)*b - (char *)*a) & mask;
    *a = (slot *)((char *)*a + distance);
    *b = (slot *)((char *)*b - distance);
}

/* Joins two heaps, and returns the root. */
ALWAYS_INLINE slot *slots_meld(int heap, slot *root, slot *other) {
    slots_exchange_if(slot_precedes(heap, other, root), &root, &other);
    other->links[heap].sibling = root->links[heap].child;
    root->links[heap].child = other;
    return root;
}

ALWAYS_INLINE void slots_push(int heap, slot **root, slot *added) {
    added->links[heap].child = NULL;
    *root = *root != NULL ? slots_meld(heap, *root, added) : added;
}

/* Returns the heap without its root, or NULL. The children are melded two by two, and then from the last. */
ALWAYS_INLINE slot *slots_pop(int heap, const slot *root) {
    slot *rest = root->links[heap].child;
    if (rest == NULL || rest->links[heap].sibling == NULL)
        return rest;
    slot *pairs = NULL;
    do {
        slot *second = rest->links[heap].sibling;
        slot *next = second->links[heap].sibling;
        slot *pair = slots_meld(heap, rest, second);
        pair->links[heap].sibling = pairs;
        pairs = pair;
        rest = next;
    } while (rest != NULL && rest->links[heap].sibling != NULL);
    if (rest == NULL) {
        rest = pairs;
        pairs = pairs->links[heap].sibling;
    }
    while (pairs != NULL) {
        slot *next = pairs->links[heap].sibling;
        rest = slots_meld(heap, rest, pairs);
        pairs = next;
    }
    return rest;
}

/* The rest of this file sorts a large heap. It sorts words that have a key in the high half, and the index of
 * a slot in the low half. */
enum {
    SLOTS_WORTH_SORTING = 2048,
    SLOTS_KEY_SHIFT = 32,
    SLOTS_DIGIT_BITS = 11,
    SLOTS_DIGITS = 1 << SLOTS_DIGIT_BITS,
};

/* The slot's place in the heap's order, rounded to a float, as bits that compare as floats do. */
static inline uint64_t slot_rough_key(int heap, const slot *self) {
    const uint32_t sign = UINT32_C(1) << 31;
    float key = heap == IN_GROUP ? amount_to_float(self->change)
                                 : amount_to_float(self->scaled_rank) / amount_to_float(self->work_per_rank);
    uint32_t bits;
    memcpy(&bits, &key, sizeof bits);
    return (bits & sign) != 0 ? ~bits : bits | sign;
}

/* Lists a word for each slot below the root, and returns their number. */
static inline size_t slots_list_descendants(uint64_t *words, int heap, const slot *root, const slot *slots) {
    size_t count = 0;
    words[count++] = (uint64_t)(root->links[heap].child - slots);
    for (size_t i = 0; i < count; i++) {
        const slot *at = slots + words[i];
        words[i] |= slot_rough_key(heap, at) << SLOTS_KEY_SHIFT;
        if (at->links[heap].child != NULL)
            words[count++] = (uint64_t)(at->links[heap].child - slots);
        if (at->links[heap].sibling != NULL)
            words[count++] = (uint64_t)(at->links[heap].sibling - slots);
    }
    return count;
}

static void slots_sort_by_digit(uint64_t *to, const uint64_t *from, size_t count, int digit) {
    size_t place[SLOTS_DIGITS + 1] = {0};
    int shift = SLOTS_KEY_SHIFT + digit * SLOTS_DIGIT_BITS;
    for (size_t i = 0; i < count; i++)
        place[(from[i] >> shift) % SLOTS_DIGITS + 1]++;
    for (size_t value = 1; value < SLOTS_DIGITS; value++)
        place[value] += place[value - 1];
    for (size_t i = 0; i < count; i++)
        to[place[(from[i] >> shift) % SLOTS_DIGITS]++] = from[i];
}

/* Past the cache, one sort is several times faster than emptying a heap. So this pushes all that is below the
 * root anew, last first, which leaves nearly one chain. The rough order decides only the speed.
 * The slots in use lie from `slots` to before `end`. */
NEVER_INLINE void slots_sort_heap(int heap, slot *root, slot *slots, const slot *end) {
    if (root->links[heap].child == NULL)
        return;
    owned uint64_t *words = memory_resize(NULL, 2 * (size_t)(end - slots), sizeof *words);
    size_t count = slots_list_descendants(words, heap, root, slots);
    uint64_t *sorted = words + count;
    slots_sort_by_digit(sorted, words, count, 0);
    slots_sort_by_digit(words, sorted, count, 1);
    slots_sort_by_digit(sorted, words, count, 2);
    slot *chain = NULL;
    do {
        count--;
        slots_push(heap, &chain, slots + (uint32_t)sorted[count]);
    } while (count > 0);
    chain->links[heap].sibling = NULL;
    root->links[heap].child = chain;
}
