/* Small choices that compile to no branch. The engines use them where the processor could only guess the
 * answer, since a wrong guess costs more than a whole step. */
#pragma once
#include <stdbool.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define NEVER_INLINE static __attribute__((noinline))
#define RARELY(condition) __builtin_expect(condition, false)

ALWAYS_INLINE int one_if(bool condition) { return condition ? 1 : 0; }

/* These are `||` and `&&`, but both operands are always worked out. */
ALWAYS_INLINE bool either(bool a, bool b) { return a | b; }
ALWAYS_INLINE bool both(bool a, bool b) { return a & b; }
