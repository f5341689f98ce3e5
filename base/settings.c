#include "base/settings.h"
#include "base/cores.h"
#include "base/text.h"

#include <assert.h>
#include <stdarg.h>
#include <string.h>

void arguments_init(arguments *self) { *self = (arguments){0}; }

static void argument_clear(argument *argument) {
    free(argument->name);
    free(argument->text);
}

void arguments_clear(arguments *self) {
    EACH (argument, self)
        argument_clear(argument);
    free(self->items);
    arguments_init(self);
}

void arguments_copy(arguments *to, const arguments *from) {
    arguments_init(to);
    EACH (argument, from)
        arguments_add(to, argument->name, argument->text);
}

void arguments_add(arguments *self, const char *name, const char *text) {
    argument added = {text_copy(name), text_copy(text)};
    *list_push(self) = added;
}

static void take_back(arguments *self, const char *name) {
    size_t kept = 0;
    EACH (argument, self) {
        if (text_equals(argument->name, name))
            argument_clear(argument);
        else
            self->items[kept++] = *argument;
    }
    self->count = kept;
}

void arguments_set(arguments *self, const char *name, const char *text) {
    owned char *copy = text_copy(text); /* it may be the one that is taken back */
    take_back(self, name);
    if (copy)
        arguments_add(self, name, copy);
}

void arguments_format(arguments *self, const char *name, const char *format, ...) {
    text_stream text;
    va_list values;
    va_start(values, format);
    vfprintf(memory_stream(&text), format, values);
    va_end(values);
    owned char *written = memory_text(&text);
    arguments_set(self, name, written);
}

const char *arguments_text(const arguments *self, const char *name) {
    EACH (argument, self)
        if (text_equals(argument->name, name))
            return argument->text;
    return NULL;
}

void settings_init(settings *self) { *self = (settings){0}; }

static void setting_clear(setting *setting) {
    free(setting->text);
    setting->text = NULL;
    text_list_clear(&setting->values);
}

void settings_clear(settings *self) {
    EACH (setting, self)
        setting_clear(setting);
    free(self->items);
    settings_init(self);
}

void settings_copy(settings *to, const settings *from) {
    settings_init(to);
    EACH (original, from) {
        setting *copy = list_push(to);
        copy->option = original->option;
        copy->text = text_copy(original->text);
        copy->quoted = original->quoted;
        EACH (value, &original->values)
            text_list_add(&copy->values, *value);
    }
}

static uint64_t count_of(const char *value) { return strtoull(value, NULL, 10); }

static bool setting_take(setting *self, const char *text, failure *failure) {
    if (!self->text)
        self->text = text_copy(text);
    if (!option_parse(&self->values, self->option, text, failure))
        return false;
    self->quoted = self->option->kind == OPTION_COUNT && count_of(self->values.items[0]) > MOST_UNQUOTED;
    return true;
}

static bool setting_take_default(setting *self, const arguments *given, failure *failure) {
    const option *option = self->option;
    if (option->kind == OPTION_THREADS) {
        *list_push(&self->values) = memory_format("%d", (int)cores_allowed());
        return true;
    }
    if (!option->usual || (option->unless && arguments_text(given, option->unless)))
        return true;
    return setting_take(self, option->usual, failure);
}

static bool setting_parse(setting *self, const arguments *given, failure *failure) {
    EACH (argument, given)
        if (text_equals(argument->name, self->option->name) && !setting_take(self, argument->text, failure))
            return false;
    if (self->text)
        return true;
    return setting_take_default(self, given, failure);
}

bool settings_parse(settings *self, option_lists options, const arguments *given, failure *failure) {
    EACH_OPTION (row, options) {
        setting *setting = list_push(self);
        setting->option = row;
        if (!setting_parse(setting, given, failure))
            return false;
    }
    return true;
}

setting *settings_find(const settings *self, const char *name) {
    EACH (setting, self)
        if (strcmp(setting->option->name, name) == 0)
            return setting;
    return NULL;
}

bool settings_set(settings *self, const char *name, const char *text, failure *failure) {
    setting *setting = settings_find(self, name);
    assert(setting);
    setting_clear(setting);
    if (!text)
        return true;
    return setting_take(setting, text, failure);
}

const char *settings_text(const settings *self, const char *name) {
    const setting *setting = settings_find(self, name);
    return setting ? setting->text : NULL;
}

const text_list *settings_values(const settings *self, const char *name) {
    const setting *setting = settings_find(self, name);
    assert(setting);
    return &setting->values;
}

bool settings_flag(const settings *self, const char *name) { return settings_values(self, name)->count > 0; }

uint64_t settings_count_at(const settings *self, const char *name, size_t index) {
    const text_list *values = settings_values(self, name);
    return index < values->count ? count_of(values->items[index]) : 0;
}

uint64_t settings_count(const settings *self, const char *name) { return settings_count_at(self, name, 0); }

double settings_seconds(const settings *self, const char *name) {
    return (double)settings_count(self, name) / 1000;
}

void settings_exact_at(mpq_ptr value, const settings *self, const char *name, size_t index) {
    const text_list *values = settings_values(self, name);
    mpq_set_str(value, index < values->count ? values->items[index] : "0", 10);
}

void settings_exact(mpq_ptr value, const settings *self, const char *name) {
    settings_exact_at(value, self, name, 0);
}

bool setting_equals(const setting *a, const setting *b) {
    if (a->values.count != b->values.count)
        return false;
    for (size_t i = 0; i < a->values.count; i++)
        if (!text_equals(a->values.items[i], b->values.items[i]))
            return false;
    return true;
}

bool setting_is_usual(const setting *self) {
    const option *option = self->option;
    if (!option->usual)
        return self->values.count == 0;
    SCOPED(text_list, usual);
    option_parse(&usual, option, option->usual, &(failure){0});
    return setting_equals(self, &(setting){.values = usual});
}

const char *settings_difference(const settings *a, const settings *b) {
    assert(a->count == b->count);
    for (size_t i = 0; i < a->count; i++) {
        const char *key = a->items[i].option->key;
        if (key && !setting_equals(&a->items[i], &b->items[i]))
            return key;
    }
    return NULL;
}
