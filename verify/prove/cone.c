/* Cuts a cone in two by a step of the double description method, and finds points and rays in one. */
#include "verify/prove/cone.h"

/* It sums pairs of bits, then fours, then bytes. The builtin would be a library call on a plain x86-64. */
static int count_bits(uint64_t bits) {
    uint64_t pairs = bits - ((bits >> 1) & 0x5555555555555555);
    uint64_t fours = (pairs & 0x3333333333333333) + ((pairs >> 2) & 0x3333333333333333);
    uint64_t bytes = (fours + (fours >> 4)) & 0x0f0f0f0f0f0f0f0f;
    return (int)((bytes * 0x0101010101010101) >> 56);
}

static int count_walls(walls set) {
    uint64_t high = (uint64_t)(set >> 64);
    int count = count_bits((uint64_t)set);
    if (high != 0)
        count += count_bits(high);
    return count;
}

static bool is_tight_on_all(const ray *ray, walls set) { return (set & ~ray->tight) == 0; }

/* Two rays span an edge if no third is tight on all the walls that they share. Those must take away all but
 * two dimensions. */
static bool span_edge(const cone *cone, int entries, walls shared) {
    if (count_walls(shared) < entries - 2)
        return false;
    int on_face = 0;
    for (size_t i = 0; i < cone->count; i++)
        if (is_tight_on_all(&cone->rays[i], shared))
            on_face++;
    return on_face == 2;
}

void cut_clear(cut *cut) {
    free(cut->rays);
    free(cut->values);
    free(cut->order);
}

static ray *append_ray(cut *cut, size_t *count) {
    if (*count == cut->ray_capacity)
        cut->rays = memory_reserve(cut->rays, &cut->ray_capacity, *count + 1, sizeof *cut->rays);
    ray *added = &cut->rays[*count];
    (*count)++;
    return added;
}

/* If an edge joins a ray above the new wall to one below it, a new ray lies where it crosses the wall. */
static void append_crossing(cut *cut, size_t *count, const cone *cone, int entries, size_t above,
                            size_t below) {
    walls shared = cone->rays[above].tight & cone->rays[below].tight;
    if (!span_edge(cone, entries, shared))
        return;
    integer height = cut->values[above];
    integer depth = -cut->values[below];
    integer_reduce(&height, &depth);
    ray *crossing = append_ray(cut, count);
    vector_combine(&crossing->point, depth, &cone->rays[above].point, height, &cone->rays[below].point);
    vector_reduce(&crossing->point, 0);
    crossing->tight = shared;
}

static bool has_sign(integer value, int sign) {
    if (sign == 0)
        return value == 0;
    return sign > 0 ? value > 0 : value < 0;
}

/* Lists the rays of one sign in `order`, from `end` on, and returns the new end. Every ray is written, and
 * most are written over, so that there is no branch to mispredict. */
static inline size_t list_sign(cut *cut, size_t end, const cone *cone, int sign) {
    for (size_t i = 0; i < cone->count; i++) {
        cut->order[end] = i;
        end += has_sign(cut->values[i], sign) ? 1 : 0;
    }
    return end;
}

/* The new rays lie in the order positive, zero, negative, so that the two sides overlap in the middle. */
static void split(cut *cut, const cone *parent, int entries, bool strictly) {
    assert(parent->wall_count < CONE_MOST_WALLS);
    cut->order = memory_reserve(cut->order, &cut->order_capacity, parent->count + 1, sizeof *cut->order);
    size_t first_zero = list_sign(cut, 0, parent, 1);
    size_t first_below = list_sign(cut, first_zero, parent, 0);
    list_sign(cut, first_below, parent, -1);

    size_t count = 0;
    for (size_t i = 0; i < first_below; i++)
        *append_ray(cut, &count) = parent->rays[cut->order[i]];
    for (size_t below = first_below; below < parent->count; below++)
        for (size_t above = 0; above < first_zero; above++)
            append_crossing(cut, &count, parent, entries, cut->order[above], cut->order[below]);
    size_t first_negative = count;
    for (size_t i = first_below; i < parent->count; i++)
        *append_ray(cut, &count) = parent->rays[cut->order[i]];

    walls new_wall = walls_only(parent->wall_count);
    for (size_t i = first_zero; i < first_negative; i++)
        cut->rays[i].tight |= new_wall;
    cut->positive = (cone){cut->rays, first_negative, parent->strict, parent->wall_count + 1};
    cut->rest = (cone){cut->rays + first_zero, count - first_zero, parent->strict, parent->wall_count + 1};
    if (strictly)
        cut->positive.strict |= new_wall;
}

/* This is for a form that is nowhere negative. It is 0 on a face of the closure, and no instance lies there
 * if one strict wall holds all of that face. */
static bool is_never_zero(const cut *cut, const cone *cone) {
    walls holding = cone->strict;
    for (size_t i = 0; i < cone->count && holding != 0; i++)
        if (cut->values[i] == 0)
            holding &= cone->rays[i].tight;
    return holding != 0;
}

positivity cone_cut(cut *cut, const cone *cone, int entries, const vector *form, bool strictly) {
    if (cone->count > cut->value_capacity)
        cut->values = memory_reserve(cut->values, &cut->value_capacity, cone->count, sizeof *cut->values);
    integer least = 0;
    integer most = 0;
    for (size_t i = 0; i < cone->count; i++) {
        integer value = vector_dot(form, &cone->rays[i].point);
        cut->values[i] = value;
        least = value < least ? value : least;
        most = value > most ? value : most;
    }
    if (most == 0)
        return POSITIVE_NOWHERE;
    if (least == 0 && (!strictly || is_never_zero(cut, cone)))
        return POSITIVE_EVERYWHERE;
    split(cut, cone, entries, strictly);
    return POSITIVE_IN_PART;
}

/* It adds up rays until their sum is off every strict wall. */
bool cone_find_point(vector *point, const cone *cone, const vector *level) {
    *point = (vector){0};
    walls still_on = cone->strict;
    for (const ray *ray = cone->rays; ray < cone->rays + cone->count; ray++) {
        if (is_tight_on_all(ray, still_on) || vector_dot(level, &ray->point) != 0)
            continue;
        vector_combine(point, 1, point, 1, &ray->point);
        still_on &= ray->tight;
    }
    vector_reduce(point, 0);
    return still_on == 0;
}

const ray *cone_maximise(const cone *cone, const vector *top, const vector *bottom) {
    const ray *best = NULL;
    integer best_top = -1; /* -1/0 is below every ratio */
    integer best_bottom = 0;
    for (const ray *ray = cone->rays; ray < cone->rays + cone->count; ray++) {
        integer ray_top = vector_dot(top, &ray->point);
        integer ray_bottom = vector_dot(bottom, &ray->point);
        if (integer_compare_ratios(ray_top, ray_bottom, best_top, best_bottom) > 0) {
            best = ray;
            best_top = ray_top;
            best_bottom = ray_bottom;
        }
    }
    assert(best != NULL); /* `bottom` is positive on some ray */
    return best;
}

const ray *cone_find_positive(const cone *cone, const vector *form) {
    for (const ray *ray = cone->rays; ray < cone->rays + cone->count; ray++)
        if (vector_dot(form, &ray->point) > 0)
            return ray;
    return NULL;
}
