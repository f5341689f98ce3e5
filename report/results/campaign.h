/* The result of `campaign`: tonight, the nights before it, and the records. docs/nightly.md explains them. */
#pragma once
#include "report/results/sweep.h"

typedef enum { NIGHT_UNFINISHED, NIGHT_FINISHED, NIGHT_CUT_SHORT, NIGHT_FAILED, NIGHT_STATES } night_state;

/* The worst ratios of a night at one epsilon. `jobs` and `family` are of the worst flow ratio. */
typedef struct {
    rational *eps, *bound, *local, *flow;
    uint64_t jobs;
    char *family;
} night_worst;

typedef struct {
    uint64_t refuted, false_claims;
} night_power;

typedef LIST(reported_counterexample) counterexample_list;

/* What a night came to. Its file `summary` has this too, but for the last three members. */
typedef struct {
    char *name;
    night_state state;
    conclusion conclusion;
    uint64_t instances, jobs, violations;
    text_list problems;
    bool has_worst; /* a report has that for the latest night alone */
    LIST(night_worst) worst;
    bool has_config; /* its plan is not lost */
    settings config;
    char *about;       /* the policy, the model and the claim, in words */
    index_range *grid; /* the instances of that family that it covered */
    night_power *power;
    char *failure;
    bool newly_reported;                 /* no earlier exit status told of its findings */
    bool has_counterexamples;            /* the key, whose list may be empty */
    counterexample_list counterexamples; /* the smallest at each epsilon, fewest jobs first */
} night_summary;

typedef LIST(night_summary) night_summaries;

/* Which ratio a record is of: the two measures, or a lower bound from `ratio`, which may have a tail. */
typedef enum { RECORD_LOCAL, RECORD_FLOW, RECORD_RATIO, RECORD_KINDS } record_kind;

/* The greatest ratio that any night has found for one policy, model, epsilon, job count and kind. */
typedef struct {
    char *policy;
    rational *speed;
    bool batch;
    text_list error; /* LO and HI, or nothing */
    rational *eps;
    uint64_t jobs;
    record_kind kind;
    bool at_least; /* it has a tail, so its ratio is a lower bound */
    rational *ratio;
    char *night, *family;
    bool has_instance;  /* a report leaves out the key, and the tail */
    instance *instance; /* NULL if it is too long to list */
    tail *tail;
    rational *previous;  /* the ratio that it replaced, or NULL */
    bool has_flow_bound; /* the key, which `best` has */
    rational *flow_bound;
} record;

typedef LIST(record) record_list;

typedef struct {
    record_list fell; /* tonight's records that replaced another */
    uint64_t first;   /* how many replaced none */
} new_records;

typedef struct {
    bool is_task; /* of a Slurm array; it then has `task` alone */
    uint64_t task;

    bool has_night;
    char *dir;
    night_summary night;
    night_summaries earlier; /* oldest first */
    new_records records;
    record_list best;  /* at each epsilon, the greatest flow ratio of any night */
    text_list damaged; /* files that were set aside, by their path in `dir` */
} campaign_result;

extern const shape night_worst_shape, night_summary_shape, record_shape, campaign_shape;

/* The members of a record that say its policy and its model. */
extern const shape record_model_shape;

void counterexample_list_init(counterexample_list *self);
void counterexample_list_clear(counterexample_list *self);
void night_summary_init(night_summary *self);
void night_summary_clear(night_summary *self);
void night_summaries_clear(night_summaries *self);

const char *night_state_name(night_state state);
const char *record_kind_name(record_kind kind);
