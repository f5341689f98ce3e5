#include "base/list.h"
#include "base/text.h"

#include <string.h>

void *list_grow(void *list, size_t item_size) {
    any_list any;
    memcpy(&any, list, sizeof any);
    any.items = memory_reserve(any.items, &any.capacity, any.count + 1, item_size);
    char *item = any.items + any.count * item_size;
    memset(item, 0, item_size);
    any.count++;
    memcpy(list, &any, sizeof any);
    return item;
}

void count_list_add(count_list *list, uint64_t count) { *list_push(list) = count; }

bool count_list_has(const count_list *list, uint64_t count) {
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == count)
            return true;
    return false;
}

void text_list_init(text_list *list) { *list = (text_list){0}; }

void text_list_clear(text_list *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    text_list_init(list);
}

void text_list_add(text_list *list, const char *text) { *list_push(list) = text_copy(text); }

bool text_list_has(const text_list *list, const char *text) {
    for (size_t i = 0; i < list->count; i++)
        if (text_equals(list->items[i], text))
            return true;
    return false;
}

char *text_list_join(const text_list *list, const char *separator) {
    text_stream text;
    FILE *stream = memory_stream(&text);
    for (size_t i = 0; i < list->count; i++) {
        if (i > 0)
            fputs(separator, stream);
        fputs(list->items[i], stream);
    }
    return memory_text(&text);
}
