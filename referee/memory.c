/* Allocation that never returns NULL. */
#include "referee/memory.h"

/* An allocator may answer a request for nothing with NULL, which would look like a failure. */
static size_t at_least_one(size_t count) { return count > 0 ? count : 1; }

void *memory_present(void *block) {
    if (block == NULL)
        memory_exhausted();
    return block;
}

void *memory_new(size_t count, size_t size) { return memory_present(calloc(at_least_one(count), size)); }

void *memory_resize(void *block, size_t count, size_t size) {
    return memory_present(reallocarray(block, at_least_one(count), size));
}
