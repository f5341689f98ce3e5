/* Decides what the adversary, polishing and nesting are tried on. */
#include "fuzz/search/exact_stage.h"
#include "fuzz/adversary.h"
#include "fuzz/random.h"
#include "fuzz/search/nest.h"
#include "fuzz/search/polish.h"

static bool goes_on(const search *search, double deadline) {
    if (monitor_stopped(search->plan.monitor) || search_is_settled(search))
        return false;
    return deadline == NO_DEADLINE || monitor_seconds() <= deadline;
}

/* The adversary. */

static void consider_rounds(search *search, const adversary *adversary, size_t rounds) {
    SCOPED(instance, jobs);
    SCOPED(mpq_t, end);
    adversary_propose(&jobs, end, adversary, rounds);
    search_consider(search, &jobs);
}

/* Plays rounds of `width` jobs. Returns how many jobs the policy held after the first, which must be above
 * `to_beat` for the game to go on. */
static size_t play(search *search, size_t width, size_t to_beat, double deadline) {
    enum {
        GROWTH = 16
    }; /* The game is considered whenever it has grown by one part in this many, and at its end. */
    const claim *claim = search->judge.claim;
    size_t rounds = claim->batch ? 1 : search->plan.most_jobs / width;
    adversary *adversary = adversary_new(&claim->policy, width, rounds);
    size_t played = 0;
    size_t considered = 0;
    size_t held_after_first = 0;
    bool over = false;
    while (!over && goes_on(search, deadline)) {
        size_t held = adversary_play(adversary);
        if (played == 0)
            held_after_first = held;
        if (held > 0)
            played++;
        over = held == 0 || held_after_first <= to_beat;
        size_t due_after = over ? considered : considered + considered / GROWTH;
        if (played > due_after) {
            consider_rounds(search, adversary, played);
            considered = played;
        }
    }
    adversary_free(adversary);
    return held_after_first;
}

/* It is k = ceil(1/eps), or 2 at eps = 0, but no more than `most`. */
static size_t first_width(mpq_srcptr eps, size_t most) {
    SCOPED(mpq_t, k);
    if (mpq_sgn(eps) > 0)
        claim_theorem_bound(k, eps);
    else
        mpq_set_ui(k, 2, 1);
    return mpq_cmp_ui(k, most, 1) < 0 ? mpz_get_ui(mpq_numref(k)) : most;
}

/* Rounds of k jobs leave k with any policy. Then k + 1 is tried, and doubled for as long as that leaves more.
 */
void exact_stage_start(search *search, double deadline) {
    const policy *policy = &search->judge.claim->policy;
    if (policy->predicts)
        return;
    size_t most = search->plan.most_jobs;
    size_t k = first_width(policy->eps, most);
    size_t held = play(search, k, 1, deadline);
    if (k == most)
        return;
    size_t width = k + 1;
    for (;;) {
        size_t to_beat = held;
        held = play(search, width, to_beat, deadline);
        if (held <= to_beat || width == most)
            return;
        width = 2 * width < most ? 2 * width : most;
    }
}

/* Polishing. */

/* One attempt polishes in up to CONES cones, and moves up to MOST_MOVED jobs at the end. */
enum { CONES = 4, MOST_MOVED = 3 };

typedef struct {
    size_t jobs, first_moved;
    mpq_ptr releases, sizes;
    double last_size; /* at the start; it sets the scale of the random moves */
} near_miss;

/* With `one_more`, the last job of `start` comes again, at the time when OPT has fallen to the aim's count.
 */
static void load_near_miss(near_miss *self, const search *search, const candidate *start, aim aim,
                           bool one_more) {
    candidate fine;
    candidate_copy(&fine, start);
    candidate_refine(&fine);
    size_t last = fine.jobs - 1;
    self->last_size = (double)fine.job[last].size;
    for (size_t j = 0; j < self->jobs; j++) {
        candidate_job job = fine.job[j < last ? j : last];
        mpq_set_si(self->releases + j, job.release, 1);
        mpq_set_si(self->sizes + j, job.size, 1);
    }
    if (one_more && !search->judge.claim->batch) {
        estimate *estimate = search->judge.estimate;
        estimate_run(estimate, &fine, fine.jobs);
        mpq_set_d(self->releases + last + 1, estimate_opt_falls(estimate, aim.opt));
    }
}

/* Moves `value` by up to `reach`, to an integer, since integers keep the numbers short. It stays at `least`
 * or above. */
static void perturb_value(mpq_ptr value, rng *rng, double reach, mpq_srcptr least) {
    SCOPED(mpq_t, moved);
    mpq_set_d(moved, (2 * rng_unit(rng) - 1) * reach);
    mpq_add(moved, moved, value);
    mpz_fdiv_q(mpq_numref(value), mpq_numref(moved), mpq_denref(moved));
    mpz_set_ui(mpq_denref(value), 1);
    if (mpq_cmp(value, least) < 0)
        mpq_set(value, least);
}

static void perturb_jobs(near_miss *self, rng *rng, bool batch) {
    SCOPED(mpq_t, one);
    mpq_set_ui(one, 1, 1);
    double reach = self->last_size * rng_scale(rng, 12);
    for (size_t j = self->first_moved; j < self->jobs; j++) {
        perturb_value(self->sizes + j, rng, reach, one);
        perturb_value(self->releases + j, rng, batch ? 0 : reach, self->releases + j - 1);
    }
}

static void consider_polished(search *search, const near_miss *polished) {
    SCOPED(instance, jobs);
    for (size_t j = 0; j < polished->jobs; j++)
        instance_add(&jobs, polished->releases + j, polished->sizes + j);
    mpz_set_ui(jobs.scale, 1);
    search_consider(search, &jobs);
}

/* Perturbs and polishes in turn, so that each round goes from the best corner of one cone into a cone nearby.
 */
static void try_polishing(search *search, const candidate *start, aim aim, bool one_more, rng *rng,
                          double deadline) {
    const claim *claim = search->judge.claim;
    size_t jobs = one_more ? start->jobs + 1 : start->jobs;
    size_t moved = 1 + rng_small(rng, MOST_MOVED);
    if (jobs > search->plan.most_jobs || jobs <= moved)
        return;
    near_miss miss = {.jobs = jobs,
                      .first_moved = jobs - moved,
                      .releases = exact_array_new(jobs),
                      .sizes = exact_array_new(jobs)};
    load_near_miss(&miss, search, start, aim, one_more);
    for (int cone = 0; cone < CONES && goes_on(search, deadline); cone++) {
        perturb_jobs(&miss, rng, claim->batch);
        if (polish(miss.releases, miss.sizes, jobs, miss.first_moved, claim, aim)) {
            consider_polished(search, &miss);
            break;
        }
    }
    exact_array_free(miss.releases, jobs);
    exact_array_free(miss.sizes, jobs);
}

/* Nesting. */

static void try_nesting(search *search, const candidate *crowd) {
    const judge *judge = &search->judge;
    size_t copies = search->plan.most_jobs / crowd->jobs;
    if (copies < 2 || judge->claim->batch)
        return;
    SCOPED(instance, one, nested);
    candidate_to_instance(&one, crowd);
    if (nest(&nested, &one, copies, judge->claim, judge->checker))
        search_consider(search, &nested);
}

/* The workers' seeds come from the plan's seed, and these from its complement. */
static rng rng_of_step(uint64_t seed, uint64_t step) {
    uint32_t words[4];
    random_block(words, ~seed, step, 0);
    return (rng){.seed = ((uint64_t)words[0] << 32) | words[1]};
}

void exact_stage_step(search *search, uint64_t step, double deadline) {
    enum { MOST_OPT = 3 }; /* A crowd in which OPT holds more jobs is not worth a step. */
    const archive *archive = search->archive;
    rng rng = rng_of_step(search->plan.seed, step);
    uint32_t opt = 1 + rng_small(&rng, MOST_OPT);
    const candidate *crowd = archive->best[niche_crowd(opt)];
    if (crowd == NULL || !goes_on(search, deadline))
        return;
    if (rng_one_in(&rng, 8)) {
        try_nesting(search, crowd);
        return;
    }
    if (search->judge.claim->policy.predicts)
        return;
    const candidate *closest = archive->best[niche_closest(opt)];
    aim violation = search->judge.aims[opt];
    aim larger_crowd = {archive_most_held(archive, opt) + 1, opt};
    if (closest != NULL && rng_one_in(&rng, 3))
        try_polishing(search, closest, violation, false, &rng, deadline);
    else
        try_polishing(search, crowd, larger_crowd, true, &rng, deadline);
}
