/* Lanes cannot branch apart, so this tracks no events, only what each schedule would do if no more jobs came.
 * Row m describes the moment at which a schedule falls to m jobs. Serving changes no row: those at or above
 * the work left are simply dead. An arrival is one pass over the rows. docs/architecture.md derives it. */
#include "verify/lanes.h"

enum { ROWS = 48, MOST_WORK = (1 << 30) - 1 };

bool lanes_possible(mpq_srcptr eps) { return simd_available() && mpz_cmp_ui(mpq_denref(eps), 1 << 20) <= 0; }

#if SIMD_BUILT
#include <immintrin.h>

/* Eight signed numbers. Arithmetic wraps; a comparison gives -1 for true. */
typedef __m256i ints;
#define all _mm256_set1_epi32
#define add _mm256_add_epi32
#define sub _mm256_sub_epi32
#define mul _mm256_mullo_epi32
#define min _mm256_min_epi32
#define max _mm256_max_epi32
#define min_unsigned _mm256_min_epu32
#define equal _mm256_cmpeq_epi32
#define less(a, b) _mm256_cmpgt_epi32(b, a)
#define pick(mask, yes, no) _mm256_blendv_epi8(no, yes, mask)
#define load(address) _mm256_loadu_si256((const ints *)(address))
#define store(address, value) _mm256_storeu_si256((ints *)(address), value)
#define INLINE static inline __attribute__((always_inline)) SIMD_FUNCTION

/* A job's size is b * part: it becomes known at level (b - a) * part, with a * part remaining. */
typedef struct {
    ints part;     /* of the job that SLF completes at this row; falling from row to row */
    ints alg, opt; /* the work left when each schedule falls to this many jobs */
    ints elapsed;  /* at most the elapsed work of this many of SLF's jobs, and exact where a group ends */
} row;

typedef struct {
    ints a, b, b_minus_a;
    ints a_inverse, most_quotient; /* of a's odd factor, modulo 2^32, to divide exactly */
    ints work, jobs, parts;        /* SLF's work left, its count, and the sum of their parts */
    ints top_part, top_elapsed, rest_elapsed, rest_row; /* row changes that wait for the next pass */
    ints opt_jobs, opt_next;                            /* after an arrival: SRPT's count, and its top row */
    ints peak_alg, peak_opt, events, failed;
    ints flow_alg[2], flow_opt[2]; /* in 64 bits */
    int a_twos;                    /* the power of two in a */
    int live_rows;                 /* in any lane; SRPT never has more than SLF */
} machine;

INLINE int greatest(ints x) {
    x = max(x, _mm256_permute2x128_si256(x, x, 1));
    x = max(x, _mm256_shuffle_epi32(x, 0x4e));
    return _mm256_cvtsi256_si32(max(x, _mm256_shuffle_epi32(x, 0xb1)));
}

INLINE void add_wide(ints sum[2], ints x) {
    sum[0] = _mm256_add_epi64(sum[0], _mm256_cvtepu32_epi64(_mm256_castsi256_si128(x)));
    sum[1] = _mm256_add_epi64(sum[1], _mm256_cvtepu32_epi64(_mm256_extracti128_si256(x, 1)));
}

/* Jobs with a larger part stay in their rows; the others complete sooner, and move up one. The newcomer
 * completes when all that stay have reached its level, unless they are past it already. */
INLINE void arrive_in_alg(machine *m, row *rows, ints part, ints size) {
    ints level = mul(part, m->b_minus_a), top_row = sub(m->jobs, all(1)), index = all(0);
    ints sizes = all(0), levels = all(0), past_level = all(0), growth = all(0);
    ints below_stays = all(-1), below_part = part, below_moved = all(0);
    for (row *row = rows; row <= rows + m->live_rows; row++, index = add(index, all(1))) {
        ints own = pick(equal(index, top_row), m->top_part, row->part & less(index, m->jobs));
        row->elapsed = pick(equal(index, m->jobs), m->top_elapsed,
                            pick(equal(index, m->rest_row), m->rest_elapsed, row->elapsed));
        past_level = max(past_level, sub(row->elapsed, levels));
        ints stays = less(part, own), left = min(row->alg, m->work);
        row->alg = pick(stays, left, pick(below_stays, sub(sub(sizes, levels), past_level), below_moved));
        row->part = max(own, min(below_part, part));
        growth = add(growth, sub(size, sub(row->alg, left)));
        below_stays = stays, below_part = own;
        below_moved = sub(add(left, size), mul(own, m->b_minus_a));
        sizes = add(sizes, mul(own, m->b)), levels = add(levels, level);
    }
    add_wide(m->flow_alg, growth);
}

/* Row m holds the m largest remainders together: with the newcomer, or without it. */
INLINE void arrive_in_opt(machine *m, row *rows, ints size) {
    ints with = all(0), growth = all(0), work = add(m->work, size);
    m->opt_jobs = m->opt_next = all(0);
    for (row *row = rows; row <= rows + m->live_rows; row++) {
        ints without = min(row->opt, m->work);
        row->opt = max(without, with);
        growth = add(growth, sub(size, sub(row->opt, without)));
        with = add(without, size);
        ints live = less(row->opt, work);
        m->opt_jobs = sub(m->opt_jobs, live);
        m->opt_next = max(m->opt_next, row->opt & live);
    }
    add_wide(m->flow_opt, growth);
}

INLINE void arrive(machine *m, row *rows, ints part, ints most_parts) {
    m->failed |= less(most_parts, add(m->parts, part)) | less(all(ROWS - 3), m->jobs);
    m->work &= ~m->failed, m->jobs &= ~m->failed, m->top_elapsed &= ~m->failed;
    ints size = mul(part, m->b);
    arrive_in_alg(m, rows, part, size);
    arrive_in_opt(m, rows, size);
    m->work = add(m->work, size);
    m->jobs = add(m->jobs, all(1));
    m->live_rows++;
    rows[m->live_rows].alg = rows[m->live_rows].opt = all(INT32_MAX);
}

INLINE void note_counts(machine *m, ints where, ints alg, ints opt) {
    ints higher = where & less(mul(m->peak_alg, opt), mul(alg, m->peak_opt));
    m->peak_alg = pick(higher, alg, m->peak_alg);
    m->peak_opt = pick(higher, opt, m->peak_opt);
}

/* Between arrivals, the ratio rises only when SRPT completes a job. */
INLINE void check_opt_completions(machine *m, const row *rows, ints work_after) {
    ints left = m->opt_next, opt = m->opt_jobs;
    for (ints inside; inside = less(work_after, left), !_mm256_testz_si256(inside, inside);) {
        ints alg = all(0), coincides = all(0), next = all(0);
        for (const row *row = rows; row < rows + m->live_rows; row++) {
            alg = sub(alg, less(row->alg, left));
            coincides |= equal(row->alg, left);
            next = max(next, row->opt & less(row->opt, left));
        }
        opt = sub(opt, all(1));
        note_counts(m, inside, alg, opt);
        m->events = sub(m->events, inside & ~coincides);
        left = next;
    }
}

/* A known job that was partly served goes on as a smaller job that has only just become known. */
INLINE void shrink_top(machine *m, ints top_left) {
    ints remaining = sub(m->work, top_left), partly = less(remaining, mul(m->top_part, m->a));
    ints quotient = mul(_mm256_srli_epi32(remaining, m->a_twos), m->a_inverse);
    ints whole =
        equal(min_unsigned(quotient, m->most_quotient), quotient) & equal(mul(quotient, m->a), remaining);
    m->failed |= partly & ~whole;
    ints rest = sub(m->parts, m->top_part);
    m->rest_row = sub(m->jobs & partly, all(1));
    m->rest_elapsed = sub(mul(rest, m->b), top_left);
    m->top_part = pick(partly, quotient, m->top_part);
    m->parts = add(rest, m->top_part);
    m->top_elapsed = sub(mul(m->parts, m->b), m->work);
}

INLINE void serve(machine *m, const row *rows, ints gap) {
    ints instant_ends = less(all(0), gap); /* no further job arrives at once */
    note_counts(m, instant_ends, m->jobs, m->opt_jobs);
    ints cut = sub(m->work, gap), jobs = all(0), completed = all(0), top_left = all(0);
    m->parts = m->top_part = all(0);
    for (const row *row = rows; row < rows + m->live_rows; row++) {
        ints live = less(row->alg, cut);
        jobs = sub(jobs, live);
        completed = sub(completed, less(cut, row->alg) & less(row->alg, m->work));
        m->parts = add(m->parts, row->part & live);
        m->top_part = pick(live, row->part, m->top_part);
        top_left = max(top_left, row->alg & live);
    }
    int live_rows = greatest(jobs);
    m->work = max(cut, all(0));
    m->jobs = jobs;
    m->events = sub(add(m->events, completed), instant_ends);
    shrink_top(m, top_left);
    check_opt_completions(m, rows, m->work);
    m->live_rows = live_rows;
}

/* The finest b * a^depth that the batch's backlog is likely to fit. A bad guess only makes lanes give up. */
INLINE uint32_t choose_scale(const lane_batch *batch, uint64_t a, uint64_t b) {
    ints work = all(0), most = all(0), limit = all(MOST_WORK / 4);
    for (size_t j = 0; a > 1 && j < batch->jobs; j++) {
        work = max(sub(work, min_unsigned(load(batch->gap[j]), limit)), all(0));
        work = min(add(work, min_unsigned(load(batch->size[j]), limit)), limit);
        most = max(most, work);
    }
    uint64_t scale = b, backlog = (uint64_t)greatest(most) + 1;
    while (a > 1 && scale * a * backlog * (a + b) <= 2 * a * MOST_WORK * 4 / 5 &&
           scale * a <= MOST_WORK / backlog)
        scale *= a;
    return (uint32_t)scale;
}

INLINE void prepare_division(machine *m, uint32_t a) {
    m->a_twos = __builtin_ctz(a);
    uint32_t odd = a >> m->a_twos, inverse = odd;
    for (int bits = 3; bits < 32; bits *= 2) /* Newton's method doubles the correct bits */
        inverse *= 2 - odd * inverse;
    m->a_inverse = all((int)inverse);
    m->most_quotient = all((int)(UINT32_MAX / odd));
}

/* The sizes of a lane's active jobs sum to at most MOST_WORK, which bounds every value that is used. */
SIMD_FUNCTION void lanes_run(lane_results *results, const lane_batch *batch, mpq_srcptr eps) {
    int a = (int)mpz_get_ui(mpq_numref(eps)), b = (int)mpz_get_ui(mpq_denref(eps));
    int scale = (int)choose_scale(batch, a, b);
    ints endless = all(MOST_WORK / scale + 1), most_parts = all(MOST_WORK / b);
    machine m = {.a = all(a),
                 .b = all(b),
                 .b_minus_a = all(b - a),
                 .rest_row = all(-1),

                 .peak_opt = all(1)};
    prepare_division(&m, a);
    row rows[ROWS];
    rows[0] = (row){all(0), all(0), all(0), all(0)};
    for (size_t j = 0; j < batch->jobs && !_mm256_testc_si256(m.failed, all(-1)); j++) {
        ints size = min_unsigned(load(batch->size[j]), endless);
        m.failed |= equal(size, endless);
        arrive(&m, rows, mul(size, all(scale / b)), most_parts);
        ints gap = j + 1 < batch->jobs ? min_unsigned(load(batch->gap[j + 1]), endless) : endless;
        serve(&m, rows, mul(gap, all(scale)));
    }
    results->finished = ~_mm256_movemask_ps(_mm256_castsi256_ps(m.failed)) & 0xff;
    results->scale = scale;
    store(results->flow_alg, m.flow_alg[0]), store(results->flow_alg + 4, m.flow_alg[1]);
    store(results->flow_opt, m.flow_opt[0]), store(results->flow_opt + 4, m.flow_opt[1]);
    store(results->peak_alg, m.peak_alg), store(results->peak_opt, m.peak_opt);
    store(results->events, m.events);
}

#else

void lanes_run(lane_results *results, const lane_batch *batch, mpq_srcptr eps) {
    (void)batch, (void)eps;
    results->finished = 0;
}

#endif
