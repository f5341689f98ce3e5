/* Leaves the work at hand when memory runs out. */
#include "base/memory.h"

#include <setjmp.h>

/* The way out of the guard that this thread entered last, or NULL. */
static _Thread_local jmp_buf *innermost;

bool memory_guard(void (*work)(void *context), void *context) {
    jmp_buf *outer = innermost;
    jmp_buf way_out;
    innermost = &way_out;
    if (setjmp(way_out) != 0) {
        innermost = outer;
        return false;
    }
    work(context);
    innermost = outer;
    return true;
}

void memory_exhausted(void) {
    if (innermost != NULL)
        longjmp(*innermost, 1);
    abort();
}
