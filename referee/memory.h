/* Allocation that never returns NULL, and local variables that are released when their block ends. */
#pragma once
#include <stdbool.h>
#include <stdio.h> /* It comes before gmp.h, which only then declares its stream functions. */
#include <stdlib.h>

#include <gmp.h>

/* The number of items in an array. */
#define COUNT(array) (sizeof(array) / sizeof(__typeof__((array)[0])))

/* Gives up for lack of memory. Each program defines this; the referee does so in out_of_memory.c. */
_Noreturn void memory_exhausted(void);

/* Returns `block`, which an allocator has just returned, or gives up if it is NULL. */
void *memory_present(void *block);

/* Returns room for `count` items of `size` bytes, filled with zeros. */
void *memory_new(size_t count, size_t size);

/* Changes the room in `block`, which may be NULL, to `count` items. New room is not filled. */
void *memory_resize(void *block, size_t count, size_t size);

/* `SCOPED(thing, a)` declares `thing a` and calls `thing_init(&a)`. The compiler then calls `thing_clear(&a)`
 * wherever the block is left. Up to three variables can be declared at once, as in `SCOPED(mpq_t, a, b)`.
 * SCOPED_FOURTH picks its fourth argument, which is SCOPED_1 after one name, and SCOPED_2 after two. */
#define SCOPED(type, ...) SCOPED_FOURTH(__VA_ARGS__, SCOPED_3, SCOPED_2, SCOPED_1, )(type, __VA_ARGS__)
#define SCOPED_FOURTH(a, b, c, fourth, ...) fourth
/* clang-format off */
#define SCOPED_1(type, a) __attribute__((cleanup(type##_clear))) type a; type##_init(&(a))
#define SCOPED_2(type, a, b) SCOPED_1(type, a); SCOPED_1(type, b)
#define SCOPED_3(type, a, b, c) SCOPED_2(type, a, b); SCOPED_1(type, c)
/* clang-format on */

/* These let SCOPED declare GMP's rationals, which start as 0. */
static inline void mpq_t_init(mpq_t *value) { mpq_init(*value); }
static inline void mpq_t_clear(mpq_t *value) { mpq_clear(*value); }
