/* Both claims for all instances of 1, 2, ... jobs, or for some shards of them. */
#pragma once
#include "base/monitor.h"
#include "verify/confirm.h"
#include "verify/prove/confirm.h"

/* So many jobs cost next to nothing, and are covered even after a counterexample with fewer. */
enum { PROOF_CHEAP_JOBS = 4 };

typedef struct {
    const claim *claim;
    int jobs;
    bool local_only;      /* the flow ratio is not even measured */
    bool of_first_prover; /* it is from a prover that had other cones and parts, and so cannot go on */
    size_t shards;
    bool *covered;                  /* by shard; a shard is every `shards`-th part of each job count */
    tally tallies[PROVE_MOST_JOBS]; /* for 1, 2, ... jobs */
    int finished; /* so many tallies are final; a run that was cut short leaves one more begun */
    bool *done;   /* by part, of the one that is begun; may be NULL */
    size_t parts;
    bool interrupted;
} proof;

/* No shard is covered yet. `claim` must outlive the proof. */
void proof_init(proof *self, const claim *claim, int jobs, size_t shards);
void proof_clear(proof *proof);
size_t proof_covered_shards(const proof *proof);

/* `describe` runs in any thread. Its texts reach `write` one thread at a time, in the order of the cones. */
typedef struct {
    void (*describe)(FILE *stream, const leaf *leaf);
    void (*write)(void *context, const char *text, size_t length);
    void *context;
} transcript;

typedef struct {
    int threads;
    monitor *monitor;
    const transcript *transcript; /* or NULL */
    /* It may be NULL. It runs in any thread, and takes the monitor's lock to look at the proof. */
    void (*after_part)(void *context);
    void *context;
} proof_options;

/* Goes on from where the proof stands. False if its parts are not those of this prover. */
bool proof_run(proof *proof, const proof_options *options);

/* Whether the first `finished` tallies are all that a run would make. */
bool proof_is_over(const proof *proof);

/* Confirms the tallies' instances with the reference engine: holds, violated or mismatch, for the cones seen.
 * `found` has as few jobs as any counterexample among them. */
verdict proof_confirm(const proof *proof, counterexample *found, failure *mismatch);
