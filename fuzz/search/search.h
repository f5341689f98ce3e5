/* What a search on one claim has found. Its workers share nothing; the search checks their finds again. */
#pragma once
#include "fuzz/search/judge.h"
#include "fuzz/search/worker.h"
#include "fuzz/search/worst_case.h"
#include "verify/confirm.h"

typedef struct search search;

typedef struct {
    const char *program; /* the libFuzzer target */
    size_t most_jobs;    /* 0 for the usual number */
    bool flow_goal;      /* climb the flow ratio alone */
    bool keep_going;     /* after a violation */
    bool audit;          /* test the paper's lemmas too */
    bool by_jobs;        /* fill the search's list of that name */
    int workers;
    uint64_t seed;
    uint64_t runs; /* exact checks, over all workers; if 0, `seconds` decides */
    double seconds;
    const monitor *monitor; /* may be NULL */

    /* Called many times a second, unless NULL. Returning false ends the search. */
    bool (*watch)(void *context, const search *search);
    void *context;
} search_plan;

struct search {
    search_plan plan;
    judge judge;
    archive *archive;

    /* The smallest instance that breaks the claim but is not for the archive: it needs a tail, or its numbers
     * are too long for a candidate. It has no jobs while there is none. */
    instance exact_violation;
    worst_case exact_worst[MEASURES]; /* of the instances whose numbers are too long for a candidate */
    worst_case *by_jobs; /* the worst flow ratio at each job count, with a tail or without; or NULL */

    search_tally tally; /* of the workers */
    bool interrupted;
    bool starved;       /* its time ran out before the workers had a real share of it */
    candidate unproved; /* on which a lemma fails; no jobs if there is none */

    /* What went wrong first, if anything: VERDICT_MISMATCH, or VERDICT_INCOMPLETE for a lost worker. */
    verdict fault;
    failure cause;
    candidate faulty; /* the worker's input at the time; may have no jobs */
};

/* `claim` must outlive the search. */
search *search_new(const claim *claim, const search_plan *plan);
void search_free(search *self);

/* Adds the candidate to the starting corpus, moved into the model, unless it has too many jobs. */
void search_offer(search *self, const candidate *offered);

/* The same with a few instances of each family, at many job counts. */
void search_offer_seeds(search *search);

/* Tries a tail on each entry of the minimised corpus. Offers get none before that, since a rerun starts from
 * those entries alone. */
void search_try_tails(search *self);

/* Offers a worker's find, and tries a tail on it. */
void search_take(search *self, const candidate *found);

/* Checks any sorted instance of the model, however long its numbers, unless it has too many jobs. Keeps it if
 * it is the worst so far or breaks the claim, with a tail or without. */
void search_consider(search *self, const instance *jobs);

/* Whether some instance has broken the claim, by the checker. */
static inline bool search_has_violation(const search *self) {
    return self->archive->best[NICHE_VIOLATION] != NULL || self->exact_violation.jobs > 0;
}

/* Whether it has a violation, and is not to keep going after that. */
static inline bool search_is_settled(const search *self) {
    return !self->plan.keep_going && search_has_violation(self);
}

/* `worst` is fresh, and stays empty if nothing was checked. Its ratio is of the jobs alone, with no tail. */
void search_worst(worst_case *worst, const search *self, measure measure);

/* Shrinks the worst instance by each measure, and considers the result. */
void search_shrink_worst(search *self);

/* For a search that has a violation: violated, with the smallest violation in `found`, or a mismatch. */
verdict search_confirm_violation(const search *self, counterexample *found, failure *mismatch);

/* The verdict. `found` becomes the smallest violation, if the reference engine confirms it. `failed`, which
 * may be NULL, becomes the lemma that failed, if it fails again. */
verdict search_confirm(search *self, counterexample *found, failed_lemma *failed);

void search_tally_add(search_tally *sum, const search_tally *part);
