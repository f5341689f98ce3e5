/* Keeps the records in order, so that each is found by bisection. */
#include "campaign/records.h"
#include "campaign/folder.h"
#include "report/campaign_files.h"
#include "report/document.h"

#include <string.h>

#define NOT_AS_WRITTEN "it is not the list of records that was written"

void record_clear(record *self) { shape_clear(&record_shape, self); }

record record_of_model(const settings *settings) {
    record model = {.policy = text_copy(settings_values(settings, "policy")->items[0]),
                    .batch = settings_flag(settings, "batch")};
    const setting *speed = settings_find(settings, "speed");
    if (!setting_is_usual(speed))
        model.speed = rational_read(speed->values.items[0]);
    shape_copy(&text_list_shape, &model.error, settings_values(settings, "error"));
    return model;
}

static char *model_text(const record *record) { return document_text(&record_model_shape, record); }

char *records_model_text(const settings *settings) {
    record model = record_of_model(settings);
    char *text = model_text(&model);
    record_clear(&model);
    return text;
}

static int compare_places(const filed_record *filed, const char *model, const record *other) {
    const record *own = &filed->record;
    int order = strcmp(filed->model, model);
    if (order != 0)
        return order;
    order = rational_compare(own->eps, other->eps);
    if (order != 0)
        return order;
    if (own->jobs != other->jobs)
        return own->jobs < other->jobs ? -1 : 1;
    return strcmp(record_kind_name(own->kind), record_kind_name(other->kind));
}

static size_t count_before(const records *self, const char *model, const record *wanted) {
    size_t low = 0;
    size_t high = self->sorted.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (compare_places(&self->sorted.items[middle], model, wanted) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The record that `wanted` competes with. If there is none, an empty one is inserted for the caller to fill.
 */
static record *place_of(records *self, const record *wanted) {
    owned char *model = model_text(wanted);
    size_t index = count_before(self, model, wanted);
    size_t later = self->sorted.count - index;
    if (later > 0 && compare_places(&self->sorted.items[index], model, wanted) == 0)
        return &self->sorted.items[index].record;
    list_push(&self->sorted);
    filed_record *place = &self->sorted.items[index];
    memmove(place + 1, place, later * sizeof *place);
    *place = (filed_record){.model = text_copy(model)};
    return &place->record;
}

static char *path_of_records(const char *dir) { return memory_format("%s/records.json", dir); }

void records_load(records *self, const request *caller, const char *dir) {
    owned char *path = path_of_records(dir);
    SCOPED(records_file, file);
    if (!folder_load(caller, path, &records_file_shape, &file, NOT_AS_WRITTEN))
        return;
    if (!records_file_is_intact(&file)) {
        folder_set_aside(caller, path, NOT_AS_WRITTEN);
        return;
    }
    EACH (stored, &file.records) {
        record *place = place_of(self, stored);
        record_clear(place);
        *place = *stored;
        *stored = (record){0};
    }
    shape_copy(&name_set_shape, &self->nights, &file.nights);
}

void records_clear(records *self) {
    EACH (filed, &self->sorted) {
        free(filed->model);
        record_clear(&filed->record);
    }
    free(self->sorted.items);
    text_list_clear(&self->nights);
    *self = (records){0};
}

bool records_save(records *self, const char *dir, const char *night_name, failure *failure) {
    if (!text_list_has(&self->nights, night_name))
        text_list_add(&self->nights, night_name);
    record_list borrowed = {0};
    EACH (filed, &self->sorted)
        *list_push(&borrowed) = filed->record;
    owned char *path = path_of_records(dir);
    bool saved = records_file_save(path, &self->nights, &borrowed, failure);
    free(borrowed.items);
    return saved;
}

void records_offer(records *self, const record *candidate) {
    record *place = place_of(self, candidate);
    if (rational_compare(candidate->ratio, place->ratio) <= 0)
        return;
    /* A night that beats itself has still replaced what the earlier nights left. */
    bool is_same_night = text_equals(place->night, candidate->night);
    rational *previous = rational_copy(is_same_night ? place->previous : place->ratio);
    record_clear(place);
    shape_copy(&record_shape, place, candidate);
    place->previous = previous;
}

static record *add_without_instance(record_list *list, const record *original) {
    record brief = *original;
    brief.has_instance = false;
    brief.instance = NULL;
    brief.tail = NULL;
    record *added = list_push(list);
    shape_copy(&record_shape, added, &brief);
    return added;
}

new_records records_of_night(const records *self, const char *night_name) {
    new_records news = {0};
    EACH (filed, &self->sorted) {
        if (!text_equals(filed->record.night, night_name))
            continue;
        if (filed->record.previous)
            add_without_instance(&news.fell, &filed->record);
        else
            news.first++;
    }
    return news;
}

/* Of equal ratios, the one with the fewest jobs. NULL if there is none. */
static const record *best_flow_record(const records *self, const char *model, mpq_srcptr eps) {
    const record *best = NULL;
    EACH (filed, &self->sorted) {
        const record *record = &filed->record;
        if (record->kind == RECORD_LOCAL || !mpq_equal(record->eps->value, eps) ||
            !text_equals(filed->model, model))
            continue;
        if (!best || rational_compare(record->ratio, best->ratio) > 0)
            best = record;
    }
    return best;
}

static int compare_eps(const void *left, const void *right) {
    const record *a = left;
    const record *b = right;
    return rational_compare(a->eps, b->eps);
}

record_list records_best(const records *self, const request *plan) {
    owned char *model = records_model_text(&plan->settings);
    record_list rows = {0};
    for (size_t i = 0; i < plan->claim_count; i++) {
        const claim *claim = &plan->claims[i];
        const record *best = best_flow_record(self, model, claim->policy.eps);
        if (!best)
            continue;
        record *row = add_without_instance(&rows, best);
        row->has_flow_bound = true;
        if (claim->has_flow_bound)
            row->flow_bound = rational_new(claim->flow_bound);
    }
    if (rows.count > 0)
        qsort(rows.items, rows.count, sizeof *rows.items, compare_eps);
    return rows;
}
