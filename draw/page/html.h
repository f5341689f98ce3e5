/* The small pieces that several sections of the page are made of. */
#pragma once
#include "draw/picture/markup.h"
#include "report/overview/measurement.h"

void html_badge(FILE *stream, conclusion conclusion);

/* Opens a table in a box that scrolls. A '|' stands between the heads, and one that starts with '>' is over
 * numbers. */
void html_table(FILE *stream, const char *class, const char *heads);
void html_table_end(FILE *stream);

/* The cell of a table for an exact ratio, or for NULL. */
void html_ratio_cell(FILE *stream, const rational *ratio);

/* Such as "ε = 1/2". */
label label_eps(const rational *eps);
label label_eps_of(const claim *claim);

/* As `label_brief`, for a number that has no text yet. */
label label_of_value(const char *name, mpq_srcptr value);

/* Such as "3 jobs", or "3 jobs and a tail". */
label label_jobs(uint64_t jobs, bool has_tail);

/* Where a witness comes from, such as "poisson, 32 jobs". */
label label_origin(const measurement *found, measure measure);
