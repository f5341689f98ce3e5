/* The questions that the engines have asked on the way to a cone, each "is this form positive?", and their
 * answers. Where both answers are possible the cone is split, and the search comes back for the second. */
#pragma once
#include "verify/prove/cone.h"

typedef struct {
    vector form;
    bool positive; /* the answer; at a split, true comes first */
    bool split;
    int depth;      /* the splits before it */
    pool_mark mark; /* at a split, taken once both sides are made */
} question;

typedef struct {
    int jobs, depth;
    cone cones[CONE_MOST_WALLS];      /* by depth */
    cut cuts[CONE_MOST_WALLS];        /* cuts[d] divides cones[d] */
    size_t splitter[CONE_MOST_WALLS]; /* the question that made cuts[d] */
    ray units[VECTOR_WIDTH];
    question *questions;
    size_t length, capacity;
    size_t next;   /* below `length` while a step is run again */
    bool too_deep; /* a cone ran out of walls, and the answers since mean nothing */
} path;

/* At the cone of all sorted instances. */
void path_init(path *self, int jobs, bool free_first_release);
void path_clear(path *path);

static inline const cone *path_cone(const path *path) { return &path->cones[path->depth]; }

/* Answers a new question; at a split, moves into the positive side. */
bool path_ask(path *path, const vector *form);

/* Moves to the other side of the last split, from question `first` on, that has one left. The questions from
 * `first` to that one are then to be repeated. If there is none, forgets them all and returns false. */
bool path_turn(path *path, size_t first);
