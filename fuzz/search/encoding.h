/* A candidate as bytes, in a corpus and under libFuzzer: a CSV file whose first line names the version, which
 * is 2 with predictions and 1 without. */
#pragma once
#include "fuzz/search/candidate.h"

#define CANDIDATE_MOST_BYTES (64 + 42 * CANDIDATE_MOST_JOBS)

/* Keeps as many jobs as fit in `room`, and returns the length. */
size_t candidate_encode(char *bytes, size_t room, const candidate *self);

/* Refuses all that encoding cannot give. */
bool candidate_decode(candidate *self, const char *bytes, size_t length);
