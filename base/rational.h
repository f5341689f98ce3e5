/* An exact number in a result: its value beside its text in lowest terms. It never changes. NULL is "none".
 */
#pragma once
#include "base/exact.h"

typedef struct {
    mpq_t value;
    char *text;
} rational;

rational *rational_new(mpq_srcptr value);
rational *rational_copy(const rational *number);
void rational_free(rational *number);

/* Both read the written form alone, such as "-5/2", but with any number of digits. They give false and NULL
 * for any other text, and for NULL. */
bool exact_read_written(mpq_ptr value, const char *text);
rational *rational_read(const char *text);

/* For a local that is freed when its block ends. */
static inline void rational_release(rational *const *number) { rational_free(*number); }
#define owned_rational __attribute__((cleanup(rational_release))) rational

/* NULL is less than any number. */
int rational_compare(const rational *a, const rational *b);

/* These give NULL and NaN for NULL. The double is for pictures and tables, and never for a verdict. */
const char *rational_text(const rational *number);
double rational_double(const rational *number);
