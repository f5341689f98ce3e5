#include "base/rational.h"

#include <math.h>
#include <string.h>

rational *rational_new(mpq_srcptr value) {
    rational *number = memory_new(1, sizeof *number);
    mpq_init(number->value);
    mpq_set(number->value, value);
    number->text = exact_text(value);
    return number;
}

rational *rational_copy(const rational *number) { return number ? rational_new(number->value) : NULL; }

void rational_free(rational *number) {
    if (!number)
        return;
    mpq_clear(number->value);
    free(number->text);
    free(number);
}

rational *rational_read(const char *text) {
    if (!text || text[0] == '\0' || strspn(text, "-/0123456789") < strlen(text))
        return NULL;
    SCOPED(mpq_t, value);
    if (mpq_set_str(value, text, 10) != 0 || mpz_sgn(mpq_denref(value)) <= 0)
        return NULL;
    mpq_canonicalize(value);
    return rational_new(value);
}

int rational_compare(const rational *a, const rational *b) {
    if (a && b)
        return mpq_cmp(a->value, b->value);
    if (a)
        return 1;
    return b ? -1 : 0;
}

const char *rational_text(const rational *number) { return number ? number->text : NULL; }

double rational_double(const rational *number) { return number ? mpq_get_d(number->value) : NAN; }
