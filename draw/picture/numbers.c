/* Exact numbers as a picture needs them: as short labels, and as parts of a length. */
#include "draw/picture/numbers.h"
#include "base/memory.h"

label label_number(const char *name, mpq_srcptr value) {
    owned char *exact = exact_text(value);
    return label_brief(name, exact);
}

double part_of_the_way(mpq_srcptr value, mpq_srcptr from, mpq_srcptr to) {
    SCOPED(mpq_t, part, length);
    mpq_sub(part, value, from);
    mpq_sub(length, to, from);
    mpq_div(part, part, length);
    return mpq_get_d(part);
}
