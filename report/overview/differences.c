/* Collects the parts in which claims differ from the theorem. */
#include "report/overview/differences.h"
#include "base/text.h"

void claim_differences_init(claim_differences *self) { *self = (claim_differences){0}; }

void claim_differences_clear(claim_differences *self) {
    claim_text_clear(&self->parts);
    free(self->order.items);
    claim_differences_init(self);
}

/* The number or the formula that the settings have for a part of the claim, or NULL. */
static const char *given_text(const settings *given, size_t part) {
    if (!given)
        return NULL;
    EACH (setting, given) {
        bool is_one_text = setting->option->kind != OPTION_FLAG && setting->values.count == 1;
        if (is_one_text && text_equals(setting->option->key, claim_part_key(part)))
            return setting->values.items[0];
    }
    return NULL;
}

static void set_part(claim_differences *self, size_t part, const char *text) {
    owned char *earlier = (char *)claim_text_get(&self->parts, part);
    if (!earlier)
        count_list_add(&self->order, part);
    claim_text_set(&self->parts, part, text_copy(text));
}

void claim_differences_add(claim_differences *self, const claim *claim, const settings *given) {
    claim_text differing;
    claim_departures(&differing, claim);
    for (size_t part = 0; part < CLAIM_PARTS; part++) {
        const char *value = claim_text_get(&differing, part);
        if (value)
            set_part(self, part, text_or(given_text(given, part), value));
    }
    claim_text_clear(&differing);
}

void claim_differences_drop_bound(claim_differences *self) {
    free((char *)self->parts.bound);
    self->parts.bound = NULL;
    size_t kept = 0;
    EACH (part, &self->order) {
        if (claim_text_get(&self->parts, *part)) {
            self->order.items[kept] = *part;
            kept++;
        }
    }
    self->order.count = kept;
}

bool claim_differences_equal(const claim_differences *a, const claim_differences *b) {
    for (size_t part = 0; part < CLAIM_PARTS; part++)
        if (!text_equals(claim_text_get(&a->parts, part), claim_text_get(&b->parts, part)))
            return false;
    return true;
}
