/* Finds the multipliers of Farkas' lemma, from the rays that the path still holds. If f >= 0 on a cone that
 * the wall a >= 0 cut from its parent, then f - m * a >= 0 on the parent for some m >= 0, and the least such
 * m is a ratio test on the parent's rays. Wall by wall, that leaves a form with no negative entry. */
#include "verify/prove/farkas.h"

/* It says that form > 0 if it is strict, and otherwise that form >= 0. */
typedef struct {
    vector form; /* without a common divisor */
    bool strict;
} path_fact;

/* The facts so far, numbered as the referee numbers them. */
typedef struct {
    const path *path;
    path_fact *facts;
    size_t count;
    size_t fact_of[CONE_MOST_WALLS]; /* by wall */
} path_facts;

typedef struct {
    const path_facts *known;
    vector rest;                         /* a multiple of the form, less the walls taken so far */
    integer multiplier[CONE_MOST_WALLS]; /* by wall */
} derivation;

static const vector *form_of_wall(const path_facts *known, int wall) {
    return &known->facts[known->fact_of[wall]].form;
}

/* Takes top / bottom times the wall from the rest, and multiplies everything by `bottom` to keep it whole. */
static void take_wall(derivation *derivation, int wall, integer top, integer bottom) {
    if (top == 0)
        return;
    integer_reduce(&top, &bottom);
    vector_combine(&derivation->rest, bottom, &derivation->rest, -top, form_of_wall(derivation->known, wall));
    if (bottom != 1)
        for (int i = 0; i < path_cone(derivation->known->path)->wall_count; i++)
            derivation->multiplier[i] = integer_times(derivation->multiplier[i], bottom);
    derivation->multiplier[wall] = integer_plus(derivation->multiplier[wall], top);
}

/* Takes as much of one of the cone's walls as leaves the rest at least 0 on the cone. */
static void take_most(derivation *derivation, int wall, const cone *cone) {
    const vector *form = form_of_wall(derivation->known, wall);
    integer top = 0;
    integer bottom = 0;
    for (const ray *ray = cone->rays; ray < cone->rays + cone->count; ray++) {
        integer of_wall = vector_dot(form, &ray->point);
        if (of_wall <= 0)
            continue;
        integer of_rest = vector_dot(&derivation->rest, &ray->point);
        if (bottom == 0 || integer_compare_ratios(of_rest, of_wall, top, bottom) < 0) {
            top = of_rest;
            bottom = of_wall;
        }
    }
    take_wall(derivation, wall, top, bottom);
}

/* Takes as little of the wall that cut the parent as makes the rest at least 0 on all of the parent. */
static void take_least(derivation *derivation, const cone *parent) {
    int wall = parent->wall_count;
    const vector *form = form_of_wall(derivation->known, wall);
    integer top = 0;
    integer bottom = 0;
    for (const ray *ray = parent->rays; ray < parent->rays + parent->count; ray++) {
        integer rest_lacks = -vector_dot(&derivation->rest, &ray->point);
        if (rest_lacks <= 0)
            continue;
        integer wall_lacks = -vector_dot(form, &ray->point);
        if (wall_lacks <= 0)
            continue;
        if (bottom == 0 || integer_compare_ratios(rest_lacks, wall_lacks, top, bottom) > 0) {
            top = rest_lacks;
            bottom = wall_lacks;
        }
    }
    take_wall(derivation, wall, top, bottom);
}

/* A form that is positive on the cone is zero only where some one strict wall is. */
static int find_strict_wall(const cone *cone, const vector *form) {
    walls holding = cone->strict;
    for (const ray *ray = cone->rays; ray < cone->rays + cone->count; ray++)
        if (vector_dot(form, &ray->point) == 0)
            holding &= ray->tight;
    assert(holding != 0);
    int wall = 0;
    while (!walls_have(holding, wall))
        wall++;
    return wall;
}

/* Writes the goal as a sum of the walls of the cone at this depth. A strict goal needs a strict one. */
static void derive(reason *reason, const path_facts *known, const path_fact *goal, int depth) {
    const cone *cones = known->path->cones;
    derivation derivation = {.known = known, .rest = goal->form};
    if (goal->strict)
        take_most(&derivation, find_strict_wall(&cones[depth], &goal->form), &cones[depth]);
    for (int parent = depth - 1; parent >= 0; parent--)
        take_least(&derivation, &cones[parent]);
    for (int wall = 0; wall < cones[depth].wall_count; wall++) {
        integer multiplier = derivation.multiplier[wall];
        /* What is left is a sum of the first walls, which are the entries themselves. */
        if (wall < cones[0].wall_count)
            multiplier = integer_plus(multiplier, vector_at(&derivation.rest, wall));
        if (multiplier == 0)
            continue;
        reason->fact[reason->terms] = known->fact_of[wall];
        reason->multiplier[reason->terms] = multiplier;
        reason->terms++;
    }
}

static bool is_known(const path_facts *known, const path_fact *fact) {
    for (size_t i = 0; i < known->count; i++) {
        const path_fact *old = &known->facts[i];
        if ((old->strict || !fact->strict) && vector_equal(&old->form, &fact->form))
            return true;
    }
    return false;
}

/* Enters the answer as a fact, and returns that; or NULL if it needs none. */
static const path_fact *add_fact(path_facts *known, const question *question) {
    bool positive;
    if (vector_is_obvious(&question->form, known->path->jobs, &positive))
        return NULL;
    path_fact *fact = &known->facts[known->count];
    fact->strict = question->positive && question->strictly;
    vector_scale(&fact->form, question->positive ? 1 : -1, &question->form);
    vector_reduce(&fact->form, 0);
    if (is_known(known, fact))
        return NULL;
    if (question->split)
        known->fact_of[known->path->cones[question->depth].wall_count] = known->count;
    known->count++;
    return fact;
}

/* The first facts say that each entry is at least 0, and each size above 0. */
static void facts_init(path_facts *self, const path *path) {
    size_t most = VECTOR_WIDTH + path->length + 1;
    *self = (path_facts){.path = path, .facts = memory_resize(NULL, most, sizeof(path_fact))};
    for (int entry = 0; entry < path->entries; entry++) {
        self->fact_of[entry] = self->count;
        self->facts[self->count++] =
            (path_fact){vector_unit(entry), walls_have(path->cones[0].strict, entry)};
    }
}

/* The cone before this one went the other way at the last split that was answered no. */
static size_t first_new_question(const path *path) {
    for (int depth = path->depth - 1; depth >= 0 && path->splitter[depth] >= path->given; depth--)
        if (!path->questions[path->splitter[depth]].positive)
            return path->splitter[depth] + 1;
    return path->given;
}

/* Finds the cone's greatest flow ratio, and asks whether the ratio is above that. The answer is no. */
static question ask_flow(mpq_ptr ratio, const leaf *leaf) {
    const ray *best = cone_maximise(path_cone(leaf->path), &leaf->flow_alg, &leaf->flow_opt);
    integer alg = vector_dot(&leaf->flow_alg, &best->point);
    integer opt = vector_dot(&leaf->flow_opt, &best->point);
    integer_to_fraction(ratio, alg, opt);
    question above = {.depth = leaf->path->depth};
    vector_combine(&above.form, opt, &leaf->flow_alg, -alg, &leaf->flow_opt);
    return above;
}

void farkas_explain(mpq_ptr ratio, const leaf *leaf, void (*tell)(void *context, const reason *reason),
                    void *context) {
    const path *path = leaf->path;
    path_facts known;
    facts_init(&known, path);
    const question flow = ask_flow(ratio, leaf);
    size_t first_new = first_new_question(path);
    for (size_t i = 0; i <= path->length; i++) {
        const question *question = i < path->length ? &path->questions[i] : &flow;
        const path_fact *fact = add_fact(&known, question);
        if (i < first_new)
            continue;
        if (i == leaf->alg_questions)
            tell(context, NULL);
        if (fact == NULL)
            continue;
        reason reason = {0};
        if (question->split)
            reason.split = &fact->form;
        else
            derive(&reason, &known, fact, question->depth);
        tell(context, &reason);
    }
    free(known.facts);
}
