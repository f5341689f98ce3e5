#include "fuzz/search/exact_stage.h"
#include "fuzz/adversary.h"
#include "fuzz/random.h"
#include "fuzz/search/polish.h"
#include "verify/tail.h"

static bool goes_on(const search *search, double deadline) {
    return !monitor_stopped(search->plan.monitor) && !(deadline && monitor_seconds() > deadline) &&
           (search->plan.keep_going || !search_has_fallen(search));
}

/* Each round is offered while they are few, and then one in every so many. Returns how many jobs the policy
 * held after the first, which must be above `to_beat` for the game to go on. */
static size_t play(search *search, size_t width, size_t to_beat, double deadline) {
    const claim *claim = search->judge.claim;
    size_t rounds = claim->batch ? 1 : search->plan.most_jobs / width, played = 0, offered = 0, first = 0;
    adversary *adversary = adversary_new(&claim->policy, width, rounds);
    SCOPED(instance, jobs);
    SCOPED(mpq_t, end);
    for (bool over = false; !over && goes_on(search, deadline);) {
        size_t held = adversary_play(adversary);
        first = played ? first : held;
        played += held > 0;
        over = !held || first <= to_beat;
        if (played > offered + (over ? 0 : offered / 16)) {
            adversary_propose(&jobs, end, adversary, offered = played);
            search_consider(search, &jobs);
        }
    }
    adversary_free(adversary);
    return first;
}

/* Rounds of k jobs leave k with any policy. Wider ones are tried for as long as they leave more. */
void exact_stage_start(search *search, double deadline) {
    const policy *policy = &search->judge.claim->policy;
    size_t most = search->plan.most_jobs, k = 2, held = 1;
    if (policy->predicts)
        return;
    if (mpq_sgn(policy->eps)) {
        SCOPED(mpq_t, bound);
        claim_theorem_bound(bound, policy->eps);
        k = mpq_cmp_ui(bound, most, 1) < 0 ? mpz_get_ui(mpq_numref(bound)) : most;
    }
    for (size_t width = k < most ? k : most;; width = width == k         ? k + 1
                                                      : 2 * width < most ? 2 * width
                                                                         : most) {
        size_t before = held;
        held = play(search, width, before, deadline);
        if (width == most || (width > k && held <= before))
            return;
    }
}

/* The cones of one walk; the last jobs, which it may move; and the jobs that OPT holds in a crowd worth it.
 */
enum { CONES = 4, MOST_MOVED = 3, MOST_HELD = 3 };

/* To a nearby whole number, at any scale below `reach`. Whole numbers keep a walk's numbers short. */
static void shake(mpq_ptr value, rng *rng, double reach, mpq_srcptr least) {
    SCOPED(mpq_t, moved);
    mpq_set_d(moved, (2 * rng_unit(rng) - 1) * reach);
    mpq_add(moved, moved, value);
    mpz_fdiv_q(mpq_numref(value), mpq_numref(moved), mpq_denref(moved));
    mpz_set_ui(mpq_denref(value), 1);
    if (mpq_cmp(value, least) < 0)
        mpq_set(value, least);
}

/* Polishes a near miss, shakes it from the best corner of its cone into a cone nearby, and so on. One that
 * `grows` gets its last job again, when OPT has fallen to the aim's count. */
static void walk(search *search, const candidate *start, aim aim, bool grows, rng *rng, double deadline) {
    const claim *claim = search->judge.claim;
    size_t jobs = start->jobs + grows, moved = 1 + rng_small(rng, MOST_MOVED);
    if (jobs > search->plan.most_jobs || jobs <= moved)
        return;
    candidate fine;
    candidate_copy(&fine, start);
    candidate_refine(&fine);
    mpq_ptr releases = exact_array_new(jobs), sizes = exact_array_new(jobs);
    for (size_t j = 0; j < jobs; j++) {
        candidate_job job = fine.job[j < fine.jobs ? j : j - 1];
        mpq_set_si(releases + j, job.release, 1), mpq_set_si(sizes + j, job.size, 1);
    }
    if (grows && !claim->batch) {
        estimate_run(search->judge.estimate, &fine, fine.jobs);
        mpq_set_d(releases + jobs - 1, estimate_opt_falls(search->judge.estimate, aim.opt));
    }
    SCOPED(mpq_t, one);
    mpq_set_ui(one, 1, 1);
    bool found = false;
    for (int cone = 0; cone < CONES && !found && goes_on(search, deadline); cone++) {
        double reach = (double)fine.job[fine.jobs - 1].size * rng_scale(rng, 12);
        for (size_t j = jobs - moved; j < jobs; j++) {
            shake(sizes + j, rng, reach, one);
            shake(releases + j, rng, claim->batch ? 0 : reach, releases + j - 1);
        }
        found = polish(releases, sizes, jobs, jobs - moved, claim, aim);
    }
    if (found) {
        SCOPED(instance, polished);
        for (size_t j = 0; j < jobs; j++)
            instance_add(&polished, releases + j, sizes + j);
        mpz_set_ui(polished.scale, 1);
        search_consider(search, &polished);
    }
    exact_array_free(releases, jobs), exact_array_free(sizes, jobs);
}

/* Plays a crowd out again and again, each time at its worst moment, and so small that no job left over from
 * the last time can complete. The counts of all the copies add up. */
static void nest(search *search, const candidate *crowd) {
    const claim *claim = search->judge.claim;
    size_t copies = search->plan.most_jobs / crowd->jobs;
    if (copies < 2 || claim->batch)
        return;
    SCOPED(instance, one, all);
    candidate_to_instance(&one, crowd);
    SCOPED(outcome, worst);
    tail_best_start(&worst.peak, search->judge.checker, &one);
    SCOPED(tail, tail);
    if (!tail_choose(&tail, claim, &one, worst.peak.time, NULL))
        return;
    SCOPED(mpq_t, factor, scale, start);
    SCOPED(mpq_t, release, value);
    /* The tail's size is at most the least work left, and all later copies last less than that. */
    mpq_add(factor, tail.start, tail.start);
    mpq_add(factor, factor, tail.size);
    mpq_div(value, factor, tail.size);
    mpq_set_ui(factor, 1, 1), mpq_set_ui(scale, 1, 1);
    mpz_cdiv_q(mpq_denref(factor), mpq_numref(value), mpq_denref(value));
    for (size_t copy = 0; copy < copies && mpz_sizeinbase(all.scale, 2) < ADVERSARY_MOST_BITS / 2; copy++) {
        for (size_t j = 0; j < one.jobs; j++) {
            instance_release(release, &one, j), instance_size(value, &one, j);
            mpq_mul(release, release, scale), mpq_mul(value, value, scale);
            mpq_add(release, release, start);
            instance_add(&all, release, value);
            if (one.predicted) {
                instance_prediction(value, &one, j);
                mpq_mul(value, value, scale);
                instance_predict(&all, all.jobs - 1, value);
            }
        }
        mpq_mul(value, tail.start, scale);
        mpq_add(start, start, value);
        mpq_mul(scale, scale, factor);
    }
    mpz_set_ui(all.scale, 1);
    search_consider(search, &all);
}

void exact_stage_step(search *search, uint64_t step, double deadline) {
    uint32_t words[4];
    random_block(words, ~search->plan.seed, step, 0);
    rng rng = {.seed = (uint64_t)words[0] << 32 | words[1]};
    const archive *archive = search->archive;
    uint32_t opt = 1 + rng_small(&rng, MOST_HELD);
    const candidate *crowd = archive->best[niche_crowd(opt)], *closest = archive->best[niche_closest(opt)];
    if (!crowd || !goes_on(search, deadline))
        return;
    if (rng_one_in(&rng, 8)) {
        nest(search, crowd);
    } else if (!search->judge.claim->policy.predicts) {
        aim more = {niche_crowd_held(archive->grades[niche_crowd(opt)].tier) + 1, opt};
        if (closest && rng_one_in(&rng, 3))
            walk(search, closest, search->judge.aims[opt], false, &rng, deadline);
        else
            walk(search, crowd, more, true, &rng, deadline);
    }
}
