/* The count program of docs/internals/optimum.md, and Moore and Hodgson's rule for the same optimum.
 *
 * Column j is 1 - y_j, which says whether job j is finished by t. Row j limits the sizes of the finished jobs
 * from j on to t - r_j. GLPK counts both from 1. The branching is done here because glp_intopt has no exact
 * mode to fall back on. */
#include "base/memory.h"
#include "opt/programs.h"

#include <glpk.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#define TOLERANCE 1e-6 /* A value of the relaxation that is this near to an integer counts as that. */

enum { NO_COLUMN = -1, MOST_FLOAT_PIVOTS_A_JOB = 100 };

/* It takes the jobs from the latest back. Whenever one does not fit, the largest so far stays unfinished. */
size_t count_by_moore_hodgson(period *period, mpz_srcptr t, size_t released) {
    assert(released <= period->jobs);
    job_heap finished = {.jobs = period->heap, .key = period->size, .order = GREATEST_ON_TOP};
    mpz_t latest_start;
    mpz_init_set(latest_start, t);
    for (size_t left = released; left > 0; left--) {
        size_t j = left - 1;
        job_heap_push(&finished, (uint32_t)j);
        mpz_sub(latest_start, latest_start, period->size + j);
        if (mpz_cmp(latest_start, period->release + j) < 0) {
            uint32_t largest = job_heap_pop(&finished);
            mpz_add(latest_start, latest_start, period->size + largest);
        }
    }
    mpz_clear(latest_start);
    return released - finished.count;
}

typedef struct {
    int64_t release, size; /* They are below 2^52, as are their sums. */
    int fixed_at;          /* The depth of the branch that fixed this job's column, or 0 if it is free. */
} count_column;

struct count_program {
    const period *period;
    glp_prob *lp;
    glp_smcp options;
    bool exact;
    count_column *columns;
    int released;
    int64_t t;
    int finished; /* The most jobs that any solution so far finishes. */
};

count_program *count_program_new(const period *period) {
    assert(period_fits_doubles(period));
    count_program *self = memory_new(1, sizeof *self);
    *self = (count_program){
        .period = period, .lp = glp_create_prob(), .columns = memory_new(period->jobs, sizeof(count_column))};
    glp_set_obj_dir(self->lp, GLP_MAX);
    glp_init_smcp(&self->options);
    self->options.msg_lev = GLP_MSG_OFF;
    self->options.meth = GLP_DUALP;
    return self;
}

void count_program_free(count_program *program) {
    if (program == NULL)
        return;
    glp_delete_prob(program->lp);
    free(program->columns);
    free(program);
}

static void admit_job(count_program *self) {
    int job = self->released++;
    self->columns[job] = (count_column){.release = mpz_get_si(self->period->release + job),
                                        .size = mpz_get_si(self->period->size + job)};
    owned int *rows = memory_new(job + 2, sizeof *rows);
    owned double *sizes = memory_new(job + 2, sizeof *sizes);
    for (int row = 1; row <= job + 1; row++) {
        rows[row] = row;
        sizes[row] = (double)self->columns[job].size;
    }
    glp_add_rows(self->lp, 1);
    glp_add_cols(self->lp, 1);
    glp_set_mat_col(self->lp, job + 1, job + 1, rows, sizes);
    glp_set_col_bnds(self->lp, job + 1, GLP_DB, 0, 1);
    glp_set_obj_coef(self->lp, job + 1, 1);
}

/* Rounds the relaxation down, and keeps a job only if it fits in whole ticks. So the solution is feasible.
 */
static void round_relaxation(count_program *self) {
    int64_t latest_start = self->t;
    int finished = 0;
    for (int j = self->released - 1; j >= 0; j--) {
        const count_column *job = &self->columns[j];
        if (glp_get_col_prim(self->lp, j + 1) > 1 - TOLERANCE && latest_start - job->size >= job->release) {
            latest_start -= job->size;
            finished++;
        }
    }
    if (finished > self->finished)
        self->finished = finished;
}

/* The free column that is furthest from whole, or NO_COLUMN. */
static int choose_branch(const count_program *self) {
    int chosen = NO_COLUMN;
    double nearest = INFINITY;
    for (int j = 0; j < self->released; j++) {
        double distance = fabs(glp_get_col_prim(self->lp, j + 1) - 0.5);
        if (self->columns[j].fixed_at == 0 && distance < nearest) {
            chosen = j;
            nearest = distance;
        }
    }
    return chosen;
}

/* Whether a can replace b among finished jobs: it is no later and no larger. Some optimum respects this. */
static bool dominates(const count_program *self, int a, int b) {
    return a <= b && self->columns[a].size <= self->columns[b].size;
}

/* Fixes the chosen job as finished, with all that dominate it; or as unfinished, with all that it dominates.
 */
static void fix_columns(count_program *self, int chosen, bool finished, int depth) {
    double value = finished ? 1 : 0;
    for (int j = 0; j < self->released; j++) {
        bool follows = finished ? dominates(self, j, chosen) : dominates(self, chosen, j);
        if (self->columns[j].fixed_at == 0 && follows) {
            self->columns[j].fixed_at = depth;
            glp_set_col_bnds(self->lp, j + 1, GLP_FX, value, value);
        }
    }
}

static void free_columns(count_program *self, int depth) {
    for (int j = 0; j < self->released; j++) {
        if (self->columns[j].fixed_at == depth) {
            self->columns[j].fixed_at = 0;
            glp_set_col_bnds(self->lp, j + 1, GLP_DB, 0, 1);
        }
    }
}

/* Returns false if it finds no optimum. */
static bool solve_relaxation(count_program *self) {
    int error = self->exact ? glp_exact(self->lp, &self->options) : glp_simplex(self->lp, &self->options);
    return error == 0 && glp_get_status(self->lp) == GLP_OPT;
}

static void branch_and_bound(count_program *self, int depth) {
    static const bool branches[] = {false, true}; /* Whether the chosen job is finished. */
    if (!solve_relaxation(self))
        return;
    double most = floor(glp_get_obj_val(self->lp) + TOLERANCE);
    round_relaxation(self);
    int chosen = choose_branch(self);
    if (chosen == NO_COLUMN)
        return;
    for (size_t i = 0; i < COUNT(branches) && most > self->finished; i++) {
        fix_columns(self, chosen, branches[i], depth);
        branch_and_bound(self, depth + 1);
        free_columns(self, depth);
    }
}

/* Returns the fewest jobs that stay unfinished. */
static size_t solve(count_program *self, bool exact) {
    self->exact = exact;
    self->options.it_lim = exact ? INT_MAX : MOST_FLOAT_PIVOTS_A_JOB * self->released;
    self->finished = 0;
    if (exact) /* A basis from the floating-point simplex may be singular. */
        glp_std_basis(self->lp);
    branch_and_bound(self, 1);
    return (size_t)(self->released - self->finished);
}

bool count_program_gives(count_program *program, mpz_srcptr t, size_t released, size_t count) {
    assert((size_t)program->released <= released && released <= program->period->jobs);
    while ((size_t)program->released < released)
        admit_job(program);
    program->t = mpz_get_si(t);
    for (int j = 0; j < program->released; j++)
        glp_set_row_bnds(program->lp, j + 1, GLP_UP, 0, (double)(program->t - program->columns[j].release));
    if (period_suits_floats(program->period) && solve(program, false) == count)
        return true;
    return solve(program, true) == count;
}
