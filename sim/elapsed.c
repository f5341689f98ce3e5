/* Stops the ranker at a given time, and reads each active job's elapsed work from its queues. */
#include "sim/elapsed.h"

#define AMOUNT_BITS 0
#include "sim/ranker.h"

/* Runs the arrivals up to `end`, which is in ticks from the first release, at a scale that is fine enough. */
static void run_until(ranker *ranker, arrivals *arrivals, const resolution *resolution, mpq_srcptr end) {
    completions done;
    completions_init(&done, arrivals->count);
    growing_scale tried;
    growing_scale_init(&tried, resolution);
    for (;;) {
        mpz_mul(arrivals->scale, tried.scale, mpq_denref(end));
        arrivals_read_releases(arrivals);
        mpz_mul(arrivals->release[arrivals->count], tried.scale, mpq_numref(end));
        if (ranker_run(ranker, &done, arrivals, tried.lacking))
            break;
        growing_scale_advance(&tried);
    }
    growing_scale_clear(&tried);
    completions_clear(&done, arrivals->count);
}

/* The work that a member of an entry has left until its next change, on the ranker's clock. */
static void find_work_to_change(mpq_ptr work, const slot *entry, const slot *member) {
    if (!slot_rises(member)) {
        mpq_set_z(work, member->change);
        return;
    }
    /* That is (change - the entry's rank) times the member's work per rank. */
    mpz_ptr numerator = mpq_numref(work);
    mpz_mul(numerator, member->change, entry->work_per_rank);
    mpz_sub(numerator, numerator, entry->scaled_rank);
    mpz_mul(numerator, numerator, member->piece->work_per_rank);
    mpq_set_den(work, entry->work_per_rank);
    mpq_canonicalize(work);
}

/* A job's elapsed work is what it will be at its next change, less the work until then. Each job of the entry
 * starts with its size in `elapsed`, which is right if that change is its completion. */
static void read_entry(mpq_ptr elapsed, const slot *entry, mpz_srcptr parts_per_unit,
                       mpq_srcptr work_per_unit) {
    SCOPED(mpq_t, to_change);
    for (const slot *member = entry; member != NULL; member = slots_pop(IN_GROUP, member)) {
        mpq_ptr own = elapsed + slot_job(member);
        if (!slot_completes_next(member))
            time_from_ticks(own, member->elapsed, parts_per_unit);
        find_work_to_change(to_change, entry, member);
        mpq_div(to_change, to_change, work_per_unit);
        mpq_sub(own, own, to_change);
    }
}

/* This empties the queues. A unit is one of the instance's units of time. */
static void read_queues(mpq_ptr elapsed, ranker *ranker, const arrivals *arrivals) {
    SCOPED(mpz_t, parts_per_unit, rank_per_part, work_per_part);
    SCOPED(mpq_t, work_per_unit);
    ranker_find_units(&rank_per_part, &work_per_part, ranker, arrivals->scale);
    mpz_mul(parts_per_unit, ranker->parts_per_tick, arrivals->instance->scale);
    mpz_mul(mpq_numref(work_per_unit), work_per_part, parts_per_unit);
    for (int tier = 0; tier < RANKER_TIERS; tier++)
        for (const slot *entry = ranker->queues[tier]; entry != NULL; entry = slots_pop(IN_QUEUE, entry))
            read_entry(elapsed, entry, parts_per_unit, work_per_unit);
}

static void ticks_since_first_release(mpq_ptr ticks, const instance *instance, mpq_srcptr time) {
    instance_release(ticks, instance, 0);
    mpq_sub(ticks, time, ticks);
    mpz_mul(mpq_numref(ticks), mpq_numref(ticks), instance->scale);
    mpq_canonicalize(ticks);
}

void elapsed_work_at(mpq_ptr elapsed, const policy *policy, const instance *instance, size_t released,
                     mpq_srcptr time) {
    assert(released > 0 && released <= instance->jobs);
    resolution resolution;
    resolution_init(&resolution, policy);
    ranker ranker;
    ranker_init(&ranker, released, &resolution);
    arrivals arrivals = {
        .instance = instance, .count = (uint32_t)released, .release = amounts_new(released + 1)};
    mpz_init(arrivals.scale);

    SCOPED(mpq_t, end);
    ticks_since_first_release(end, instance, time);
    run_until(&ranker, &arrivals, &resolution, end);
    for (size_t job = 0; job < released; job++)
        instance_size(elapsed + job, instance, job);
    read_queues(elapsed, &ranker, &arrivals);

    mpz_clear(arrivals.scale);
    amounts_free(arrivals.release, released + 1);
    ranker_clear(&ranker);
    resolution_clear(&resolution);
}
