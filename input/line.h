/* Which lines of a table have content. A rule is a line of dashes or the like, which is only for the eye. */
#pragma once
#include "input/span.h"

typedef enum { LINE_CONTENT, LINE_BLANK, LINE_RULE, LINE_COMMENT } line_kind;

/* The kind of the line that opens `text`. */
line_kind line_classify(span text, char separator);

/* Moves `text` to the next line with content. Returns the last comment on the way, without its mark, or NULL.
 */
const char *line_skip_to_content(span *text, char separator);
