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

bool exact_read_written(mpq_ptr value, const char *text) {
    if (!text || text[0] == '\0' || strspn(text, "-/0123456789") < strlen(text))
        return false;
    if (mpq_set_str(value, text, 10) != 0 || mpz_sgn(mpq_denref(value)) <= 0) {
        mpq_set_ui(value, 0, 1);
        return false;
    }
    mpq_canonicalize(value);
    return true;
}

rational *rational_read(const char *text) {
    SCOPED(mpq_t, value);
    return exact_read_written(value, text) ? rational_new(value) : NULL;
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
