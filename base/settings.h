/* Arguments are options as somebody wrote them. Settings are what they mean: one for each option of a
 * command, checked, and with the defaults filled in. */
#pragma once
#include "base/exact.h"
#include "base/option.h"

typedef struct {
    char *name, *text;
} argument;

/* Only an option that repeats is there twice. */
typedef LIST(argument) arguments;

void arguments_init(arguments *self);
void arguments_clear(arguments *self);
void arguments_copy(arguments *to, const arguments *from);

/* `set` replaces any earlier text, and with NULL takes the option back. `add` keeps the earlier ones. */
void arguments_set(arguments *self, const char *name, const char *text);
void arguments_add(arguments *self, const char *name, const char *text);
void arguments_format(arguments *self, const char *name, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The first text of that name, or NULL. */
const char *arguments_text(const arguments *self, const char *name);

typedef struct {
    const option *option;
    char *text;       /* as it was written, or else the default; NULL if there is neither */
    text_list values; /* as `option_parse` gives them */
    bool quoted;      /* a report has this count as a string, so that it survives jq and JavaScript */
} setting;

/* Doubles hold every count up to this. */
#define MOST_UNQUOTED (UINT64_C(1) << 53)

typedef LIST(setting) settings;

void settings_init(settings *self);
void settings_clear(settings *self);
void settings_copy(settings *to, const settings *from);

/* Passes over arguments that are none of these options. */
bool settings_parse(settings *self, option_lists options, const arguments *given, failure *failure);

/* Gives one option another text. */
bool settings_set(settings *self, const char *name, const char *text, failure *failure);

/* NULL if the command has no such option. */
setting *settings_find(const settings *self, const char *name);

/* An option's value. Where it has none, a text is NULL, a list empty, a flag false, and a number 0. Only
 * `settings_text` may be asked for an option that the command lacks. */
const char *settings_text(const settings *self, const char *name);
const text_list *settings_values(const settings *self, const char *name);
bool settings_flag(const settings *self, const char *name);
uint64_t settings_count(const settings *self, const char *name);
double settings_seconds(const settings *self, const char *name);
void settings_exact(mpq_ptr value, const settings *self, const char *name);

/* One of the values of a list, a range or a shard. */
uint64_t settings_count_at(const settings *self, const char *name, size_t index);
void settings_exact_at(mpq_ptr value, const settings *self, const char *name, size_t index);

bool setting_equals(const setting *a, const setting *b);
bool setting_is_usual(const setting *self);

/* The key of the first option that a result depends on, and in which the two differ; or NULL. Both are of one
 * command. */
const char *settings_difference(const settings *a, const settings *b);
