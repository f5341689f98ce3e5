/* A cone of instances, held as the extreme rays of its closure (the double description method).
 * The sign of a form on the cone is then read off its rays, with no linear program. */
#pragma once
#include "verify/prove/vector.h"

/* A set of the inequalities that define a cone. The first ones say that each entry is at least 0. */
typedef unsigned __int128 walls;
enum { CONE_MOST_WALLS = 128 };

static inline walls walls_only(int wall) { return (walls)1 << wall; }

typedef struct {
    vector point;
    walls tight; /* those that it meets with equality */
} ray;

/* Never empty: no strict wall is tight on all rays. */
typedef struct {
    const ray *rays;
    size_t count;
    walls strict;
    int wall_count;
} cone;

/* The rays of both sides of a cut, and the memory to find them. Starts as all zero. */
typedef struct {
    ray *rays;
    integer *values;
    size_t *order;
    size_t ray_capacity, value_capacity, order_capacity;
    cone positive, rest; /* form > 0, and form <= 0 */
} cut;

void cut_clear(cut *cut);

/* Gaps >= 0 and sizes > 0; the first release is 0 unless it is `free`. `rays` has room for VECTOR_WIDTH. */
cone cone_of_all(ray *rays, int jobs, bool free);

typedef enum { POSITIVE_NOWHERE, POSITIVE_EVERYWHERE, POSITIVE_IN_PART } positivity;

/* Where `form` is positive. If in part, `cut` gets both sides, which have one more wall. */
positivity cone_cut(cut *cut, const cone *cone, int jobs, const vector *form);

/* A small integer point of the cone at which `level` is zero, if there is one. `level` has one sign on the
 * cone, and may be the zero vector. */
bool cone_find_point(vector *point, const cone *cone, const vector *level);

/* The ray at which top / bottom is greatest. `bottom` is positive, except where both are zero. */
const ray *cone_maximise(const cone *cone, const vector *top, const vector *bottom);
