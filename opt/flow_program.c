/* The flow program of docs/internals/optimum.md, and its closed form.
 *
 * It is a transport problem. The nodes, and GLPK's rows, are the jobs and then the intervals. An arc, and a
 * column, is the fraction of a job that is served in an interval after its release, priced at twice the
 * midpoint. */
#include "base/memory.h"
#include "opt/programs.h"

#include <glpk.h>
#include <limits.h>
#include <stdlib.h>

enum { NO_ARC = 0, UNREACHED = -1, MOST_FLOAT_PIVOTS_A_NODE = 20 };

void flow_sum(mpq_ptr terms, size_t count) {
    for (size_t width = 1; width < count; width *= 2)
        for (size_t i = 0; i + width < count; i += 2 * width)
            mpq_add(terms + i, terms + i, terms + i + width);
}

void flow_closed_form(mpq_ptr value, const period *period) {
    mpq_ptr twice_mean = exact_array_new(period->jobs);
    for (size_t i = 0; i < period->intervals; i++) {
        mpz_ptr sum = mpq_numref(twice_mean + period->served[i]);
        mpz_addmul(sum, period->cut + i + 1, period->cut + i + 1);
        mpz_submul(sum, period->cut + i, period->cut + i);
    }
    for (size_t j = 0; j < period->jobs; j++) {
        mpq_set_den(twice_mean + j, period->size + j);
        mpq_canonicalize(twice_mean + j);
    }
    flow_sum(twice_mean, period->jobs);
    mpq_swap(value, twice_mean);
    exact_array_free(twice_mean, period->jobs);
}

typedef struct {
    int opens, column; /* A job's first interval, and the column of that arc. */
    int parent;        /* In the forest of basic arcs, or UNREACHED. A root is its own parent. */
} transport_node;

typedef struct {
    const period *period;
    int jobs, intervals, count;
    glp_prob *lp;
    transport_node *nodes;
    int *order; /* The nodes, with parents before their children. */
    /* Per tick of work, an arc costs cost_factor[job] * price[interval] / common, so that duals are whole. */
    mpz_t common;
    mpz_ptr cost_factor, price;
    mpz_t cost;         /* That of the last arc that was asked about, times `common`. */
    mpz_ptr dual, left; /* By node: its dual, and the work that it has yet to send or to take. */
} transport;

static int column_of(const transport *self, int job, int interval) {
    assert(job < self->jobs && self->nodes[job].opens <= interval && interval < self->intervals);
    return self->nodes[job].column + interval - self->nodes[job].opens;
}

/* An interval can serve no more work than its length. */
static void pose_interval(transport *self, int interval) {
    mpz_srcptr from = self->period->cut + interval;
    mpz_srcptr to = from + 1;
    glp_set_row_bnds(self->lp, self->jobs + interval + 1, GLP_UP, 0, mpz_get_d(to) - mpz_get_d(from));
    mpz_add(self->price + interval, from, to);
}

/* A job has an arc to each interval from `opens` on, and their fractions add up to 1. */
static void pose_job(transport *self, int job, int opens) {
    self->nodes[job].opens = opens;
    self->nodes[job].column = glp_add_cols(self->lp, self->intervals - opens);
    glp_set_row_bnds(self->lp, job + 1, GLP_FX, 1, 1);
    for (int interval = opens; interval < self->intervals; interval++) {
        int column = column_of(self, job, interval);
        const int rows[] = {0, job + 1, self->jobs + interval + 1}; /* GLPK ignores the first item. */
        const double coefficients[] = {0, 1, mpz_get_d(self->period->size + job)};
        glp_set_col_bnds(self->lp, column, GLP_LO, 0, 0);
        glp_set_obj_coef(self->lp, column, (double)mpz_get_si(self->price + interval));
        glp_set_mat_col(self->lp, column, 2, rows, coefficients);
    }
}

static void pose(transport *self) {
    const period *period = self->period;
    glp_add_rows(self->lp, self->count);
    for (int i = 0; i < self->intervals; i++)
        pose_interval(self, i);
    int opens = 0;
    for (int j = 0; j < self->jobs; j++) {
        while (mpz_cmp(period->cut + opens, period->release + j) < 0)
            opens++;
        pose_job(self, j, opens);
        mpz_lcm(self->common, self->common, period->size + j);
    }
    for (int j = 0; j < self->jobs; j++)
        mpz_divexact(self->cost_factor + j, self->common, period->size + j);
}

/* The schedule by size, with an empty arc from each job to the interval after its last, spans the nodes. */
static void start_warm(transport *self) {
    glp_std_basis(self->lp);
    for (int row = 1; row < self->count; row++)
        glp_set_row_stat(self->lp, row, GLP_NU);
    owned bool *linked = memory_new(self->jobs, sizeof *linked);
    for (int i = self->intervals - 1; i >= 0; i--) {
        int job = (int)self->period->served[i];
        glp_set_col_stat(self->lp, column_of(self, job, i), GLP_BS);
        if (!linked[job] && i + 1 < self->intervals)
            glp_set_col_stat(self->lp, column_of(self, job, i + 1), GLP_BS);
        linked[job] = true;
    }
}

/* The column of the arc between two nodes, in either order, or NO_ARC. */
static int arc_between(const transport *self, int a, int b) {
    int job = a < b ? a : b;
    int interval = (a < b ? b : a) - self->jobs;
    if (job >= self->jobs || interval < self->nodes[job].opens)
        return NO_ARC;
    return column_of(self, job, interval);
}

/* Sets `cost` to that of the arc between two nodes, in either order. */
static void find_cost(transport *self, int a, int b) {
    int job = a < b ? a : b;
    int interval = (a < b ? b : a) - self->jobs;
    mpz_mul(self->cost, self->cost_factor + job, self->price + interval);
}

/* A row with a basic slack has a dual of 0, and along each basic arc the two duals add up to the cost. */
static bool rebuild_duals(transport *self) {
    int reached = 0;
    for (int n = 0; n < self->count; n++) {
        bool root = glp_get_row_stat(self->lp, n + 1) == GLP_BS;
        self->nodes[n].parent = root ? n : UNREACHED;
        mpz_set_ui(self->dual + n, 0);
        if (root)
            self->order[reached++] = n;
    }
    for (int at = 0; at < reached; at++) {
        int parent = self->order[at];
        for (int n = 0; n < self->count; n++) {
            int column = self->nodes[n].parent == UNREACHED ? arc_between(self, parent, n) : NO_ARC;
            if (column == NO_ARC || glp_get_col_stat(self->lp, column) != GLP_BS)
                continue;
            self->nodes[n].parent = parent;
            self->order[reached++] = n;
            find_cost(self, parent, n);
            mpz_sub(self->dual + n, self->cost, self->dual + parent);
        }
    }
    return reached == self->count;
}

/* No interval's dual may be positive, and along no arc may the two duals add up to more than the cost. */
static bool duals_are_feasible(transport *self) {
    for (int n = self->jobs; n < self->count; n++) {
        if (mpz_sgn(self->dual + n) > 0)
            return false;
        for (int j = 0; j < self->jobs && arc_between(self, j, n) != NO_ARC; j++) {
            find_cost(self, j, n);
            mpz_sub(self->cost, self->cost, self->dual + n);
            if (mpz_cmp(self->dual + j, self->cost) > 0)
                return false;
        }
    }
    return true;
}

/* Each node sends its parent the work that its children left. As the period has no idle time, none may be
 * left at a root. Only arcs without reduced cost carry work, so a feasible solution is optimal. */
static bool rebuild_solution(transport *self, mpq_ptr value) {
    const period *period = self->period;
    for (int j = 0; j < self->jobs; j++)
        mpz_set(self->left + j, period->size + j);
    for (int i = 0; i < self->intervals; i++)
        mpz_sub(self->left + self->jobs + i, period->cut + i + 1, period->cut + i);
    mpq_set_ui(value, 0, 1);
    for (int at = self->count - 1; at >= 0; at--) {
        int n = self->order[at];
        int parent = self->nodes[n].parent;
        if (mpz_sgn(self->left + n) == 0)
            continue;
        if (parent == n || mpz_sgn(self->left + n) < 0)
            return false;
        mpz_sub(self->left + parent, self->left + parent, self->left + n);
        find_cost(self, parent, n);
        mpz_addmul(mpq_numref(value), self->cost, self->left + n);
    }
    mpq_set_den(value, self->common);
    mpq_canonicalize(value);
    return true;
}

/* Returns false unless GLPK's final basis is optimal in exact arithmetic. */
static bool solve(transport *self, bool exact, mpq_ptr value) {
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.it_lim = exact ? INT_MAX : MOST_FLOAT_PIVOTS_A_NODE * self->count;
    start_warm(self);
    int error = exact ? glp_exact(self->lp, &options) : glp_simplex(self->lp, &options);
    if (error != 0 || glp_get_status(self->lp) != GLP_OPT)
        return false;
    if (!rebuild_duals(self))
        return false;
    if (!duals_are_feasible(self))
        return false;
    return rebuild_solution(self, value);
}

static void transport_init(transport *self, const period *period) {
    size_t count = period->jobs + period->intervals;
    *self = (transport){.period = period,
                        .jobs = (int)period->jobs,
                        .intervals = (int)period->intervals,
                        .count = (int)count,
                        .lp = glp_create_prob(),
                        .nodes = memory_new(count, sizeof *self->nodes),
                        .order = memory_new(count, sizeof *self->order),
                        .cost_factor = tick_array_new(period->jobs),
                        .price = tick_array_new(period->intervals),
                        .dual = tick_array_new(count),
                        .left = tick_array_new(count)};
    mpz_init_set_ui(self->common, 1);
    mpz_init(self->cost);
}

static void transport_clear(transport *self) {
    mpz_clears(self->common, self->cost, NULL);
    glp_delete_prob(self->lp);
    free(self->nodes);
    free(self->order);
    tick_array_free(self->cost_factor, self->jobs);
    tick_array_free(self->price, self->intervals);
    tick_array_free(self->dual, self->count);
    tick_array_free(self->left, self->count);
}

bool flow_program_solve(mpq_ptr value, const period *period) {
    assert(period->intervals > 0 && period_fits_doubles(period));
    transport self;
    transport_init(&self, period);
    pose(&self);
    bool solved = false;
    if (period_suits_floats(period))
        solved = solve(&self, false, value);
    if (!solved)
        solved = solve(&self, true, value);
    transport_clear(&self);
    return solved;
}
