/* The report on a fuzz search, with one cell for each epsilon. A search and a replay both build it here. */
#pragma once
#include "command/request.h"
#include "fuzz/search/run.h"

extern const option search_options[];

typedef struct {
    request *request;
    search_plan plan; /* `seconds` is for all cells together, `runs` for each */

    verdict verdict;
    bool complete;
    search_tally tally; /* of the cells that are done */
    json_t *starting, *cells, *entries, *crashes, *mismatch, *failed_lemma;
    counterexample found; /* in the first cell that has one */
    const claim *broken;
} fuzzing;

/* Always end with `clear`. */
bool fuzzing_init(fuzzing *self, request *request);
void fuzzing_clear(fuzzing *self);

/* Keeps the verdict that a reader most needs to know of, and the words of the first mismatch. */
void fuzzing_conclude(fuzzing *self, verdict verdict, const char *mismatch);

/* Appends a cell with all but its records and its verdict, and returns it, borrowed. */
json_t *fuzzing_add_cell(fuzzing *self, const claim *claim, const search_tally *tally);
void fuzzing_end_cell(json_t *cell, const claim *claim, verdict verdict);
json_t *fuzzing_report(const fuzzing *self);

typedef enum { RECORD_LOCAL, RECORD_FLOW, RECORD_BY_JOBS, RECORD_CORPUS } record_kind;

/* Checks the jobs. Unless `agreed` is NULL, cross-checks it if it is small, and clears that on a
 * failure. */
json_t *record_to_json(judge *judge, const instance *jobs, record_kind kind, bool *agreed);

json_t *candidate_to_json(const candidate *candidate);

/* Refuses jobs that are not of the claim's model. */
bool candidate_from_json(candidate *candidate, const json_t *list, const claim *claim, failure *failure);

/* Builds a stored report again from its instances, without the search. */
json_t *fuzz_restate(request *request);
