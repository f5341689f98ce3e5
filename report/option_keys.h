/* The options that a result depends on, as keys of its report. */
#pragma once
#include "report/json.h"

/* Adds each option whose key begins with `prefix`, under the rest of that key. */
void settings_put_json(json_t *object, const settings *settings, const char *prefix);

/* Reads them back. Any other option gets its default. A null bound is the default in a `config`, which has
 * what was asked, but "none" among the keys of a result. */
bool settings_from_json(settings *found, option_lists options, const json_t *object, const char *prefix,
                        bool null_is_none, failure *failure);
