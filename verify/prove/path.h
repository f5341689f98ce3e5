/* The search through the cones, depth first. It answers the engines' questions, and splits a cone where one
 * has both answers. */
#pragma once
#include "verify/prove/cone.h"

/* "Is this form positive?" */
typedef struct {
    vector form;
    bool positive; /* the answer; at a split, true comes first */
    bool strictly; /* or else "true" also stands for the instances where the form is 0 */
    bool split;
    int depth;      /* the splits before it */
    pool_mark mark; /* at a split, taken once both sides are made */
} question;

/* The answers at the first splits, each a bit by its depth. */
typedef struct {
    walls answers;
    int length;
} route;

/* The questions that the engines have asked on the way to a cone, each "is this form positive?", and their
 * answers. Where both answers are possible the cone is split, and the search comes back for the second. */
typedef struct {
    int jobs, entries, depth;
    cone cones[CONE_MOST_WALLS];      /* by depth */
    cut cuts[CONE_MOST_WALLS];        /* cuts[d] divides cones[d] */
    size_t splitter[CONE_MOST_WALLS]; /* the question that made cuts[d] */
    ray units[VECTOR_WIDTH];          /* the rays of cones[0] */
    question *questions;
    size_t length, capacity;
    size_t given;           /* so many answers come from the model, and have no other side */
    route route;            /* these splits have no other side either */
    size_t next;            /* below `length` while a step is run again */
    bool ties_are_harmless; /* for now, either answer is right where a form is 0 */
    bool too_deep;          /* a cone ran out of walls, and the answers since mean nothing */
} path;

/* Starts at the cone where sizes are above 0, and all other entries at least 0. The gaps of the first `fixed`
 * jobs are 0. */
void path_init(path *self, int jobs, int fixed, bool predicted, route route);
void path_clear(path *path);

static inline const cone *path_cone(const path *path) { return &path->cones[path->depth]; }

/* The way to the cone at hand. */
route path_route(const path *path);

/* Answers a new question. At a split, moves into the positive side, unless the route says otherwise. */
bool path_ask(path *path, const vector *form);

/* Keeps only the instances with this answer, of which there are some. Comes before all other questions. */
void path_assume(path *path, const vector *form, bool positive);

/* Forgets the questions from `first` on, and so leaves out the other side of each. */
void path_retract(path *path, size_t first);

/* Moves to the other side of the last split, from question `first` on, that has one left. The questions from
 * `first` to that one are then to be repeated. If there is none, forgets them all and returns false. */
bool path_turn(path *path, size_t first);
