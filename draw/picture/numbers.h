/* Exact numbers as a picture needs them: as short labels, and as parts of a length. */
#pragma once
#include "base/exact.h"
#include "draw/picture/markup.h"

/* `label_brief` of a number. */
label label_number(const char *name, mpq_srcptr value);

/* It is 0 at `from`, and 1 at `to`, which is another number. Only the result is rounded. */
double part_of_the_way(mpq_srcptr value, mpq_srcptr from, mpq_srcptr to);
