/* Lanes cannot branch apart, so this engine follows no events. It keeps what each schedule would do if no
 * more jobs came. Row m describes the moment at which a schedule falls to m jobs. Serving changes no row:
 * those at or above the work left are past, and are ignored. An arrival is one pass over the rows.
 * docs/internals/engines.md derives it. */
#include "sim/lanes.h"

#include <assert.h>

enum {
    ROWS = 256,
    MOST_HELD = ROWS - 3,
    MOST_WORK = (1 << 30) - 1, /* The sum of a lane's active sizes, which bounds every value that is used. */
    MOST_EPS_DENOMINATOR = 1 << 20,
};

bool lanes_suit(const policy *policy) {
    return simd_available() && policy_is_slf_at_speed_1(policy) &&
           mpz_cmp_ui(mpq_denref(policy->eps), MOST_EPS_DENOMINATOR) <= 0;
}

#if SIMD_BUILT
#include "sim/ints.h"

/* For eps = a/b, a job's size is b times its `part`. It becomes known at the level (b - a) * part, when a *
 * part remains. */
typedef struct {
    ints part;     /* Of the job that SLF completes at this row. It falls from row to row. */
    ints alg, opt; /* The work left when each schedule falls to this many jobs. */
    ints elapsed;  /* At most the elapsed work of this many of SLF's jobs, and exact where a group ends. */
} lane_row;

typedef struct {
    ints_divisor a;
    ints b, b_minus_a;
    ints most_parts;
    int live_rows; /* The most jobs that SLF holds in any lane. SRPT never holds more. */

    ints work;        /* The work left, which is the same in both schedules. */
    ints jobs, parts; /* SLF's count of jobs, and the sum of their parts. */

    /* These changes to the rows wait for the next pass over them. */
    ints top_part;    /* The part of the job that SLF completes next. */
    ints top_elapsed; /* The elapsed work of all SLF's jobs. */
    ints rest_row,
        rest_elapsed; /* The same without the top job, if it was interrupted. If not, the row is -1. */

    ints opt_jobs,
        opt_next; /* Just after an arrival: SRPT's count, and the work left at its next completion. */

    ints failed; /* The mask of the lanes that have given up. */
    ints peak_alg, peak_opt, events;
    long_sums flow_alg, flow_opt;
} lane_state;

/* Makes the changes that wait for this row, and returns its part. That is 0 if the row is past. */
SIMD_INLINE ints update_row(const lane_state *state, lane_row *row, ints index) {
    ints is_top = ints_equal(index, ints_sub(state->jobs, ints_of(1)));
    ints part = ints_pick(is_top, state->top_part, ints_where(ints_less(index, state->jobs), row->part));
    ints elapsed = ints_pick(ints_equal(index, state->rest_row), state->rest_elapsed, row->elapsed);
    row->elapsed = ints_pick(ints_equal(index, state->jobs), state->top_elapsed, elapsed);
    return part;
}

/* Jobs with a larger part than the newcomer's stay in their rows. The others complete sooner, and move up
 * one. The newcomer completes when all that stay have reached its level, unless they are past it already. */
SIMD_INLINE void arrive_in_alg(lane_state *state, lane_row *rows, ints new_part, ints size) {
    ints new_level = ints_mul(new_part, state->b_minus_a);
    ints index = ints_of(0);
    ints flow_growth = ints_of(0);

    /* Of the jobs in the rows so far: their sizes, the newcomer's level for each, and their work past it. */
    ints sizes = ints_of(0);
    ints levels = ints_of(0);
    ints past_level = ints_of(0);

    /* Of the row before. */
    ints before_stays = ints_of(-1);
    ints before_part = new_part;
    ints before_moved = ints_of(0);

    for (lane_row *row = rows; row <= rows + state->live_rows; row++) {
        ints part = update_row(state, row, index);
        ints left = ints_min(row->alg, state->work);
        ints stays = ints_less(new_part, part);
        past_level = ints_max(past_level, ints_sub(row->elapsed, levels));
        ints left_after_newcomer = ints_sub(ints_sub(sizes, levels), past_level);
        ints replacement = ints_pick(before_stays, left_after_newcomer, before_moved);
        row->alg = ints_pick(stays, left, replacement);
        row->part = ints_max(part, ints_min(before_part, new_part));
        flow_growth = ints_add(flow_growth, ints_sub(size, ints_sub(row->alg, left)));

        before_stays = stays;
        before_part = part;
        before_moved = ints_sub(ints_add(left, size), ints_mul(part, state->b_minus_a));
        sizes = ints_add(sizes, ints_mul(part, state->b));
        levels = ints_add(levels, new_level);
        index = ints_add(index, ints_of(1));
    }
    long_sums_add(&state->flow_alg, flow_growth);
}

/* Row m holds the m largest remainders together, which are either with the newcomer or without it. */
SIMD_INLINE void arrive_in_opt(lane_state *state, lane_row *rows, ints size) {
    ints new_work = ints_add(state->work, size);
    ints with = ints_of(0);
    ints flow_growth = ints_of(0);
    state->opt_jobs = ints_of(0);
    state->opt_next = ints_of(0);
    for (lane_row *row = rows; row <= rows + state->live_rows; row++) {
        ints without = ints_min(row->opt, state->work);
        row->opt = ints_max(without, with);
        flow_growth = ints_add(flow_growth, ints_sub(size, ints_sub(row->opt, without)));
        with = ints_add(without, size);
        ints live = ints_less(row->opt, new_work);
        state->opt_jobs = ints_count(state->opt_jobs, live);
        state->opt_next = ints_max(state->opt_next, ints_where(live, row->opt));
    }
    long_sums_add(&state->flow_opt, flow_growth);
}

/* A lane that has given up is emptied before each arrival, so that it makes no rows for the others to pass.
 */
SIMD_INLINE void give_up_where_full(lane_state *state, ints new_part) {
    ints too_much_work = ints_less(state->most_parts, ints_add(state->parts, new_part));
    ints too_many_jobs = ints_less(ints_of(MOST_HELD), state->jobs);
    state->failed |= too_much_work | too_many_jobs;
    state->work = ints_where(~state->failed, state->work);
    state->jobs = ints_where(~state->failed, state->jobs);
    state->top_elapsed = ints_where(~state->failed, state->top_elapsed);
}

SIMD_INLINE void arrive(lane_state *state, lane_row *rows, ints part) {
    give_up_where_full(state, part);
    ints size = ints_mul(part, state->b);
    arrive_in_alg(state, rows, part, size);
    arrive_in_opt(state, rows, size);
    state->work = ints_add(state->work, size);
    state->jobs = ints_add(state->jobs, ints_of(1));
    state->live_rows++;
    rows[state->live_rows].alg = ints_of(INT32_MAX);
    rows[state->live_rows].opt = ints_of(INT32_MAX);
}

/* Keeps these counts of jobs as the peak, in those lanes of the mask where their ratio is above it. */
SIMD_INLINE void note_counts(lane_state *state, ints mask, ints alg, ints opt) {
    ints higher = mask & ints_less(ints_mul(state->peak_alg, opt), ints_mul(alg, state->peak_opt));
    state->peak_alg = ints_pick(higher, alg, state->peak_alg);
    state->peak_opt = ints_pick(higher, opt, state->peak_opt);
}

/* Between arrivals, the ratio rises only when SRPT completes a job. This visits each such completion since
 * the last arrival. It is an event of its own unless SLF completes a job at the same moment. */
SIMD_INLINE void visit_opt_completions(lane_state *state, const lane_row *rows) {
    ints left = state->opt_next;
    ints opt = state->opt_jobs;
    ints has_happened = ints_less(state->work, left);
    while (ints_any(has_happened)) {
        ints alg = ints_of(0);
        ints coincides = ints_of(0);
        ints next = ints_of(0);
        for (const lane_row *row = rows; row < rows + state->live_rows; row++) {
            alg = ints_count(alg, ints_less(row->alg, left));
            coincides |= ints_equal(row->alg, left);
            next = ints_max(next, ints_where(ints_less(row->opt, left), row->opt));
        }
        opt = ints_sub(opt, ints_of(1));
        note_counts(state, has_happened, alg, opt);
        state->events = ints_count(state->events, has_happened & ~coincides);
        left = next;
        has_happened = ints_less(state->work, left);
    }
}

/* A known job that was partly served goes on as a smaller job that has only just become known.
 * `left_after_top` is the work left when that job completes. */
SIMD_INLINE void shrink_top(lane_state *state, ints left_after_top) {
    ints remaining = ints_sub(state->work, left_after_top);
    ints interrupted = ints_less(remaining, ints_mul(state->top_part, state->a.value));
    ints smaller_part;
    ints exact = ints_divide(&smaller_part, remaining, &state->a);
    state->failed |= interrupted & ~exact;

    ints rest_parts = ints_sub(state->parts, state->top_part);
    state->rest_row = ints_sub(ints_where(interrupted, state->jobs), ints_of(1));
    state->rest_elapsed = ints_sub(ints_mul(rest_parts, state->b), left_after_top);
    state->top_part = ints_pick(interrupted, smaller_part, state->top_part);
    state->parts = ints_add(rest_parts, state->top_part);
    state->top_elapsed = ints_sub(ints_mul(state->parts, state->b), state->work);
}

/* Lets the time `gap` pass, up to the next arrival. */
SIMD_INLINE void serve(lane_state *state, const lane_row *rows, ints gap) {
    ints instant_ends = ints_less(ints_of(0), gap); /* No further job arrives at once. */
    note_counts(state, instant_ends, state->jobs, state->opt_jobs);

    ints work_after = ints_sub(state->work, gap); /* It is negative if the machine falls idle. */
    ints jobs = ints_of(0);
    ints completions = ints_of(0);
    ints left_after_top = ints_of(0);
    state->parts = ints_of(0);
    state->top_part = ints_of(0);
    for (const lane_row *row = rows; row < rows + state->live_rows; row++) {
        ints live = ints_less(row->alg, work_after);
        ints within_gap = ints_less(work_after, row->alg) & ints_less(row->alg, state->work);
        jobs = ints_count(jobs, live);
        completions = ints_count(completions, within_gap);
        state->parts = ints_add(state->parts, ints_where(live, row->part));
        state->top_part = ints_pick(live, row->part, state->top_part);
        left_after_top = ints_max(left_after_top, ints_where(live, row->alg));
    }
    int live_rows = ints_greatest(jobs);
    state->work = ints_max(work_after, ints_of(0));
    state->jobs = jobs;
    state->events = ints_count(ints_add(state->events, completions), instant_ends);
    shrink_top(state, left_after_top);
    visit_opt_completions(state, rows);
    state->live_rows = live_rows;
}

/* The most work that any instance ever has left, in ticks. It stops growing at a quarter of MOST_WORK. */
SIMD_INLINE uint64_t greatest_backlog(const instance_batch *batch) {
    ints limit = ints_of(MOST_WORK / 4);
    ints work = ints_of(0);
    ints most = ints_of(0);
    for (size_t j = 0; j < batch->jobs; j++) {
        ints gap = ints_min_unsigned(ints_load(batch->gap[j]), limit);
        ints size = ints_min_unsigned(ints_load(batch->size[j]), limit);
        work = ints_max(ints_sub(work, gap), ints_of(0));
        work = ints_min(ints_add(work, size), limit);
        most = ints_max(most, work);
    }
    return (uint64_t)ints_greatest(most);
}

/* The active sizes are guessed to be (a + b) / 2a times the backlog, and get four fifths of the room. */
static bool is_likely_to_fit(uint64_t scale, uint64_t backlog, uint64_t a, uint64_t b) {
    return scale <= MOST_WORK / backlog && scale * backlog * (a + b) <= 2 * a * MOST_WORK * 4 / 5;
}

/* The finest b * a^depth that the batch is likely to fit. A bad guess only makes lanes give up. */
SIMD_INLINE uint32_t choose_scale(const instance_batch *batch, uint64_t a, uint64_t b) {
    uint64_t scale = b;
    if (a == 1)
        return (uint32_t)scale;
    uint64_t backlog = greatest_backlog(batch) + 1;
    while (is_likely_to_fit(scale * a, backlog, a, b))
        scale *= a;
    return (uint32_t)scale;
}

SIMD_INLINE void store_outcomes(batch_outcomes *outcomes, const lane_state *state, uint32_t scale) {
    outcomes->finished = ints_to_bits(~state->failed);
    outcomes->scale = scale;
    long_sums_store(outcomes->flow_alg, &state->flow_alg);
    long_sums_store(outcomes->flow_opt, &state->flow_opt);
    ints_store(outcomes->peak_alg, state->peak_alg);
    ints_store(outcomes->peak_opt, state->peak_opt);
    ints_store(outcomes->events, state->events);
}

SIMD_FUNCTION void lanes_run(batch_outcomes *outcomes, const instance_batch *batch, const policy *policy) {
    int a = (int)mpz_get_ui(mpq_numref(policy->eps));
    int b = (int)mpz_get_ui(mpq_denref(policy->eps));
    assert(0 < a && a <= b && b <= MOST_EPS_DENOMINATOR);
    int scale = (int)choose_scale(batch, a, b);
    assert(scale % b == 0 && scale <= MOST_WORK);
    lane_state state = {.a = ints_divisor_of(a),
                        .b = ints_of(b),
                        .b_minus_a = ints_of(b - a),
                        .most_parts = ints_of(MOST_WORK / b),
                        .rest_row = ints_of(-1),
                        .peak_opt = ints_of(1)};
    lane_row rows[ROWS];
    rows[0] = (lane_row){ints_of(0), ints_of(0), ints_of(0), ints_of(0)};

    /* A size of this many ticks is too large, and a gap of this many lets all work complete. */
    ints endless = ints_of(MOST_WORK / scale + 1);
    for (size_t j = 0; j < batch->jobs && !ints_all(state.failed); j++) {
        ints size = ints_min_unsigned(ints_load(batch->size[j]), endless);
        state.failed |= ints_equal(size, endless);
        arrive(&state, rows, ints_mul(size, ints_of(scale / b)));
        ints gap = endless;
        if (j + 1 < batch->jobs)
            gap = ints_min_unsigned(ints_load(batch->gap[j + 1]), endless);
        serve(&state, rows, ints_mul(gap, ints_of(scale)));
    }
    store_outcomes(outcomes, &state, scale);
}

#else

void lanes_run(batch_outcomes *outcomes, const instance_batch *batch, const policy *policy) {
    (void)batch;
    (void)policy;
    outcomes->finished = 0;
}

#endif
