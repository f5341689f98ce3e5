/* A cone is a set of instances that linear inequalities, its walls, define. It is held as the extreme rays of
 * its closure (the double description method).
 * The sign of a form on the cone is then read off its rays, with no linear program. */
#pragma once
#include "verify/prove/vector.h"

/* A set of a cone's walls. The first ones say that each entry is at least 0. */
typedef unsigned __int128 walls;
enum { CONE_MOST_WALLS = 128 };

static inline walls walls_only(int wall) { return (walls)1 << wall; }
static inline bool walls_have(walls set, int wall) { return (set & walls_only(wall)) != 0; }

typedef struct {
    vector point;
    walls tight; /* those that it meets with equality */
} ray;

/* A cone is never empty: no strict wall is tight on all rays. */
typedef struct {
    const ray *rays;
    size_t count;
    walls strict; /* those that no instance of the cone meets with equality */
    int wall_count;
} cone;

/* The two sides into which a form cuts a cone, and the memory to find them. It starts as all zero. */
typedef struct {
    cone positive;   /* form > 0; or form >= 0, unless the cut is strict */
    cone rest;       /* form <= 0 */
    ray *rays;       /* of both */
    integer *values; /* of the form, at each ray of the cone that was cut */
    size_t *order;   /* those rays, by the sign of that */
    size_t ray_capacity, value_capacity, order_capacity;
} cut;

void cut_clear(cut *cut);

typedef enum { POSITIVE_NOWHERE, POSITIVE_EVERYWHERE, POSITIVE_IN_PART } positivity;

/* Finds where `form` is positive, on a cone of vectors with so many `entries`. If in part, `cut` gets both
 * sides, which have one more wall. Unless `strictly`, a form that is 0 may count as positive. */
positivity cone_cut(cut *cut, const cone *cone, int entries, const vector *form, bool strictly);

/* A small integer point of the cone at which `level` is zero, if there is one. `level` has one sign on the
 * cone, and may be the zero vector. */
bool cone_find_point(vector *point, const cone *cone, const vector *level);

/* The ray at which top / bottom is greatest. `bottom` is positive, except where both are zero. */
const ray *cone_maximise(const cone *cone, const vector *top, const vector *bottom);

/* A ray at which `form` is positive, or NULL. Then it is positive at some point of the cone too. */
const ray *cone_find_positive(const cone *cone, const vector *form);
