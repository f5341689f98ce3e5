/* The report of a sweep. A checkpoint is such a report too, without the instances that its indices give. */
#pragma once
#include "fuzz/sweep/sweep.h"
#include "report/replay.h"

/* Sets up a freshly initialised sweep. A refusal names the command-line option. */
bool sweep_from_config(sweep *sweep, const json_t *config, failure *failure);

/* `given` with each number in lowest terms; `sweep` was made from it. */
json_t *sweep_config_to_json(const sweep *sweep, const json_t *given);

json_t *cell_to_json(const sweep *sweep, const cell *cell, bool with_instances);
bool totals_from_json(totals *totals, const sweep *sweep, const json_t *cell, failure *failure);

json_t *digest_to_json(uint64_t digest);

/* Adds the report's ranges alone. */
bool sweep_read_ranges(sweep *sweep, const json_t *report, failure *failure);

/* Adds the report's ranges and totals to a sweep of the same configuration. */
bool sweep_absorb(sweep *sweep, const json_t *report, failure *failure);

typedef struct {
    bool interrupted, shrink;
    const json_t *missing_shards; /* a list of numbers, or NULL */
} sweep_ending;

/* Both leave out `run`. A checkpoint reads as interrupted, and takes no time to make. */
json_t *sweep_report(const sweep *sweep, const json_t *config, sweep_ending ending);
json_t *sweep_checkpoint(const sweep *sweep, const json_t *config);

/* {count, indices}, for `run`. */
json_t *sweep_shard_to_json(uint64_t index, uint64_t count);

/* Joins shards, or earlier merges of them; `*shards` is for `run`. NULL if they do not belong together. */
json_t *sweep_merge(json_t **shards, json_t *const *reports, char *const *names, size_t count, int threads,
                    failure *failure);
