#include "sim/claim_text.h"
#include "base/text.h"

static const struct {
    const char *key;
    size_t offset;
} parts[CLAIM_PARTS] = {
    {"eps", offsetof(claim_text, eps)},           {"policy", offsetof(claim_text, policy)},
    {"speed", offsetof(claim_text, speed)},       {"batch", offsetof(claim_text, batch)},
    {"error", offsetof(claim_text, error)},       {"bound", offsetof(claim_text, bound)},
    {"additive", offsetof(claim_text, additive)}, {"flow_bound", offsetof(claim_text, flow_bound)},
};

const char *claim_part_key(size_t part) { return parts[part].key; }

size_t claim_part_named(const char *key) {
    size_t part = 0;
    while (part < CLAIM_PARTS && !text_equals(parts[part].key, key))
        part++;
    return part;
}

const char *claim_text_get(const claim_text *text, size_t part) {
    return *(const char *const *)((const char *)text + parts[part].offset);
}

void claim_text_set(claim_text *text, size_t part, const char *value) {
    *(const char **)((char *)text + parts[part].offset) = value;
}

void claim_text_clear(claim_text *text) {
    for (size_t part = 0; part < CLAIM_PARTS; part++)
        free((char *)claim_text_get(text, part));
    *text = (claim_text){0};
}
