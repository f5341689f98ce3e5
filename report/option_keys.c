#include "report/option_keys.h"

#include <string.h>

/* The key of --no-seeds is `seeds`. */
static bool is_negated(const option *option) { return text_starts_with(option->name, "no-"); }

/* NULL if the option is not under this prefix. */
static const char *key_after(const option *option, const char *prefix) {
    if (!option->key || !text_starts_with(option->key, prefix))
        return NULL;
    return option->key + strlen(prefix);
}

static bool is_counted(const option *option) {
    option_kind kind = option->kind;
    return kind == OPTION_COUNT || kind == OPTION_THREADS || kind == OPTION_SECONDS || kind == OPTION_SHARD;
}

static bool has_several_values(const option *option) {
    return option->list || option->repeats || option->kind == OPTION_RANGE || option->kind == OPTION_SHARD;
}

static json_t *value_to_json(const setting *setting, const char *value) {
    if (is_counted(setting->option) && !setting->quoted)
        return count_to_json(strtoull(value, NULL, 10));
    return text_to_json(value);
}

static json_t *setting_to_json(const setting *setting) {
    const text_list *values = &setting->values;
    if (setting->option->kind == OPTION_FLAG) {
        bool is_on = values->count > 0;
        return json_boolean(is_negated(setting->option) ? !is_on : is_on);
    }
    if (values->count == 0)
        return json_null();
    if (!has_several_values(setting->option))
        return value_to_json(setting, values->items[0]);
    json_t *list = json_array();
    EACH (value, values)
        list_add(list, value_to_json(setting, *value));
    return list;
}

void settings_put_json(json_t *object, const settings *settings, const char *prefix) {
    EACH (setting, settings) {
        const char *key = key_after(setting->option, prefix);
        if (!key || (setting->option->sparse && setting_is_usual(setting)))
            continue;
        object_put(object, key, setting_to_json(setting));
    }
}

/* Dots in the key lead into objects. */
static const json_t *stored_value(const json_t *object, const char *key) {
    const char *dot = strchr(key, '.');
    if (!dot)
        return json_object_get(object, key);
    return stored_value(json_object_getn(object, key, dot - key), dot + 1);
}

static char *item_text(const option *option, const json_t *item) {
    if (!json_is_integer(item))
        return text_copy(text_or(json_string_value(item), "?"));
    const char *unit = option->kind == OPTION_SECONDS ? "/1000" : "";
    return memory_format("%lld%s", json_integer_value(item), unit);
}

/* The key of a sparse flag may hold its results, so any value but false is on. */
static void add_flag(arguments *given, const option *option, const json_t *value) {
    bool is_on = is_negated(option) ? json_is_false(value) : !json_is_false(value);
    if (is_on)
        arguments_add(given, option->name, "true");
}

static void add_items(arguments *given, const option *option, const json_t *value) {
    SCOPED(text_list, items);
    if (!json_is_array(value))
        *list_push(&items) = item_text(option, value);
    for (size_t i = 0; i < json_array_size(value); i++)
        *list_push(&items) = item_text(option, json_array_get(value, i));
    if (option->repeats) {
        EACH (item, &items)
            arguments_add(given, option->name, *item);
        return;
    }
    owned char *text = text_list_join(&items, ",");
    arguments_add(given, option->name, text);
}

/* An option with a default always has a value, unless another option took its place. */
static bool may_be_null(const option *option) { return !option->usual || option->unless; }

/* Adds the argument that would give the stored value, which is NULL if the key is missing. */
static bool add_argument(arguments *given, const option *option, const json_t *value, bool null_is_none,
                         failure *failure) {
    if (json_is_null(value) && null_is_none && option->kind == OPTION_FORMULA) {
        arguments_add(given, option->name, "none");
        return true;
    }
    if (!value || json_is_null(value)) {
        if (option->sparse || (value && may_be_null(option)))
            return true;
        return failure_set(failure, "\"%s\" is missing; make the report again", option->key);
    }
    if (option->kind == OPTION_FLAG)
        add_flag(given, option, value);
    else
        add_items(given, option, value);
    return true;
}

/* What the arguments alone do not say. The first release quoted no count, and each keeps its form. */
static void follow_stored_value(setting *setting, const json_t *value) {
    const option *option = setting->option;
    if (json_is_null(value) && option->unless) {
        free(setting->text);
        setting->text = NULL;
        text_list_clear(&setting->values);
    }
    setting->quoted = json_is_string(value) && option->most > MOST_UNQUOTED;
}

bool settings_from_json(settings *found, option_lists options, const json_t *object, const char *prefix,
                        bool null_is_none, failure *failure) {
    SCOPED(arguments, given);
    EACH_OPTION (row, options) {
        const char *key = key_after(row, prefix);
        if (key && !add_argument(&given, row, stored_value(object, key), null_is_none, failure))
            return false;
    }
    if (!settings_parse(found, options, &given, failure))
        return false;
    EACH (setting, found) {
        const char *key = key_after(setting->option, prefix);
        if (key)
            follow_stored_value(setting, stored_value(object, key));
    }
    return true;
}
