/* The result of `audit`, and the parts of it that `sweep --audit` and `fuzz --audit` have too. docs/audit.md
 * defines the words. Jobs are named by their rows, from 0. */
#pragma once
#include "report/results/source.h"
#include "verify/audit/audit.h"

/* One step of the paper's induction, and which of its cases applies. */
typedef struct {
    rational *from, *to;
    step_case kind;
} step_span;

/* The first lemma to break. It stands alone, with its claim and its instance. */
typedef struct {
    lemma lemma;
    rational *target;
    step_span *step;        /* NULL if it broke at the target itself */
    optional_count job;     /* that it broke on */
    rational *left, *right; /* left >= right is what failed; NULL for a lemma that is no inequality */
    claim *claim;
    instance *instance;
} reported_lemma;

/* ALG's queue at one moment. */
typedef struct {
    uint64_t active, delta;
    count_list b;
    rational *vol_b, *vol_opt;
} reported_queue;

typedef struct {
    step_span span;
    count_list frozen;
    reported_queue at_from, at_to;
    bool fast_forwards; /* only then does it have the next four */
    uint64_t leader;
    rational *gamma;
    count_list s1, s2;
    lemma_result lemmas[LEMMA_COUNT];
} reported_step;

typedef struct {
    reported_queue queue;
    lemma_result lemmas[LEMMA_COUNT];
} reported_target;

/* The induction up to one target. */
typedef struct {
    LIST(reported_step) steps;
    reported_target *at_target; /* NULL if the machine is idle then */
} audit_steps;

typedef struct {
    claim *claim;
    audit_tally tally;
    rational *at; /* the one target; NULL for all */
    bool has_steps;
    audit_steps induction;
    reported_lemma *failed_lemma;
    given_jobs given;
} audit_result;

extern const shape audit_tally_shape, reported_lemma_shape, audit_steps_shape, audit_shape;

bool audit_tally_has_failure(const audit_tally *tally);

/* Refuses stored counts that no audit can give. */
bool audit_tally_is_possible(const audit_tally *tally, failure *failure);

/* NULL if none failed. */
reported_lemma *reported_lemma_new(const failed_lemma *failed, const claim *claim);

/* For `audit_target`. Its context is an `audit_steps`. */
step_visitor audit_steps_add;
