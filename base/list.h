/* Lists that grow. One that is all zeros is empty. */
#pragma once
#include "base/memory.h"

#include <stdint.h>

#define LIST(type)                                                                                           \
    struct {                                                                                                 \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type */                                        \
        size_t count, capacity;                                                                              \
    }

/* How every list is laid out. */
typedef LIST(char) any_list;

/* Appends an item that is all zeros, and gives a pointer to it. The other items may move. */
#define list_push(list) ((__typeof__((list)->items))list_grow(list, sizeof(__typeof__(*(list)->items))))
void *list_grow(void *list, size_t item_size);

/* A loop in which `item` points to each item in turn. */
#define EACH(item, list)                                                                                     \
    for (__typeof__ (&*(list)->items)(item) = (list)->items;                                                 \
         (item) && (item) < (list)->items + (list)->count; (item)++)

typedef LIST(uint64_t) count_list;

void count_list_add(count_list *list, uint64_t count);
bool count_list_has(const count_list *list, uint64_t count);

/* It owns its texts. */
typedef LIST(char *) text_list;

void text_list_init(text_list *list);
void text_list_clear(text_list *list);
void text_list_add(text_list *list, const char *text);
bool text_list_has(const text_list *list, const char *text);

/* The caller frees the text. */
char *text_list_join(const text_list *list, const char *separator);
