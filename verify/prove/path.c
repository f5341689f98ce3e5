/* Keeps the stack of questions and of the cones that their answers lead to. */
#include "verify/prove/path.h"

static bool is_fixed_gap(int entry, int fixed) {
    return entry < vector_gap(fixed) && entry == vector_gap(entry / 2);
}

void path_init(path *self, int jobs, int fixed, bool predicted, route route) {
    int entries = predicted ? 3 * jobs : 2 * jobs;
    assert(jobs >= 1 && entries <= VECTOR_WIDTH && fixed <= jobs);
    *self = (path){.jobs = jobs, .entries = entries, .route = route};
    cone *all = &self->cones[0];
    *all = (cone){.rays = self->units, .wall_count = entries};
    walls every_wall = walls_only(entries) - 1;
    for (int entry = 0; entry < entries; entry++)
        if (!is_fixed_gap(entry, fixed))
            self->units[all->count++] = (ray){vector_unit(entry), every_wall & ~walls_only(entry)};
    for (int job = 0; job < jobs; job++)
        all->strict |= walls_only(vector_size(job));
}

void path_clear(path *path) {
    for (size_t depth = 0; depth < COUNT(path->cuts); depth++)
        cut_clear(&path->cuts[depth]);
    free(path->questions);
}

route path_route(const path *path) {
    route route = {.length = path->depth};
    for (int depth = 0; depth < path->depth; depth++)
        if (path->questions[path->splitter[depth]].positive)
            route.answers |= walls_only(depth);
    return route;
}

static question *add_question(path *path, const vector *form) {
    assert(path->next == path->length); /* each repeated question has had its answer */
    if (path->length == path->capacity)
        path->questions =
            memory_reserve(path->questions, &path->capacity, path->length + 1, sizeof(question));
    question *asked = &path->questions[path->length++];
    path->next = path->length;
    *asked = (question){.form = *form, .strictly = !path->ties_are_harmless, .depth = path->depth};
    return asked;
}

/* Moves into one side of the cut that the last question has made. */
static void enter_side(path *path, question *asked, const cut *cut) {
    asked->split = true;
    asked->mark = vector_pool_mark();
    bool on_route = path->depth < path->route.length;
    asked->positive = !on_route || walls_have(path->route.answers, path->depth);
    path->splitter[path->depth] = path->length - 1;
    path->depth++;
    path->cones[path->depth] = asked->positive ? cut->positive : cut->rest;
}

bool path_ask(path *path, const vector *form) {
    question *asked = add_question(path, form);
    if (vector_is_obvious(form, path->jobs, &asked->positive))
        return asked->positive;
    cut *cut = &path->cuts[path->depth];
    positivity positivity = cone_cut(cut, path_cone(path), path->entries, form, asked->strictly);
    asked->positive = positivity != POSITIVE_NOWHERE;
    if (positivity != POSITIVE_IN_PART)
        return asked->positive;
    if (cut->positive.wall_count == CONE_MOST_WALLS)
        path->too_deep = true;
    if (!path->too_deep)
        enter_side(path, asked, cut);
    return asked->positive;
}

void path_assume(path *path, const vector *form, bool positive) {
    assert(path->given == path->length);
    if (path_ask(path, form) != positive) {
        bool turned = path_turn(path, path->given);
        assert(turned);
    }
    path->given = path->length;
    path->next = path->length;
}

static bool has_split_from(const path *path, size_t first) {
    return path->depth > 0 && path->splitter[path->depth - 1] >= first;
}

static question *last_split(const path *path) { return &path->questions[path->splitter[path->depth - 1]]; }

void path_retract(path *path, size_t first) {
    while (has_split_from(path, first)) {
        vector_pool_return(last_split(path)->mark);
        path->depth--;
    }
    path->length = first;
    path->next = first;
}

bool path_turn(path *path, size_t first) {
    path->next = first;
    while (has_split_from(path, first)) {
        question *split = last_split(path);
        bool has_other_side = split->positive && path->depth > path->route.length;
        if (has_other_side) {
            split->positive = false;
            vector_pool_return(split->mark);
            path->cones[path->depth] = path->cuts[path->depth - 1].rest;
            path->length = path->splitter[path->depth - 1] + 1;
            return true;
        }
        path->depth--;
    }
    path->length = first;
    return false;
}
