/* Walks JSON text in place. Jansson's tree would turn 0.1 into a double, and forget each value's line. */
#pragma once
#include "base/failure.h"
#include "input/span.h"

/* Text, and the line at its start: a value with its brackets or quotes, or a place between values. */
typedef struct {
    span text;
    size_t line;
} text_node;

static inline text_node node_none(size_t line) { return (text_node){span_of(""), line}; }
static inline bool node_is_none(text_node value) { return span_is_empty(value.text); }
static inline bool node_is_absent(text_node value) {
    return node_is_none(value) || span_is(value.text, "null");
}
static inline bool node_is_object(text_node value) { return span_peek(value.text, 0) == '{'; }
static inline bool node_is_list(text_node value) { return span_peek(value.text, 0) == '['; }
static inline bool node_is_string(text_node value) { return span_peek(value.text, 0) == '"'; }
static inline bool node_is_container(text_node value) { return node_is_object(value) || node_is_list(value); }

/* Passes over spaces, comments and Markdown's fences. False at the end of the text. */
bool scanner_has_more(text_node *place);

/* Whether the first thing in the text is an object or a list. */
bool scanner_opens_container(span text);

/* Takes one value, and checks its syntax at every depth. A refusal leaves `place` at the fault. */
bool scanner_take(text_node *place, text_node *value, failure *failure);

/* The place inside the brackets or quotes of a value that `scanner_take` gave. */
static inline text_node scanner_enter(text_node value) {
    return (text_node){{value.text.at + 1, value.text.end - 1}, value.line};
}

/* A member of an object or a list. The key keeps its quotes, and is none in a list. */
typedef struct {
    text_node key, value;
} node_member;

/* Takes the next member from a place that `scanner_enter` gave. False after the last. */
bool scanner_next(text_node *place, node_member *member);
