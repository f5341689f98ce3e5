/* Finds the best instances of each cone, and keeps the best of all. */
#include "verify/prove/tally.h"

void tally_init(tally *self) {
    *self = (tally){0};
    mpq_inits(self->supremum, self->peak, NULL);
    instance_init(&self->at_peak);
    instance_init(&self->worst);
    instance_init(&self->violation);
}

void tally_clear(tally *tally) {
    mpq_clears(tally->supremum, tally->peak, NULL);
    instance_clear(&tally->at_peak);
    instance_clear(&tally->worst);
    instance_clear(&tally->violation);
}

static void set_instance(instance *instance, const vector *point, const path *path) {
    SCOPED(mpz_t, release, gap, size);
    SCOPED(mpz_t, prediction);
    instance_reset(instance);
    for (int job = 0; job < path->jobs; job++) {
        integer_to_gmp(gap, vector_at(point, vector_gap(job)));
        integer_to_gmp(size, vector_at(point, vector_size(job)));
        mpz_add(release, release, gap);
        instance_add_wide_ticks(instance, release, size);
    }
    for (int job = 0; vector_prediction(path->jobs, job) < path->entries; job++) {
        integer_to_gmp(prediction, vector_at(point, vector_prediction(path->jobs, job)));
        instance_predict_ticks(instance, job, prediction);
    }
}

/* Fewer jobs are smaller; then the smaller sum of all numbers; then the smaller number at the first
 * difference. */
static bool is_smaller(const instance *a, const instance *b) {
    if (a->jobs != b->jobs)
        return a->jobs < b->jobs;
    SCOPED(mpz_t, excess, of_a, of_b);
    int first_difference = 0;
    for (size_t job = 0; job < a->jobs; job++) {
        for (int which = JOB_RELEASE; which < instance_values(a); which++) {
            instance_ticks(of_a, a, job, which);
            instance_ticks(of_b, b, job, which);
            mpz_add(excess, excess, of_a);
            mpz_sub(excess, excess, of_b);
            if (first_difference == 0)
                first_difference = mpz_sgn(excess);
        }
    }
    if (mpz_sgn(excess) != 0)
        return mpz_sgn(excess) < 0;
    return first_difference < 0;
}

/* `order` compares what the candidate shows with what the kept instance does. */
static bool is_better(const instance *candidate, const instance *kept, int order) {
    if (candidate->jobs == 0)
        return false;
    if (order != 0)
        return order > 0;
    return is_smaller(candidate, kept);
}

static void copy_instance(instance *to, const instance *from) { instance_slice(to, from, 0, from->jobs); }

/* Of two equal suprema, one that is attained is the greater. */
static int compare_suprema(const tally *a, const tally *b) {
    int order = mpq_cmp(a->supremum, b->supremum);
    if (order != 0 || a->attained == b->attained)
        return order;
    return a->attained ? 1 : -1;
}

void tally_join(tally *sum, const tally *other) {
    sum->cones += other->cones;
    int violation_order = sum->violation.jobs == 0 ? 1 : 0;
    if (is_better(&other->violation, &sum->violation, violation_order))
        copy_instance(&sum->violation, &other->violation);
    if (is_better(&other->at_peak, &sum->at_peak, mpq_cmp(other->peak, sum->peak))) {
        mpq_set(sum->peak, other->peak);
        copy_instance(&sum->at_peak, &other->at_peak);
    }
    if (is_better(&other->worst, &sum->worst, compare_suprema(other, sum))) {
        mpq_set(sum->supremum, other->supremum);
        sum->attained = other->attained;
        copy_instance(&sum->worst, &other->worst);
    }
}

static bool exceeds_flow_bound(const tally *tally, const claim *claim) {
    return claim->has_flow_bound && mpq_cmp(tally->supremum, claim->flow_bound) > 0;
}

void tally_close_ratio(mpq_ptr close, const tally *tally) {
    mpq_set_ui(close, 1, TALLY_CLOSENESS);
    mpq_sub(close, tally->supremum, close);
}

/* A form with the sign of the flow ratio less `ratio`. */
static vector excess_over(const leaf *leaf, mpq_srcptr ratio) {
    integer top = integer_from_gmp(mpq_numref(ratio));
    integer bottom = integer_from_gmp(mpq_denref(ratio));
    vector excess;
    vector_combine(&excess, bottom, &leaf->flow_alg, -top, &leaf->flow_opt);
    return excess;
}

static vector point_inside(const leaf *leaf) {
    vector point;
    cone_find_point(&point, path_cone(leaf->path), &(vector){0});
    return point;
}

/* Goes from inside the cone along a ray at which `form` is positive, until it is positive at the point. */
static vector follow_ray(const leaf *leaf, const ray *ray, const vector *form) {
    const vector inside = point_inside(leaf);
    vector point = inside;
    for (integer distance = 1; vector_dot(form, &point) <= 0; distance = integer_times(distance, 10))
        vector_combine(&point, 1, &inside, distance, &ray->point);
    vector_reduce(&point, 0);
    return point;
}

/* A point whose ratio is close to the supremum, and past a flow bound that fails. */
static vector approach_supremum(const tally *found, const claim *claim, const leaf *leaf, const ray *best) {
    SCOPED(mpq_t, target);
    tally_close_ratio(target, found);
    if (exceeds_flow_bound(found, claim) && mpq_cmp(claim->flow_bound, target) > 0)
        mpq_set(target, claim->flow_bound);
    vector excess = excess_over(leaf, target);
    return follow_ray(leaf, best, &excess);
}

static void find_worst(tally *found, const claim *claim, const leaf *leaf, const ray *best) {
    vector excess = excess_over(leaf, found->supremum);
    vector point;
    found->attained = cone_find_point(&point, path_cone(leaf->path), &excess);
    if (!found->attained)
        point = approach_supremum(found, claim, leaf, best);
    set_instance(&found->worst, &point, leaf->path);
}

static void add_violation(tally *sum, const leaf *leaf) {
    SCOPED(tally, found);
    vector point = point_inside(leaf);
    set_instance(&found.violation, &point, leaf->path);
    tally_join(sum, &found);
}

static void add_peak(tally *sum, const leaf *leaf) {
    if (mpq_cmp_ui(sum->peak, (unsigned)leaf->peak.alg, (unsigned)leaf->peak.opt) > 0)
        return;
    SCOPED(tally, found);
    integer_to_fraction(found.peak, leaf->peak.alg, leaf->peak.opt);
    vector point = follow_ray(leaf, leaf->peak.ray, &leaf->peak.where);
    set_instance(&found.at_peak, &point, leaf->path);
    tally_join(sum, &found);
}

/* A ratio of two linear forms is greatest at a ray. */
static void add_flow_ratio(tally *sum, const claim *claim, const leaf *leaf) {
    const ray *best = cone_maximise(path_cone(leaf->path), &leaf->flow_alg, &leaf->flow_opt);
    integer alg = vector_dot(&leaf->flow_alg, &best->point);
    integer opt = vector_dot(&leaf->flow_opt, &best->point);
    /* Nearly every cone ends here, before anything is allocated. */
    if (integer_is_small(alg) && integer_is_small(opt) &&
        mpq_cmp_si(sum->supremum, alg, (unsigned long)opt) > 0)
        return;
    SCOPED(tally, found);
    integer_to_fraction(found.supremum, alg, opt);
    if (mpq_cmp(found.supremum, sum->supremum) < 0)
        return;
    find_worst(&found, claim, leaf, best);
    tally_join(sum, &found);
}

void tally_add_cone(tally *sum, const claim *claim, const leaf *leaf) {
    sum->cones++;
    if (leaf->peak.ray != NULL)
        add_peak(sum, leaf);
    if (leaf->violated)
        add_violation(sum, leaf);
    if (leaf->has_flows)
        add_flow_ratio(sum, claim, leaf);
}

const instance *tally_counterexample(const tally *tally, const claim *claim) {
    if (tally->violation.jobs > 0)
        return &tally->violation;
    if (exceeds_flow_bound(tally, claim))
        return &tally->worst;
    return NULL;
}
