/* An option is one row. Its help, its completion, its validation, its place in a report and its replay all
 * come from there. A list of rows ends with {0}. */
#pragma once
#include "base/failure.h"
#include "base/list.h"

typedef enum {
    OPTION_TEXT,
    OPTION_FLAG,    /* has no argument; one named no-... is stored as its opposite */
    OPTION_CHOICE,  /* in a list, "all" is each of them */
    OPTION_COUNT,   /* a whole number from `least` to `most` */
    OPTION_THREADS, /* a count, by default of the cores */
    OPTION_EXACT,   /* a rational, within `from` and `to` where those are given */
    OPTION_FORMULA, /* a rational, or else a text that its reader judges */
    OPTION_RANGE,   /* LO,HI, which are two values */
    OPTION_SECONDS, /* its value is in milliseconds */
    OPTION_SHARD,   /* I/N, which are two values */
    OPTION_OUTPUT,  /* a file to write */
    OPTION_INPUT,   /* a file to read */
} option_kind;

typedef struct {
    const char *name, *argument, *help;
    option_kind kind;
    bool list;          /* comma-separated, with no item twice */
    bool repeats;       /* may be given again; its value is then a list too, but of texts with any commas */
    bool sparse;        /* the key is there only where the value is not the default */
    bool dash;          /* an output that may be "-" */
    bool locks;         /* an output that no other run may write at the same time */
    const char *key;    /* in a report, where dots lead into objects; NULL if no result depends on it */
    const char *usual;  /* the default */
    const char *unless; /* another option, with which there is no default */
    uint64_t least, most;
    const char *from, *to;
    const char *(*choice)(size_t index); /* NULL past the last */
} option;

/* All the options of a command: lists of rows, up to a NULL. */
typedef const option *const *option_lists;

/* A loop in which `row` points to each option in turn. It is two loops, so `break` does not leave it. */
#define EACH_OPTION(row, lists)                                                                              \
    for (option_lists rows = (lists); *rows; rows++)                                                         \
        for (const option *(row) = *rows; (row)->name; (row)++)

/* NULL if there is none of that name. */
const option *option_find(option_lists options, const char *name);

/* Adds what the text means to `values`, in the one spelling that a report has for it: "0.5" gives "1/2". A
 * flag that is on has the value "true", and one that is off has none. A refusal names the option. */
bool option_parse(text_list *values, const option *option, const char *text, failure *failure);

/* The index of a choice; one past the last if there is none of that name. */
size_t option_choice(const option *option, const char *name);
