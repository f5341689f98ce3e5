#include "command/campaign/records.h"
#include "command/campaign/night.h"
#include "draw/page/result.h"
#include "draw/text.h"

#include <math.h>
#include <string.h>

static const char *const model_keys[] = {"policy", "speed", "batch", "error"};

static json_t *model_of(const json_t *config) {
    json_t *model = json_object(), *compared = json_array_get(json_object_get(config, "policies"), 0);
    if (compared)
        json_object_set(model, "policy", compared);
    for (size_t i = 0; i < COUNT(model_keys); i++)
        if (json_object_get(config, model_keys[i]))
            json_object_set(model, model_keys[i], json_object_get(config, model_keys[i]));
    return model;
}

static char *model_text(const json_t *record) {
    json_auto_t *model = model_of(record);
    return memory_present(json_dumps(model, JSON_COMPACT));
}

static char *key_of(const json_t *record) {
    owned char *model = model_text(record);
    return memory_format("%s %s %lld %s", model, object_text(record, "eps"), object_count(record, "jobs"),
                         object_text(record, "claim"));
}

static bool is_record(const json_t *record) {
    return object_text(record, "policy") && object_text(record, "claim") && object_text(record, "night") &&
           object_count(record, "jobs") > 0 && !isnan(text_to_double(object_text(record, "eps"))) &&
           !isnan(text_to_double(object_text(record, "ratio")));
}

void records_load(records *self, const request *caller, const char *dir) {
    *self = (records){json_object(), json_object()};
    owned char *path = memory_format("%s/records.json", dir);
    json_auto_t *file = load_object(caller, path);
    const json_t *list = json_object_get(file, "records"), *stored = json_object_get(file, "digest");
    bool sound = json_is_array(list);
    json_auto_t *digest = sound ? digest_of(list) : NULL;
    sound &= !stored || json_equal(stored, digest); /* the first release wrote none */
    for (size_t i = 0; sound && i < json_array_size(list); i++)
        sound = is_record(json_array_get(list, i));
    if (file && !sound)
        set_aside(caller, path, "it is not the list of records that was written");
    for (size_t i = 0; sound && i < json_array_size(list); i++) {
        owned char *key = key_of(json_array_get(list, i));
        object_put(self->by_key, key, json_incref(json_array_get(list, i)));
    }
    if (sound)
        json_object_update(self->nights, json_object_get(file, "nights"));
}

void records_clear(records *self) { json_decref(self->by_key), json_decref(self->nights); }

typedef struct {
    char *model;
    json_t *record;
} sorted_record;

static int compare_records(const void *left, const void *right) {
    const sorted_record *x = left, *y = right;
    const json_t *a = x->record, *b = y->record;
    long long more = object_count(a, "jobs") - object_count(b, "jobs");
    return strcmp(x->model, y->model)
               ?: ratio_compare(object_text(a, "eps"), object_text(b, "eps"))
               ?: (more > 0) - (more < 0)
                      ?: strcmp(object_text(a, "claim"), object_text(b, "claim"));
}

static json_t *in_order(const records *records) {
    owned sorted_record *sorted = memory_new(json_object_size(records->by_key) + 1, sizeof *sorted);
    size_t count = 0;
    const char *key;
    json_t *record, *list = json_array();
    json_object_foreach(records->by_key, key, record) {
        sorted[count++] = (sorted_record){model_text(record), record};
    }
    qsort(sorted, count, sizeof *sorted, compare_records);
    for (size_t i = 0; i < count; i++)
        list_add(list, json_incref(sorted[i].record)), free(sorted[i].model);
    return list;
}

bool records_save(records *records, const char *dir, const char *night, failure *failure) {
    json_object_set_new_nocheck(records->nights, night, json_true());
    json_t *list = in_order(records);
    json_auto_t *file = json_pack("{si so sO so}", "format", REPORT_FORMAT, "digest", digest_of(list),
                                  "nights", records->nights, "records", list);
    owned char *path = memory_format("%s/records.json", dir),
               *text = memory_present(json_dumps(file, JSON_COMPACT)), *line = memory_format("%s\n", text);
    return file_write_atomically(path, line, strlen(line), failure);
}

/* `cell` has the epsilon, and the job count of a witness that is too long to be listed. */
static void offer(records *records, const json_t *report, const json_t *cell, const json_t *witness,
                  const char *kind, const char *night) {
    if (!object_text(witness, "ratio"))
        return;
    json_t *instance = json_object_get(witness, "instance");
    json_auto_t *record = model_of(json_object_get(report, "config"));
    json_object_update_new(
        record, json_pack("{ss so ss ss so ss sO?}", "eps", object_text(cell, "eps"), "jobs",
                          count_to_json(json_array_size(instance) ?: (size_t)object_count(cell, "jobs")),
                          "claim", kind, "ratio", object_text(witness, "ratio"), "night", text_to_json(night),
                          "family", object_text(cell, "family") ?: "ratio", "instance", instance));
    if (object_flag(witness, "at_least"))
        json_object_set(record, "tail", json_object_get(witness, "tail")),
            object_put(record, "at_least", json_true());
    owned char *key = key_of(record);
    const json_t *old = json_object_get(records->by_key, key);
    if (old && ratio_compare(object_text(record, "ratio"), object_text(old, "ratio")) <= 0)
        return;
    bool same_night = json_equal(json_object_get(old, "night"), json_object_get(record, "night"));
    object_put(record, "previous", text_to_json(object_text(old, same_night ? "previous" : "ratio")));
    object_put(records->by_key, key, json_incref(record));
}

void records_offer(records *records, const json_t *report, const char *night) {
    size_t i, j;
    const json_t *cell, *witness;
    json_array_foreach(json_object_get(report, "cells"), i, cell) {
        offer(records, report, cell, json_object_get(cell, "worst_local"), "local", night);
        offer(records, report, cell, json_object_get(cell, "worst_flow"), "flow", night);
        json_array_foreach(json_object_get(cell, "flow_by_jobs"), j, witness)
            offer(records, report, cell, witness, "flow", night);
    }
    json_array_foreach(json_object_get(report, "by_jobs"), i, witness)
        offer(records, report, report, witness, "ratio", night);
}

static json_t *without_instance(json_t *record) {
    json_t *brief = json_copy(record);
    json_object_del(brief, "instance"), json_object_del(brief, "tail");
    return brief;
}

json_t *records_of_night(const records *records, const char *night) {
    json_auto_t *list = in_order(records);
    json_t *fell = json_array(), *record;
    size_t i, first = 0;
    json_array_foreach(list, i, record) {
        if (strcmp(object_text(record, "night"), night) != 0)
            continue;
        if (object_text(record, "previous"))
            list_add(fell, without_instance(record));
        else
            first++;
    }
    return json_pack("{so so}", "fell", fell, "first", count_to_json(first));
}

json_t *records_in_model(const records *records, const request *plan) {
    json_auto_t *options = json_object(), *list = in_order(records);
    request_put_options(plan, options);
    owned char *model = model_text(json_object_get(options, "config"));
    json_t *chosen = json_array();
    for (size_t i = 0; i < json_array_size(list); i++) {
        owned char *own = model_text(json_array_get(list, i));
        if (!strcmp(own, model))
            list_add(chosen, json_incref(json_array_get(list, i)));
    }
    return chosen;
}

json_t *records_best(const records *records, const request *plan) {
    json_auto_t *list = records_in_model(records, plan), *by_eps = json_object();
    size_t i;
    json_t *record, *rows = json_array();
    json_array_foreach(list, i, record) {
        const char *eps = object_text(record, "eps");
        if (strcmp(object_text(record, "claim"), "local") != 0 &&
            ratio_compare(object_text(record, "ratio"), object_text(json_object_get(by_eps, eps), "ratio")) >
                0)
            object_put(by_eps, eps, json_incref(record));
    }
    const char *eps;
    json_object_foreach(by_eps, eps, record) {
        for (const claim *claim = plan->claims; claim < plan->claims + plan->claim_count; claim++) {
            json_auto_t *written = json_object();
            claim_put_json(written, claim);
            if (strcmp(object_text(written, "eps"), eps) != 0)
                continue;
            json_t *row = without_instance(record);
            json_object_set(row, "flow_bound", json_object_get(written, "flow_bound"));
            list_add(rows, row);
        }
    }
    return rows;
}
