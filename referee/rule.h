/* Rules, which give a job its rank, and the arithmetic from which they are built.
 *
 * A rank is made of linear pieces, such as 2*elapsed - release, that are joined by min and max. So it is
 * continuous and piecewise linear. It is kept as a list of nodes in postfix order: min(a, max(b, c)) is the
 * list a, b, c, MAX, MIN. The order of the nodes decides which questions the engine asks, and stored
 * certificates answer just those, so it may not change. */
#pragma once
#include "referee/memory.h"

/* The terms of a piece. The first four are a job's variables: the work done on it so far, its release time,
 * its size, and the prediction of its size. The last is the constant term. */
enum { BY_ELAPSED, BY_RELEASE, BY_SIZE, BY_PREDICTION, VARIABLES, BY_ONE = VARIABLES, TERMS };

enum { RULE_MOST_PIECES = 64, RULE_MOST_NODES = 2 * RULE_MOST_PIECES - 1 };

/* A linear piece, or else the lesser or the greater of the two values that come before it. */
typedef struct {
    enum { RULE_PIECE, RULE_MIN, RULE_MAX } kind;
    mpq_t by[TERMS]; /* A piece's coefficients. The other nodes have zeros. */
} rule_node;

/* A tier and a rank. The same type holds each part of an expression while it is read. Such a part may have a
 * constant term, but a policy's rule has none. */
typedef struct {
    long tier;
    bool shares; /* All jobs of this tier share the machine equally. The rank is then 0. */
    rule_node *nodes;
    size_t count;
    bool variable; /* Its text names a variable. If not, it is one piece with only a constant term. */
} rule;

/* A rule starts as the rank 0, in tier 0. */
void rule_init(rule *self);
void rule_clear(rule *self);
void rule_swap(rule *a, rule *b);

const char *variable_name(int variable);
size_t rule_count_pieces(const rule *self);

/* Whether this term has a coefficient other than 0 in some piece. */
bool rule_weighs(const rule *self, int term);

/* The value of a rule that names no variable. */
mpq_ptr rule_constant(rule *self);

/* Each of these replaces `self` with the result. */
void rule_multiply(rule *self, mpq_srcptr factor);
void rule_negate(rule *self);
void rule_add(rule *self, const rule *other);
void rule_take_min(rule *self, const rule *other);
void rule_take_max(rule *self, const rule *other);
