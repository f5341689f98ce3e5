/* A worker's settings, as variables of its environment: SLFCHECK_EPS for --eps, and so on. A search writes
 * them, and so may a user who runs the libFuzzer target alone. */
#pragma once
#include "verify/claim.h"

typedef struct {
    const claim *claim;
    size_t most_jobs;
    bool flow_goal, audit;
} worker_settings;

/* The most jobs where none are given: max(16, 4k), up to all that a candidate holds. At eps = 0, where there
 * is no k, it is 32. */
size_t search_usual_jobs(const claim *claim);

/* The environment for a worker, whose channel is in the two open files. The list ends with NULL. The caller
 * frees it, and each variable in it. */
char **worker_settings_to_environment(const worker_settings *self, int memory, int socket);

/* Reads this process's environment. `claim` is initialised, and becomes the settings' claim. */
bool worker_settings_from_environment(worker_settings *self, claim *claim, failure *failure);

/* The files of this process's channel. False if it runs alone. */
bool worker_settings_find_channel(int *memory, int *socket);
