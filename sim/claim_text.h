/* A claim in the words of its options, as users, job files and the fuzzer's workers pass it on. */
#pragma once
#include <stddef.h>

/* A part that is NULL takes its default. Only `eps` has none. `batch` is on if it has any text. */
typedef struct {
    const char *eps, *policy, *bound, *additive, *flow_bound, *speed, *batch, *error;
} claim_text;

enum { CLAIM_PARTS = 8 };

/* The parts in the order of a report, by their keys there. */
const char *claim_part_key(size_t part);
const char *claim_text_get(const claim_text *text, size_t part);
void claim_text_set(claim_text *text, size_t part, const char *value);

/* CLAIM_PARTS for any other key, and for NULL. */
size_t claim_part_named(const char *key);

/* For one that owns its texts. */
static inline void claim_text_init(claim_text *text) { *text = (claim_text){0}; }
void claim_text_clear(claim_text *text);
