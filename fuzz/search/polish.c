#include "fuzz/search/polish.h"

/* A linear form in how far each free number moves. by[0] is its value where they stand. */
typedef struct {
    mpq_ptr by;
    size_t terms;
} form;

/* The forms that must stay at 0 or above. */
typedef struct {
    size_t terms;
    form *rows;
    size_t count, capacity;
} region;

static void form_init(const region *region, form *to) {
    *to = (form){exact_array_new(region->terms), region->terms};
}

static void form_clear(form *form) { exact_array_free(form->by, form->terms); }

static void form_set(form *to, const form *from) {
    for (size_t i = 0; i < to->terms; i++)
        mpq_set(to->by + i, from->by + i);
}

typedef void operation(mpq_ptr, mpq_srcptr, mpq_srcptr);

/* Most terms are 0, and GMP is slow to see that. */
static void form_join(operation *apply, form *to, const form *a, const form *b) {
    for (size_t i = 0; i < to->terms; i++)
        mpq_sgn(b->by + i) ? apply(to->by + i, a->by + i, b->by + i) : mpq_set(to->by + i, a->by + i);
}

static void form_scale(operation *apply, form *to, const form *a, mpq_srcptr factor) {
    for (size_t i = 0; i < to->terms; i++)
        mpq_sgn(a->by + i) ? apply(to->by + i, a->by + i, factor) : mpq_set(to->by + i, a->by + i);
}

static bool same_slope(const form *a, const form *b) {
    size_t i = 1;
    while (i < a->terms && mpq_equal(a->by + i, b->by + i))
        i++;
    return i == a->terms;
}

/* Keeps `low` at most `high`. Of the rows with one slope, only the tightest stays. */
static void region_add(region *self, const form *low, const form *high) {
    if (same_slope(low, high))
        return;
    form row;
    form_init(self, &row);
    form_join(mpq_sub, &row, high, low);
    for (size_t i = 0; i < self->count; i++) {
        form *old = &self->rows[i];
        if (same_slope(old, &row)) {
            if (mpq_cmp(row.by, old->by) < 0)
                mpq_swap(row.by, old->by);
            form_clear(&row);
            return;
        }
    }
    self->rows = memory_reserve(self->rows, &self->capacity, self->count + 1, sizeof row);
    self->rows[self->count++] = row;
}

static bool form_less(region *region, const form *a, const form *b) {
    bool less = mpq_cmp(a->by, b->by) < 0;
    region_add(region, less ? a : b, less ? b : a);
    return less;
}

#define NUMBER form
#define number_init form_init
#define number_clear form_clear
#define number_set form_set
#define number_add(to, a, b) form_join(mpq_add, to, a, b)
#define number_sub(to, a, b) form_join(mpq_sub, to, a, b)
#define number_times(to, a, b) form_scale(mpq_mul, to, a, b)
#define number_over(to, a, b) form_scale(mpq_div, to, a, b)
#define number_less form_less
#include "referee/engine.h"

/* The jobs, whose free numbers are each one's size and then, unless in a batch, its release. */
typedef struct {
    mpq_ptr releases, sizes;
    size_t jobs, first, free_a_job;
} movable;

static mpq_ptr free_number(const movable *point, size_t term) {
    return ((term - 1) % point->free_a_job ? point->releases : point->sizes) + point->first +
           (term - 1) / point->free_a_job;
}

/* `time` becomes when the policy first holds at most `held` jobs, from the last release on. False if that is
 * the last release itself. */
static bool find_fall(form *time, region *region, const movable *point, const policy *policy, size_t held) {
    engine engine;
    engine_init(&engine, policy, point->jobs, region);
    for (size_t j = 0, term = 1; j < point->jobs; j++) {
        engine_job *job = &engine.jobs[j];
        mpq_set(job->release.by, point->releases + j), mpq_set(job->size.by, point->sizes + j);
        for (size_t i = 0; j >= point->first && i < point->free_a_job; i++)
            mpq_set_ui((i ? job->release.by : job->size.by) + term++, 1, 1);
        region_add(region, &engine.now, &job->size); /* which is still 0 */
        if (j)
            region_add(region, &job[-1].release, &job->release);
    }
    engine_start(&engine, point->jobs);
    while (engine.released < point->jobs || engine.active_count > held)
        engine_step(&engine, false);
    form_set(time, &engine.now);
    const engine_job *last = &engine.jobs[point->jobs - 1];
    size_t at_last = 0;
    for (const engine_job *job = engine.jobs; job <= last; job++)
        at_last += !mpq_sgn(job->completion.by) || mpq_cmp(job->completion.by, last->release.by) > 0;
    if (at_last <= held)
        form_set(time, &last->release);
    engine_clear(&engine);
    return at_last > held;
}

/* The variable `term` gives way to the slack of `row`, in each of the forms. */
static void pivot(form *forms, size_t count, const form *row, size_t term) {
    SCOPED(mpq_t, product);
    for (form *other = forms; other < forms + count; other++) {
        if (other == row || !mpq_sgn(other->by + term))
            continue;
        mpq_div(other->by + term, other->by + term, row->by + term);
        for (size_t i = 0; i < row->terms; i++) {
            if (i != term && mpq_sgn(row->by + i)) {
                mpq_mul(product, other->by + term, row->by + i);
                mpq_sub(other->by + i, other->by + i, product);
            }
        }
    }
}

/* The first row to reach 0 as the variable moves up, for a `direction` of 1, or down; or NULL. */
static form *find_blocker(const region *region, size_t term, int direction) {
    SCOPED(mpq_t, distance, least);
    form *blocker = NULL;
    for (form *row = region->rows; row < region->rows + region->count; row++) {
        if (mpq_sgn(row->by + term) != -direction)
            continue;
        mpq_div(distance, row->by, row->by + term);
        mpq_abs(distance, distance);
        if (!blocker || mpq_cmp(distance, least) < 0)
            blocker = row, mpq_swap(least, distance);
    }
    return blocker;
}

/* The simplex method with Bland's rule, from where the numbers stand. `watched[0]` is maximised, and all
 * `terms` of them end with their values at the corner. It stops short of a ray with no end. */
static void maximise(region *region, form *watched) {
    /* For each variable, one more than the row whose slack it is; 0 while it is free to move either way. */
    owned size_t *slack_of = memory_new(region->terms, sizeof *slack_of);
    for (;;) {
        size_t term = 0;
        for (size_t i = 1; i < region->terms; i++)
            if ((slack_of[i] ? mpq_sgn(watched->by + i) > 0 : mpq_sgn(watched->by + i)) &&
                (!term || slack_of[i] < slack_of[term]))
                term = i;
        form *row = term ? find_blocker(region, term, mpq_sgn(watched->by + term)) : NULL;
        if (!row)
            return;
        pivot(watched, region->terms, row, term);
        pivot(region->rows, region->count, row, term);
        for (size_t i = 0; i < region->terms; i++)
            mpq_set_ui(row->by + i, i == term, 1);
        slack_of[term] = row - region->rows + 1;
    }
}

/* A corner may lie on a wall that the cone does not include. So each move is cut short, by a power of two
 * that leaves most of the margin, which was `before` and is watched[0] at the corner. */
static void step_inside(form *watched, mpq_srcptr before) {
    SCOPED(mpq_t, lost, cut);
    mpq_sub(lost, watched->by, before);
    mp_bitcnt_t halvings = 1;
    for (; mpq_cmp(lost, watched->by) >= 0 && mpq_sgn(lost); halvings++)
        mpq_div_2exp(lost, lost, 1);
    for (size_t term = 1; term < watched->terms; term++) {
        mpq_div_2exp(cut, watched[term].by, halvings);
        mpq_sub(watched[term].by, watched[term].by, cut);
    }
}

bool polish(mpq_ptr releases, mpq_ptr sizes, size_t jobs, size_t first, const claim *claim, aim aim) {
    assert(!claim->policy.predicts && first && first < jobs && aim.alg);
    movable point = {releases, sizes, jobs, first, claim->batch ? 1 : 2};
    region region = {.terms = 1 + point.free_a_job * (jobs - first)};
    owned form *watched = memory_new(region.terms, sizeof *watched); /* the margin, then each move */
    for (size_t term = 0; term < region.terms; term++) {
        form_init(&region, &watched[term]);
        mpq_set_ui(watched[term].by + term, term > 0, 1);
    }
    bool crowded = find_fall(watched, &region, &point, &claim->policy, aim.alg - 1);
    if (crowded) {
        SCOPED(policy, srpt);
        policy_set_srpt(&srpt);
        form opt_falls;
        form_init(&region, &opt_falls);
        find_fall(&opt_falls, &region, &point, &srpt, aim.opt);
        form_join(mpq_sub, watched, watched, &opt_falls);
        mpq_set(opt_falls.by, watched->by);
        maximise(&region, watched);
        if ((crowded = mpq_sgn(watched->by) > 0))
            step_inside(watched, opt_falls.by);
        for (size_t term = 1; term < region.terms; term++)
            mpq_add(free_number(&point, term), free_number(&point, term), watched[term].by);
        form_clear(&opt_falls);
    }
    for (size_t term = 0; term < region.terms; term++)
        form_clear(&watched[term]);
    for (size_t i = 0; i < region.count; i++)
        form_clear(&region.rows[i]);
    free(region.rows);
    return crowded;
}
