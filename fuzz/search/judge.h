/* The judge is the search's fitness function. It checks a candidate exactly, and grades it in each niche
 * where it competes. */
#pragma once
#include "fuzz/search/archive.h"
#include "fuzz/search/estimate.h"
#include "sim/checker.h"
#include "verify/claim.h"
#include "verify/confirm.h"

/* Routine cross-checks leave out candidates with more jobs than this. */
#define JUDGE_MOST_CROSS_CHECKED 64

/* There are three kinds of niche that go by the jobs that OPT holds, and three that do not. */
enum { JUDGE_MOST_GRADES = 3 + 3 * NICHE_MOST_OPT };

typedef struct {
    const claim *claim;
    checker *checker;
    estimate *estimate;

    /* For each number of jobs that OPT holds, the fewest with which ALG breaks the local claim. */
    aim aims[NICHE_MOST_OPT + 1];

    /* These describe the last candidate. */
    instance instance;
    outcome outcome;
    mpq_t flow_ratio;
    measure violated;
    grade grades[JUDGE_MOST_GRADES];
    size_t grade_count;
} judge;

/* `claim` must outlive the judge. */
void judge_init(judge *self, const claim *claim);
void judge_clear(judge *self);

/* How many of the aims from aims[1] on need no more than `jobs` jobs. */
uint32_t judge_aims_within(const judge *self, size_t jobs);

/* Fills `instance`, `outcome` and `violated`. */
void judge_check(judge *self, const candidate *candidate);

/* Also fills `flow_ratio` and the grades. */
void judge_grade(judge *self, const candidate *candidate);

/* Holds the last candidate's outcome against the reference engine and GLPK. */
static inline bool judge_cross_check(const judge *self) {
    failure unused;
    return cross_check(&self->outcome, self->claim, &self->instance, &unused);
}
