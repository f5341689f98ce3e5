/* What a run concluded. The values are the exit statuses. */
#pragma once

typedef enum {
    VERDICT_HOLDS = 0,
    VERDICT_VIOLATED = 1,
    VERDICT_NONE = 2, /* wrong usage, unreadable input or unwritable output; a failure says which */
    VERDICT_MISMATCH = 3,
    VERDICT_INCOMPLETE = 4,
    VERDICT_INTERRUPTED = 130,
} verdict;

const char *verdict_name(verdict verdict);

/* VERDICT_NONE for any other text, and for NULL. */
verdict verdict_from_name(const char *name);
