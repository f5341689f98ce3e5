/* A policy's rules in integers, and how the ranker works out a job's rank from them. */
#pragma once
#include "sim/amount.h"
#include "sim/resolution.h"

/* Entries of one rank are served in the order of these bits, and then of the job, which is in the low half.
 * So one that does not rise goes before one that does, and a known job before an unknown one. */
#define ORDER_UNKNOWN (UINT64_C(1) << 32)
#define ORDER_RISES (UINT64_C(1) << 33)

/* A node of a rule. Only its kind counts, unless that is RULE_PIECE. */
typedef struct {
    amount by[VARIABLES]; /* The rank for each part of elapsed work, and for each tick of the others. */
    amount work_per_rank; /* The work that a unit of rank takes, or `slope_lcm` if it does not rise. */
    int kind;
    uint64_t rises; /* It is 0 or ORDER_RISES. */
} ranker_node;

typedef struct {
    ranker_node *nodes, *end; /* They are in postfix order. */
    bool shares;
} ranker_rule;

/* Jobs that share are a group whose rank is the work that one of them would have had. So its slope is the one
 * at which a unit of rank takes one unit of work. */
static inline void ranker_compile_piece(ranker_node *node, const resolution *resolution,
                                        const rule_node *piece, bool shares) {
    SCOPED(mpz_t, slope, value);
    for (int variable = BY_ELAPSED + 1; variable < VARIABLES; variable++) {
        resolution_coefficient(value, resolution, piece, variable);
        mpz_mul(value, value, resolution->parts_per_tick);
        amount_from_mpz(node->by[variable], value);
    }
    if (shares)
        mpz_set(slope, resolution->slope_lcm);
    else
        resolution_coefficient(slope, resolution, piece, BY_ELAPSED);
    amount_from_mpz(node->by[BY_ELAPSED], slope);

    mpz_set(value, resolution->slope_lcm);
    if (mpz_sgn(slope) > 0) {
        node->rises = ORDER_RISES;
        mpz_tdiv_q(value, value, slope);
    }
    amount_from_mpz(node->work_per_rank, value);
}

static inline void ranker_rule_init(ranker_rule *self, const resolution *resolution, const rule *rule) {
    self->nodes = memory_new(rule->count, sizeof *self->nodes);
    self->end = self->nodes + rule->count;
    self->shares = rule->shares;
    for (size_t i = 0; i < rule->count; i++) {
        ranker_node *node = &self->nodes[i];
        for (int variable = 0; variable < VARIABLES; variable++)
            amount_init(node->by[variable]);
        amount_init(node->work_per_rank);
        node->kind = rule->nodes[i].kind;
        if (node->kind == RULE_PIECE)
            ranker_compile_piece(node, resolution, &rule->nodes[i], rule->shares);
    }
}

static inline void ranker_rule_clear(ranker_rule *self) {
    for (ranker_node *node = self->nodes; node < self->end; node++) {
        for (int variable = 0; variable < VARIABLES; variable++)
            amount_clear(node->by[variable]);
        amount_clear(node->work_per_rank);
    }
    free(self->nodes);
}

ALWAYS_INLINE void ranker_evaluate(amount *rank, const ranker_node *piece, const amount elapsed,
                                   const amount release, const amount size, const amount prediction) {
    amount_mul(*rank, elapsed, piece->by[BY_ELAPSED]);
    amount_add_mul(*rank, release, piece->by[BY_RELEASE]);
    amount_add_mul(*rank, size, piece->by[BY_SIZE]);
    amount_add_mul(*rank, prediction, piece->by[BY_PREDICTION]);
}

/* Takes the minimum or the maximum of two pieces, as they are just after now, and leaves it in the place of
 * the first. If the steeper one is the lesser they will cross, and `step` is cut short at that crossing. */
ALWAYS_INLINE void ranker_combine(amount values[2], const ranker_node *pieces[2], amount *step, int kind) {
    size_t steep = one_if(amount_less(pieces[0]->by[BY_ELAPSED], pieces[1]->by[BY_ELAPSED]));
    size_t flat = 1 - steep;
    bool steep_is_lesser = amount_less(values[steep], values[flat]);
    AMOUNTS(gap, closing);
    amount_sub(gap, values[flat], values[steep]);
    amount_sub(closing, pieces[steep]->by[BY_ELAPSED], pieces[flat]->by[BY_ELAPSED]);
    if (steep_is_lesser && amount_is_positive(closing)) {
        amount_quotient(gap, gap, closing);
        if (amount_less(gap, *step))
            amount_set(*step, gap);
    }
    bool wants_lesser = kind == RULE_MIN;
    size_t chosen = steep_is_lesser == wants_lesser ? steep : flat;
    amount_set(values[0], values[chosen]);
    pieces[0] = pieces[chosen];
}

/* Returns the piece that gives the rank just after now, and leaves that rank at the bottom of the stack
 * `values`. Cuts `step`, which is in parts of work, short at the next crossing of two pieces. */
ALWAYS_INLINE const ranker_node *ranker_find_piece(amount *values, amount *step, const ranker_rule *rule,
                                                   const amount elapsed, const amount release,
                                                   const amount size, const amount prediction) {
    const ranker_node *pieces[RULE_MOST_PIECES];
    pieces[0] = rule->nodes;
    size_t depth = 0;
    for (const ranker_node *node = rule->nodes; node < rule->end; node++) {
        if (node->kind == RULE_PIECE) {
            ranker_evaluate(&values[depth], node, elapsed, release, size, prediction);
            pieces[depth] = node;
            depth++;
        } else {
            assert(depth >= 2);
            ranker_combine(&values[depth - 2], &pieces[depth - 2], step, node->kind);
            depth--;
        }
    }
    return pieces[0];
}
