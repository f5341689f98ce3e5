/* What the name of a column says: the role that it stands for, and its unit. */
#pragma once
#include "input/role.h"
#include "input/span.h"

/* A name in lower case without its punctuation: "Submit time (s)" is "submittimes", with the unit last. */
typedef struct {
    char letters[sizeof(shown)];
    size_t length;
    size_t stem_end; /* where the unit starts, or an "in" before it */
    size_t unit_start;
} column_heading;

column_heading heading_of(span cell);

/* These point into the heading. */
span heading_letters(const column_heading *heading);
span heading_stem(const column_heading *heading);
span heading_unit(const column_heading *heading);

/* Whether the stem is one of the usual names for that one of a job's values. */
bool stem_names_role(span stem, role role);
