#include "report/shape.h"

#include <assert.h>
#include <string.h>

const shape flag_shape = {FORM_FLAG, .size = sizeof(bool)};
const shape optional_flag_shape = {FORM_OPTIONAL_FLAG, .size = sizeof(optional_flag)};
const shape count_shape = {FORM_COUNT, .size = sizeof(uint64_t)};
const shape optional_count_shape = {FORM_OPTIONAL_COUNT, .size = sizeof(optional_count)};
const shape digest_shape = {FORM_DIGEST, .size = sizeof(uint64_t)};
const shape seconds_shape = {FORM_SECONDS, .size = sizeof(double)};
const shape text_shape = {FORM_TEXT, .size = sizeof(char *)};
const shape rational_shape = {FORM_RATIONAL, .size = sizeof(rational *)};
const shape conclusion_shape = {FORM_CONCLUSION, .size = sizeof(conclusion)};
const shape instance_shape = {FORM_INSTANCE, .size = sizeof(instance *)};
const shape tail_shape = {FORM_TAIL, .size = sizeof(tail *)};
const shape claim_shape = {FORM_CLAIM, .size = sizeof(claim *)};
const shape settings_shape = {FORM_SETTINGS, .size = sizeof(settings), .prefix = ""};
const shape arguments_shape = {FORM_ARGUMENTS, .size = sizeof(arguments)};
const shape name_set_shape = {FORM_NAME_SET, .size = sizeof(text_list)};
const shape count_list_shape = {FORM_LIST, .size = sizeof(count_list), .item = &count_shape};
const shape text_list_shape = {FORM_LIST, .size = sizeof(text_list), .item = &text_shape};

const char *conclusion_name(conclusion conclusion) {
    if (conclusion.measured && conclusion.verdict == VERDICT_HOLDS)
        return MEASURED;
    return verdict_name(conclusion.verdict);
}

void *field_member(const field *field, const void *holder) {
    assert(field->size == field->shape->size);
    return (char *)holder + field->offset;
}

bool *field_flag(const field *field, const void *holder) {
    return field->only_if ? (bool *)((char *)holder + field->only_if - 1) : NULL;
}

/* All lists are laid out alike, and so are all pointers. They are copied out, since C lets no value be read
 * as another type. */
static any_list list_at(const void *value) {
    any_list list;
    memcpy(&list, value, sizeof list);
    return list;
}

size_t shape_item_count(const shape *shape, const void *value) {
    return shape->form == FORM_TABLE ? shape->length : list_at(value).count;
}

void *shape_item(const shape *shape, const void *value, size_t index) {
    char *first = shape->form == FORM_TABLE ? (char *)value : list_at(value).items;
    return first + index * shape->item->size;
}

void *shape_target(const void *value) {
    void *target;
    memcpy(&target, value, sizeof target);
    return target;
}

void *shape_new_target(const shape *shape, void *value) {
    void *target = memory_new(1, shape->item->size);
    memcpy(value, &target, sizeof target);
    return target;
}

const char *shape_choice(const shape *shape, const void *value) {
    unsigned index;
    assert(shape->size == sizeof index);
    memcpy(&index, value, sizeof index);
    return index < shape->length ? shape->name(index) : NULL;
}

bool shape_is_empty(const shape *shape, const void *value) {
    switch (shape->form) {
    case FORM_FLAG:
        return !*(const bool *)value;
    case FORM_OPTIONAL_FLAG:
        return !((const optional_flag *)value)->known;
    case FORM_COUNT:
        return *(const uint64_t *)value == 0;
    case FORM_OPTIONAL_COUNT:
        return !((const optional_count *)value)->known;
    case FORM_SECONDS:
        return *(const double *)value == 0;
    case FORM_CHOICE:
        return !shape_choice(shape, value);
    case FORM_TEXT:
    case FORM_RATIONAL:
    case FORM_INSTANCE:
    case FORM_TAIL:
    case FORM_CLAIM:
    case FORM_POINTER:
        return !shape_target(value);
    case FORM_ARGUMENTS:
    case FORM_NAME_SET:
    case FORM_LIST:
        return list_at(value).count == 0;
    default:
        return false;
    }
}

void instance_copy(instance *to, const instance *from) {
    instance_slice(to, from, 0, from->jobs);
    if (from->row) {
        to->row = memory_new(from->jobs, sizeof *to->row);
        memcpy(to->row, from->row, from->jobs * sizeof *to->row);
    }
}

instance *instance_new_copy(const instance *jobs) {
    if (!jobs || jobs->jobs == 0)
        return NULL;
    instance *copy = NEW(instance);
    instance_init(copy);
    instance_copy(copy, jobs);
    return copy;
}

void instance_free(instance *jobs) {
    if (jobs)
        instance_clear(jobs);
    free(jobs);
}

tail *tail_new_copy(const tail *original) {
    if (!original || !tail_exists(original))
        return NULL;
    tail *copy = NEW(tail);
    tail_init(copy);
    tail_copy(copy, original);
    return copy;
}

static void tail_free(tail *self) {
    if (self)
        tail_clear(self);
    free(self);
}

claim *claim_new_copy(const claim *original) {
    if (!original)
        return NULL;
    claim *copy = NEW(claim);
    claim_init(copy);
    mpq_set(copy->policy.speed, original->policy.speed);
    bool parsed = policy_parse(&copy->policy, original->policy.text, original->policy.eps, &(failure){0});
    assert(parsed);
    copy->batch = original->batch;
    copy->has_error = original->has_error;
    mpq_set(copy->least_error, original->least_error);
    mpq_set(copy->most_error, original->most_error);
    copy->has_bound = original->has_bound;
    mpq_set(copy->bound, original->bound);
    mpq_set(copy->additive, original->additive);
    copy->has_flow_bound = original->has_flow_bound;
    mpq_set(copy->flow_bound, original->flow_bound);
    return copy;
}

void claim_free(claim *self) {
    if (self)
        claim_clear(self);
    free(self);
}

static void clear_items(const shape *shape, void *value) {
    for (size_t i = 0; i < shape_item_count(shape, value); i++)
        shape_clear(shape->item, shape_item(shape, value, i));
}

void shape_clear(const shape *shape, void *value) {
    switch (shape->form) {
    case FORM_TEXT:
        free(shape_target(value));
        break;
    case FORM_RATIONAL:
        rational_free(shape_target(value));
        break;
    case FORM_INSTANCE:
        instance_free(shape_target(value));
        break;
    case FORM_TAIL:
        tail_free(shape_target(value));
        break;
    case FORM_CLAIM:
        claim_free(shape_target(value));
        break;
    case FORM_SETTINGS:
        settings_clear(value);
        break;
    case FORM_ARGUMENTS:
        arguments_clear(value);
        break;
    case FORM_NAME_SET:
        text_list_clear(value);
        break;
    case FORM_OBJECT:
    case FORM_TUPLE:
        for (const field *field = shape->fields; field->member; field++)
            shape_clear(field->shape, field_member(field, value));
        break;
    case FORM_POINTER:
        if (shape_target(value))
            shape_clear(shape->item, shape_target(value));
        free(shape_target(value));
        break;
    case FORM_LIST:
        clear_items(shape, value);
        free(list_at(value).items);
        break;
    case FORM_TABLE:
        clear_items(shape, value);
        break;
    default: /* it owns nothing */
        break;
    }
    memset(value, 0, shape->size);
}

static void copy_list(const shape *shape, void *to, const void *from) {
    memset(to, 0, shape->size);
    for (size_t i = 0; i < shape_item_count(shape, from); i++)
        shape_copy(shape->item, list_grow(to, shape->item->size), shape_item(shape, from, i));
}

void shape_copy(const shape *shape, void *to, const void *from) {
    memcpy(to, from, shape->size);
    switch (shape->form) {
    case FORM_TEXT:
        *(char **)to = text_copy(shape_target(from));
        break;
    case FORM_RATIONAL:
        *(rational **)to = rational_copy(shape_target(from));
        break;
    case FORM_INSTANCE:
        *(instance **)to = instance_new_copy(shape_target(from));
        break;
    case FORM_TAIL:
        *(tail **)to = tail_new_copy(shape_target(from));
        break;
    case FORM_CLAIM:
        *(claim **)to = claim_new_copy(shape_target(from));
        break;
    case FORM_SETTINGS:
        settings_copy(to, from);
        break;
    case FORM_ARGUMENTS:
        arguments_copy(to, from);
        break;
    case FORM_NAME_SET:
        copy_list(&text_list_shape, to, from);
        break;
    case FORM_OBJECT:
    case FORM_TUPLE:
        for (const field *field = shape->fields; field->member; field++)
            shape_copy(field->shape, field_member(field, to), field_member(field, from));
        break;
    case FORM_POINTER:
        if (shape_target(from))
            shape_copy(shape->item, shape_new_target(shape, to), shape_target(from));
        break;
    case FORM_LIST:
        copy_list(shape, to, from);
        break;
    case FORM_TABLE:
        for (size_t i = 0; i < shape->length; i++)
            shape_copy(shape->item, shape_item(shape, to, i), shape_item(shape, from, i));
        break;
    default: /* its bytes are all of it */
        break;
    }
}
