/* A report of `fuzz` in the making. A search and a replay both build it here, cell by cell. */
#pragma once
#include "run/search.h"

typedef struct {
    request *request;
    search_plan plan; /* `seconds` is for all cells together, `runs` for each */

    fuzz_result result;
    verdict verdict;
    search_tally tally;   /* of the cells that are done */
    counterexample found; /* in the first cell that has one */
    const claim *broken;  /* that cell's claim, or NULL */
} fuzz_draft;

/* Refuses what no search can do. Always end with `clear`. */
bool fuzz_draft_init(fuzz_draft *self, request *request);
void fuzz_draft_clear(fuzz_draft *self);

/* Keeps the verdict that a reader most needs to know of. A mismatch comes with its words, and the first stay.
 */
void fuzz_draft_add_verdict(fuzz_draft *self, verdict verdict, const char *mismatch);

/* Appends a cell that lacks only its instances and its verdict. The pointer is good until the next cell. */
fuzz_cell *fuzz_draft_add_cell(fuzz_draft *self, const claim *claim, const search_tally *tally);
void fuzz_cell_set_verdict(fuzz_cell *cell, verdict verdict);

/* Moves the result into a report. NULL if a replay finds the stored counterexample false. */
report *fuzz_draft_finish(fuzz_draft *self);

/* Whether the reference engine and GLPK confirm the outcome. A large instance is not put to them. */
bool slow_engines_agree(const outcome *outcome, const claim *claim, const instance *jobs);
