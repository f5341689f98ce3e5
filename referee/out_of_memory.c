/* What slfcheck-referee does when memory runs out. The library of slfcheck leaves this file out, and has its
 * own answer. */
#include "referee/memory.h"

/* It is the status of a file that could not be read, since nothing is known of the evidence. */
enum { STATUS_OUT_OF_MEMORY = 2 };

void memory_exhausted(void) {
    fflush(stdout);
    fputs("slfcheck-referee: out of memory\n", stderr);
    exit(STATUS_OUT_OF_MEMORY);
}
