/* The bounds that tail.h derives. */
#include "referee/tail.h"
#include "referee/simulate.h"

typedef struct {
    mpq_t start, size, length;
} tail_stream;

static void tail_stream_init(tail_stream *self) { mpq_inits(self->start, self->size, self->length, NULL); }

static void tail_stream_clear(tail_stream *self) { mpq_clears(self->start, self->size, self->length, NULL); }

static bool model_allows_tails(const claim *claim) {
    return !claim->batch && mpq_cmp_ui(claim->policy.speed, 1, 1) == 0;
}

static void read_tail(tail_stream *tail, json_place keys) {
    SCOPED(mpq_t, count);
    place_number(tail->start, place_member(keys, "start"));
    place_number(tail->size, place_member(keys, "size"));
    place_number(count, place_member(keys, "count"));
    if (mpq_sgn(tail->size) <= 0)
        place_refuse(keys, "the tail's size is not above 0");
    if (mpq_sgn(count) <= 0 || mpz_cmp_ui(mpq_denref(count), 1) != 0)
        place_refuse(keys, "the tail's count is not an integer above 0");
    mpq_mul(tail->length, count, tail->size);
}

/* Adds the terms of F that come after `start`. `remaining` is the work left on each job, in rising order. */
static void add_flow_after_start(mpq_ptr flow, const number_list *remaining, const tail_stream *tail) {
    SCOPED(mpq_t, during_tail);
    mpq_set_ui(during_tail, remaining->count + 1, 1);
    mpq_mul(during_tail, during_tail, tail->length);
    mpq_add(flow, flow, during_tail);

    SCOPED(mpq_t, time_since_tail);
    for (size_t j = 0; j < remaining->count; j++) {
        mpq_add(time_since_tail, time_since_tail, remaining->at[j]);
        mpq_add(flow, flow, time_since_tail);
    }
}

void tail_find_bounds(flow_times *bounds, const claim *claim, const sorted_jobs *head, json_place keys) {
    SCOPED(tail_stream, tail);
    read_tail(&tail, keys);
    if (!model_allows_tails(claim))
        place_refuse(keys, "a tail's bound holds only at speed 1, and not in a batch");
    if (mpq_cmp(tail.start, sorted_jobs_last_release(head)) < 0)
        place_refuse(keys, "the tail starts before the last release");
    if (place_has_failed(keys))
        return;

    SCOPED(number_list, left_by_alg);
    simulate_until(bounds->alg, &left_by_alg, &claim->policy, head, tail.start);
    if (left_by_alg.count > 0 && mpq_cmp(tail.size, left_by_alg.at[0]) > 0)
        place_refuse(keys, "the tail's jobs are larger than the least work that ALG has left");
    add_flow_after_start(bounds->alg, &left_by_alg, &tail);

    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    SCOPED(number_list, left_by_opt);
    simulate_until(bounds->opt, &left_by_opt, &srpt, head, tail.start);
    add_flow_after_start(bounds->opt, &left_by_opt, &tail);

    mpq_div(bounds->ratio, bounds->alg, bounds->opt);
}

/* A tail of small enough jobs can start at any time from the last release on. A long one comes as near to its
 * limit as one likes, so it passes any bound that is below the limit. The limit changes only at events. */
bool tail_could_break_claim(const claim *claim, const sorted_jobs *head, const schedule_pair *schedules) {
    if (!model_allows_tails(claim))
        return false;
    SCOPED(mpq_t, limit);
    for (size_t i = 0; i < schedules->events.count; i++) {
        mpq_srcptr start = schedules->events.at[i];
        if (mpq_cmp(start, sorted_jobs_last_release(head)) < 0)
            continue;
        jobs_held held = schedule_pair_held_at(schedules, start);
        mpq_set_ui(limit, held.alg + 1, held.opt + 1);
        mpq_canonicalize(limit);
        if (!claim_allows_flow_ratio(claim, limit))
            return true;
    }
    return false;
}
