/* Arithmetic on piecewise linear ranks. */
#include "referee/rule.h"

/* Appends a node whose coefficients are 0. */
static rule_node *append_node(rule *self, int kind) {
    self->nodes = memory_resize(self->nodes, self->count + 1, sizeof(rule_node));
    rule_node *node = &self->nodes[self->count];
    self->count++;
    node->kind = kind;
    for (int term = 0; term < TERMS; term++)
        mpq_init(node->by[term]);
    return node;
}

static rule_node *append_copy(rule *self, const rule_node *original) {
    rule_node *copy = append_node(self, original->kind);
    for (int term = 0; term < TERMS; term++)
        mpq_set(copy->by[term], original->by[term]);
    return copy;
}

void rule_init(rule *self) {
    *self = (rule){0};
    append_node(self, RULE_PIECE);
}

void rule_clear(rule *self) {
    for (size_t i = 0; i < self->count; i++)
        for (int term = 0; term < TERMS; term++)
            mpq_clear(self->nodes[i].by[term]);
    free(self->nodes);
}

void rule_swap(rule *a, rule *b) {
    rule old_a = *a;
    *a = *b;
    *b = old_a;
}

const char *variable_name(int variable) {
    static const char *const names[VARIABLES] = {"elapsed", "release", "size", "prediction"};
    return names[variable];
}

/* Each min or max joins two values into one, so n pieces take 2n - 1 nodes. */
size_t rule_count_pieces(const rule *self) { return (self->count + 1) / 2; }

bool rule_weighs(const rule *self, int term) {
    for (size_t i = 0; i < self->count; i++)
        if (mpq_sgn(self->nodes[i].by[term]) != 0)
            return true;
    return false;
}

mpq_ptr rule_constant(rule *self) { return self->nodes[0].by[BY_ONE]; }

/* A negative factor exchanges min and max, since -min(a, b) = max(-a, -b). */
void rule_multiply(rule *self, mpq_srcptr factor) {
    for (size_t i = 0; i < self->count; i++) {
        rule_node *node = &self->nodes[i];
        if (node->kind == RULE_PIECE) {
            for (int term = 0; term < TERMS; term++)
                mpq_mul(node->by[term], node->by[term], factor);
        } else if (mpq_sgn(factor) < 0) {
            node->kind = node->kind == RULE_MIN ? RULE_MAX : RULE_MIN;
        }
    }
}

void rule_negate(rule *self) {
    SCOPED(mpq_t, minus_one);
    mpq_set_si(minus_one, -1, 1);
    rule_multiply(self, minus_one);
}

/* Appends the value `other` + `piece`: that is all of `other`, with `piece` added to each of its pieces. */
static void append_sum(rule *self, const rule *other, const rule_node *piece) {
    for (size_t i = 0; i < other->count; i++) {
        rule_node *node = append_copy(self, &other->nodes[i]);
        if (node->kind != RULE_PIECE)
            continue;
        for (int term = 0; term < TERMS; term++)
            mpq_add(node->by[term], node->by[term], piece->by[term]);
    }
}

/* A sum moves inside each min and max, since min(a, b) + c = min(a + c, b + c). */
void rule_add(rule *self, const rule *other) {
    rule sum = {.variable = self->variable || other->variable};
    for (size_t i = 0; i < self->count; i++) {
        const rule_node *node = &self->nodes[i];
        if (node->kind == RULE_PIECE)
            append_sum(&sum, other, node);
        else
            append_copy(&sum, node);
    }
    rule_clear(self);
    *self = sum;
}

/* Makes `self` the min or the max of itself and `other`, as `kind` says. */
static void join(rule *self, const rule *other, int kind) {
    for (size_t i = 0; i < other->count; i++)
        append_copy(self, &other->nodes[i]);
    append_node(self, kind);
    self->variable = true;
}

void rule_take_min(rule *self, const rule *other) {
    mpq_srcptr other_constant = other->nodes[0].by[BY_ONE];
    if (self->variable || other->variable)
        join(self, other, RULE_MIN);
    else if (mpq_cmp(other_constant, rule_constant(self)) < 0)
        mpq_set(rule_constant(self), other_constant);
}

void rule_take_max(rule *self, const rule *other) {
    mpq_srcptr other_constant = other->nodes[0].by[BY_ONE];
    if (self->variable || other->variable)
        join(self, other, RULE_MAX);
    else if (mpq_cmp(other_constant, rule_constant(self)) > 0)
        mpq_set(rule_constant(self), other_constant);
}
