#include "report/write.h"
#include "report/option_keys.h"
#include "report/values.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>

static bool is_left_out(const field *field, const void *holder, release release) {
    if (field->since > release)
        return true;
    const bool *flag = field_flag(field, holder);
    if (flag && !*flag)
        return true;
    return field->presence == UNLESS_EMPTY && shape_is_empty(field->shape, field_member(field, holder));
}

static void write_field(json_t *object, const field *field, const void *holder, release release) {
    const void *member = field_member(field, holder);
    if (field->flat)
        write_keys(object, field->shape, member, release);
    else if (field->presence == OR_NULL && shape_is_empty(field->shape, member))
        object_put(object, field_key(field), json_null());
    else
        object_put(object, field_key(field), write_value(field->shape, member, release));
}

static void write_fields(json_t *object, const shape *shape, const void *holder, release release) {
    for (const field *field = shape->fields; field->member; field++)
        if (!is_left_out(field, holder, release))
            write_field(object, field, holder, release);
}

static void write_table(json_t *object, const shape *shape, const void *table, release release) {
    for (size_t i = 0; i < shape->length; i++) {
        const void *item = shape_item(shape, table, i);
        if (!shape_is_empty(shape->item, item))
            object_put(object, shape->name(i), write_value(shape->item, item, release));
    }
}

/* Their bytes stay as they are, since they may name a file. */
static void write_arguments(json_t *object, const arguments *given) {
    EACH (argument, given)
        object_put(object, argument->name, json_string_nocheck(argument->text));
}

static void write_names(json_t *object, const text_list *names) {
    EACH (name, names)
        object_put(object, *name, json_true());
}

void write_keys(json_t *object, const shape *shape, const void *value, release release) {
    switch (shape->form) {
    case FORM_OBJECT:
        write_fields(object, shape, value, release);
        break;
    case FORM_TABLE:
        write_table(object, shape, value, release);
        break;
    case FORM_CLAIM:
        claim_put_json(object, shape_target(value));
        break;
    case FORM_SETTINGS:
        settings_put_json(object, value, shape->prefix);
        break;
    case FORM_ARGUMENTS:
        write_arguments(object, value);
        break;
    default:
        assert(shape->form == FORM_NAME_SET);
        write_names(object, value);
    }
}

static json_t *write_object(const shape *shape, const void *value, release release) {
    json_t *object = memory_present(json_object());
    write_keys(object, shape, value, release);
    return object;
}

static json_t *write_tuple(const shape *shape, const void *holder, release release) {
    json_t *list = json_array();
    for (const field *field = shape->fields; field->member; field++)
        list_add(list, write_value(field->shape, field_member(field, holder), release));
    return list;
}

static json_t *write_list(const shape *shape, const void *value, release release) {
    json_t *list = json_array();
    for (size_t i = 0; i < shape_item_count(shape, value); i++)
        list_add(list, write_value(shape->item, shape_item(shape, value, i), release));
    return list;
}

/* JSON has no infinity, which a sum of forged times could reach. */
static json_t *write_seconds(double seconds) { return json_real(isfinite(seconds) ? seconds : 0); }

json_t *write_value(const shape *shape, const void *value, release release) {
    switch (shape->form) {
    case FORM_FLAG:
        return json_boolean(*(const bool *)value);
    case FORM_OPTIONAL_FLAG:
        return json_boolean(((const optional_flag *)value)->value);
    case FORM_COUNT:
        return count_to_json(*(const uint64_t *)value);
    case FORM_OPTIONAL_COUNT:
        return count_to_json(((const optional_count *)value)->value);
    case FORM_DIGEST:
        return json_sprintf("%016" PRIx64, *(const uint64_t *)value);
    case FORM_SECONDS:
        return write_seconds(*(const double *)value);
    case FORM_TEXT:
        return text_to_json(shape_target(value));
    case FORM_RATIONAL:
        return text_to_json(rational_text(shape_target(value)));
    case FORM_CONCLUSION:
        return text_to_json(conclusion_name(*(const conclusion *)value));
    case FORM_CHOICE:
        return text_to_json(shape_choice(shape, value));
    case FORM_INSTANCE:
        return shape_target(value) ? instance_to_json(shape_target(value)) : json_null();
    case FORM_TAIL:
        return shape_target(value) ? tail_to_json(shape_target(value)) : json_null();
    case FORM_POINTER:
        return shape_target(value) ? write_value(shape->item, shape_target(value), release) : json_null();
    case FORM_TUPLE:
        return write_tuple(shape, value, release);
    case FORM_LIST:
        return write_list(shape, value, release);
    default:
        return write_object(shape, value, release);
    }
}
