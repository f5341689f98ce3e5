/* A shape describes a C type once, so that one piece of code can write it as JSON, read it, compare it, copy
 * it and free it. A struct's shape is a list of fields, one row for each member.
 *
 * A described value owns all that it points to, and one that is all zeros is empty and valid. */
#pragma once
#include "base/rational.h"
#include "base/settings.h"
#include "base/text.h"
#include "verify/tail.h"

#include <stddef.h>

/* The releases whose reports differ in their keys. */
typedef enum {
    RELEASE_FIRST,  /* 200a5f1 */
    RELEASE_SECOND, /* 0b2886a */
    RELEASE_LATEST = RELEASE_SECOND
} release;

/* For a number that may be null, and for which 0 is a value like any other. */
typedef struct {
    bool known;
    uint64_t value;
} optional_count;

typedef struct {
    bool known;
    bool value;
} optional_flag;

/* Where nothing was claimed, what would hold is only "measured". */
typedef struct {
    verdict verdict;
    bool measured;
} conclusion;

const char *conclusion_name(conclusion conclusion);

typedef enum {
    FORM_FLAG,           /* bool */
    FORM_OPTIONAL_FLAG,  /* optional_flag */
    FORM_COUNT,          /* uint64_t */
    FORM_OPTIONAL_COUNT, /* optional_count */
    FORM_DIGEST,         /* uint64_t, as 16 hexadecimal digits */
    FORM_SECONDS,        /* double */
    FORM_TEXT,           /* char *; bytes that are not UTF-8 are written as '?' */
    FORM_RATIONAL,       /* rational * */
    FORM_CONCLUSION,     /* conclusion */
    FORM_CHOICE,         /* an enum below `length`, by its `name`; a value that has no name is empty */
    FORM_INSTANCE,       /* instance *, sorted; in JSON its jobs are in the order of their rows */
    FORM_TAIL,           /* tail * */
    FORM_CLAIM,          /* claim * */
    FORM_SETTINGS,       /* settings; the key of each option that begins with `prefix` */
    FORM_ARGUMENTS,      /* arguments, as an object of texts */
    FORM_NAME_SET,       /* text_list, as an object in which each is true */
    FORM_OBJECT,         /* a struct with `fields` */
    FORM_TUPLE,          /* the same, as a list without the keys */
    FORM_POINTER,        /* to an `item` */
    FORM_LIST,           /* LIST of `item` */
    FORM_TABLE,          /* an array of `length` of `item`, as an object whose keys are by `name` */
} field_form;

typedef struct shape shape;

/* What a key does when its value is empty: NULL, false, 0, unknown, or without items. */
typedef enum {
    ALWAYS,      /* it is written as it is; a pointer must not be NULL */
    OR_NULL,     /* it is null */
    UNLESS_EMPTY /* it is left out */
} presence;

typedef struct {
    const char *member; /* its name is the key, unless there is a `key` */
    size_t offset, size;
    const shape *shape;
    const char *key;
    presence presence;
    bool flat;      /* the value is an object, whose keys stand among those of its holder */
    size_t only_if; /* FLAG of a member that says whether the key is there at all */
    bool given;     /* a replay starts from it, so without it a report is unusable, and not just wrong */
    release since;  /* earlier ones did not write this key */
} field;

struct shape {
    field_form form;
    size_t size;
    const field *fields; /* up to {0} */
    const shape *item;
    size_t length;
    const char *(*name)(size_t index);
    const char *prefix;
};

extern const shape flag_shape, optional_flag_shape, count_shape, optional_count_shape, digest_shape,
    seconds_shape, text_shape, rational_shape, conclusion_shape, instance_shape, tail_shape, claim_shape,
    settings_shape, arguments_shape, name_set_shape, count_list_shape, text_list_shape;

/* A row for a member of one of the types above, such as FIELD(sweep_cell, bound, .presence = OR_NULL). */
#define FIELD(holder, name, ...) FIELD_AS(holder, name, SHAPE_OF(((holder *)0)->name), __VA_ARGS__)

/* A row for a member of any type. */
#define FIELD_AS(holder, name, its_shape, ...)                                                               \
    {                                                                                                        \
        .member = #name, .offset = offsetof(holder, name), .size = sizeof(__typeof__(((holder *)0)->name)),  \
        .shape = its_shape, __VA_ARGS__                                                                      \
    }

/* clang-format off */
#define SHAPE_OF(value) _Generic(value,        \
    bool: &flag_shape,                         \
    optional_flag: &optional_flag_shape,       \
    uint64_t: &count_shape,                    \
    optional_count: &optional_count_shape,     \
    double: &seconds_shape,                    \
    char *: &text_shape,                       \
    rational *: &rational_shape,               \
    conclusion: &conclusion_shape,             \
    instance *: &instance_shape,               \
    tail *: &tail_shape,                       \
    claim *: &claim_shape,                     \
    settings: &settings_shape,                 \
    count_list: &count_list_shape,             \
    text_list: &text_list_shape)

#define OBJECT_SHAPE(type, ...) {FORM_OBJECT, sizeof(type), .fields = (const field[]){__VA_ARGS__, {0}}}
#define TUPLE_SHAPE(type, ...) {FORM_TUPLE, sizeof(type), .fields = (const field[]){__VA_ARGS__, {0}}}
#define POINTER_TO(target) &(const shape){FORM_POINTER, sizeof(void *), .item = (target)}
#define LIST_OF(each) &(const shape){FORM_LIST, sizeof(count_list), .item = (each)}
/* clang-format on */

/* Counted from 1, so that a row without one has 0. */
#define FLAG(holder, member) (_Generic(((holder *)0)->member, bool : offsetof(holder, member)) + 1)

/* Frees all that the value owns, and leaves it all zeros. */
void shape_clear(const shape *shape, void *value);

/* `to` owns nothing yet. */
void shape_copy(const shape *shape, void *to, const void *from);

/* The rest of this part is for the code that walks a described value. */
bool shape_is_empty(const shape *shape, const void *value);

/* A field's key, its member in a struct, and its flag there, which is NULL if it has none. */
static inline const char *field_key(const field *field) { return text_or(field->key, field->member); }
void *field_member(const field *field, const void *holder);
bool *field_flag(const field *field, const void *holder);

/* Of a list or a table. */
size_t shape_item_count(const shape *shape, const void *value);
void *shape_item(const shape *shape, const void *value, size_t index);

/* What a value of any pointer's form points to. The second points it to a new item, all zeros. */
void *shape_target(const void *value);
void *shape_new_target(const shape *shape, void *value);

/* The name of an enum's value, or NULL. */
const char *shape_choice(const shape *shape, const void *value);

/* The values that a described struct points to are made with these. Each gives NULL for NULL, and also for an
 * instance without jobs and a tail that does not exist. */
instance *instance_new_copy(const instance *jobs);
tail *tail_new_copy(const tail *original);
claim *claim_new_copy(const claim *original);
void instance_free(instance *jobs);
void claim_free(claim *self);

/* Into one that is initialised. Each job keeps its row. */
void instance_copy(instance *to, const instance *from);

/* For a pointer to a described struct: `report->worst = NEW(sweep_witness)`. */
#define NEW(type) ((type *)memory_new(1, sizeof(type)))
