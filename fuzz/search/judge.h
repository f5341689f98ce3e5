/* Checks a candidate exactly, and grades it in each niche where it competes. */
#pragma once
#include "fuzz/search/archive.h"
#include "fuzz/search/estimate.h"
#include "verify/checker.h"
#include "verify/confirm.h"

#define JUDGE_MOST_CROSS_CHECKED 64 /* jobs, in routine cross-checks */

typedef struct {
    const claim *claim;
    checker *checker;
    estimate *estimate;
    aim aims[NICHE_MOST_AIMED + 1]; /* by the jobs that OPT holds: the least that breaks the local claim */

    /* Of the last candidate. */
    instance instance;
    outcome outcome;
    mpq_t flow_ratio;
    measure violated;
    grade grades[NICHE_MOST_GRADES];
    size_t grade_count;
} judge;

/* `claim` must outlive the judge. */
void judge_init(judge *self, const claim *claim);
void judge_clear(judge *self);

/* Fills `instance`, `outcome` and `breach`. */
void judge_check(judge *self, const candidate *candidate);

/* Also fills the grades. */
void judge_grade(judge *self, const candidate *candidate);

/* Holds the last candidate's outcome against the reference engine and GLPK. */
static inline bool judge_cross_check(const judge *self) {
    return cross_check(&self->outcome, self->claim, &self->instance, &(failure){0});
}
