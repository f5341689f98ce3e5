/* Texts that may be NULL, and users' texts made safe to print. The caller frees each text that is made. */
#pragma once
#include "base/memory.h"

/* NULL stays NULL. */
char *text_copy(const char *text);

/* NULL equals NULL alone. */
bool text_equals(const char *a, const char *b);

bool text_starts_with(const char *text, const char *start);

static inline const char *text_or(const char *text, const char *otherwise) { return text ? text : otherwise; }

/* The ending of a noun after this count. */
static inline const char *text_plural(double count) { return count == 1 ? "" : "s"; }

/* With each control character as '?', so that users' text cannot drive a terminal. */
char *text_for_terminal(const char *text, bool keep_lines);

/* One word for a POSIX shell, quoted where it needs that. */
char *text_for_shell(const char *text);
