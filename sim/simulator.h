/* The interface between the checker and its engines. An engine is one row of the table in sim/checker.c. */
#pragma once
#include "sim/batch.h"
#include "sim/outcome.h"

/* The number types, narrowest first. Each block of busy periods takes the first that it fits. */
enum { WIDTH_64, WIDTH_128, WIDTH_GMP, WIDTHS };

/* All that an engine is told, and where its answers go. It lasts as long as the checker. */
typedef struct {
    const claim *claim;
    monitor *monitor; /* It may be NULL. An engine returns early once it has stopped. */
    progress stage;   /* It counts the jobs of the instance. */

    const instance *instance; /* It is sorted, and has at least one job. */
    outcome *outcome;         /* It has been reset. */
    schedule *alg, *opt;      /* They are to get the completions, unless they are NULL. */

    int narrowest;            /* Tests leave out the widths before this one. */
    uint64_t jobs_at[WIDTHS]; /* The jobs that each width has taken so far. */
} simulation;

/* An engine takes single instances, or batches, or both. It leaves the other functions NULL. */
typedef struct {
    bool (*suits)(const policy *policy);

    /* `open` makes the memory that the engine keeps between instances. `run` runs both the policy and SRPT,
     * and fills the outcome exactly. It may not give up. `outcome_of_schedules` is the plain way to do that.
     */
    void *(*open)(simulation *simulation);
    void (*run)(void *memory);
    void (*close)(void *memory);

    /* This may give up on any instance of the batch, which its caller then checks alone. */
    void (*run_batch)(batch_outcomes *outcomes, const instance_batch *batch, const policy *policy);
} simulator;
