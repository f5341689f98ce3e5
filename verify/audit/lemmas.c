/* One function for each statement of the paper's section 3, by its number and in its order. Lemma 3.1, the
 * local claim, is tested by `check`, and follows from Lemma 3.2 at t. */
#include "verify/audit/lemmas.h"

void lemma_findings_init(lemma_findings *self) {
    mpz_inits(self->left, self->right, self->leader_size, self->leader_estimate, self->shortfall,
              self->scratch, NULL);
}

void lemma_findings_clear(lemma_findings *findings) {
    mpz_clears(findings->left, findings->right, findings->leader_size, findings->leader_estimate,
               findings->shortfall, findings->scratch, NULL);
}

/* A lemma's result for a step is its worst for any job. Returns whether this is the step's first failure. */
static bool record(lemma_findings *found, lemma lemma, size_t job, lemma_result result) {
    if (result > found->results[lemma])
        found->results[lemma] = result;
    if (result != LEMMA_FAILED || found->failed != LEMMA_COUNT)
        return false;
    found->failed = lemma;
    found->job = job;
    found->sides = SIDES_NONE;
    return true;
}

static void expect(lemma_findings *found, lemma lemma, size_t job, bool holds) {
    record(found, lemma, job, holds ? LEMMA_HELD : LEMMA_FAILED);
}

static lemma_result judge_at_least(mpz_srcptr left, mpz_srcptr right) {
    int order = mpz_cmp(left, right);
    if (order < 0)
        return LEMMA_FAILED;
    if (order == 0 && mpz_sgn(left) != 0)
        return LEMMA_TIGHT;
    return LEMMA_HELD;
}

static void expect_at_least(lemma_findings *found, lemma lemma, size_t job, mpz_srcptr left,
                            mpz_srcptr right) {
    bool is_first_failure = record(found, lemma, job, judge_at_least(left, right));
    if (!is_first_failure)
        return;
    found->sides = lemma == LEMMA_3_10 ? SIDES_JOBS : SIDES_TICKS;
    mpz_set(found->left, left);
    mpz_set(found->right, right);
}

/* Lemma 3.2: at each t' up to t, vol(B(t')) >= vol*(OPT(t, t')). */
static void lemma_3_2(lemma_findings *found, const queue *queue) {
    expect_at_least(found, LEMMA_3_2, NO_JOB, queue->vol_b, queue->vol_opt);
}

/* The hypothesis of the induction, which Lemmas 3.6, 3.12 and 3.14 assume. */
static bool lemma_3_2_holds_at_t0(const step *step) {
    return mpz_cmp(step->from.vol_b, step->from.vol_opt) >= 0;
}

/* Lemma 3.5: where one job freezes, all of U \ F do, and the leader has just been touched. A job that becomes
 * known at that instant leaves U \ F too, and passes. */
static void lemma_3_5(lemma_findings *found, const induction *induction) {
    const queue *to = &induction->step.to;
    size_t instant = point_instant(to->at);
    point just_after = point_at(instant, BEFORE_ARRIVALS);
    for (size_t i = 0; i < to->count; i++) {
        size_t job = to->jobs[i];
        if (is_unfrozen(induction, job, to->at))
            expect(found, LEMMA_3_5, job, !is_unfrozen(induction, job, just_after));
    }
    size_t leader = induction->step.leader;
    bool touched = history_mark(&induction->history, ALG, leader, instant)->instant == instant;
    expect(found, LEMMA_3_5, leader, touched);
}

/* Lemma 3.6 (Fast Forward Lemma): if Lemma 3.2 holds at t0, it holds at t1. */
static void lemma_3_6_fast_forward(lemma_findings *found, const step *step) {
    if (lemma_3_2_holds_at_t0(step))
        expect_at_least(found, LEMMA_3_6, NO_JOB, step->to.vol_b, step->to.vol_opt);
}

/* The jobs that a step can touch are those of its first queue, and then the new ones. */
static size_t step_job_count(const step *step) { return step->from.count + step->end_new - step->first_new; }

static size_t step_job(const step *step, size_t i) {
    if (i < step->from.count)
        return step->from.jobs[i];
    return step->first_new + (i - step->from.count);
}

/* Whether the job leaves U \ F inside the step. Only there can that set become empty, or its greatest elapsed
 * time fall. */
static bool leaves_inside(const induction *induction, size_t job) {
    point leaves = induction->unfrozen_until[job];
    return induction->step.from.at < leaves && leaves <= induction->step.to.at;
}

/* Whether U \ F at `at` has a job; and, unless `least_elapsed` is NULL, one with so much elapsed time. The
 * search goes round from `*guess`, since one job tends to serve for many instants. */
static bool has_unfrozen_job(lemma_findings *found, const induction *induction, point at,
                             mpz_srcptr least_elapsed, size_t *guess) {
    size_t jobs = step_job_count(&induction->step);
    for (size_t tried = 0; tried < jobs; tried++) {
        size_t job = step_job(&induction->step, *guess);
        if (is_unfrozen(induction, job, at)) {
            if (least_elapsed == NULL)
                return true;
            history_elapsed(found->scratch, &induction->history, job, at);
            if (mpz_cmp(found->scratch, least_elapsed) >= 0)
                return true;
        }
        *guess = (*guess + 1) % jobs;
    }
    return false;
}

/* Observation 3.7: U \ F has a job at each time in (t0, t1]. */
static void observation_3_7(lemma_findings *found, const induction *induction) {
    const step *step = &induction->step;
    size_t guess = 0;
    point start = point_at(point_instant(step->from.at), AFTER_ARRIVALS);
    expect(found, LEMMA_3_7, NO_JOB, has_unfrozen_job(found, induction, start, NULL, &guess));
    for (size_t i = 0; i < step_job_count(step); i++) {
        size_t job = step_job(step, i);
        if (!leaves_inside(induction, job))
            continue;
        point leaves = induction->unfrozen_until[job];
        expect(found, LEMMA_3_7, job, has_unfrozen_job(found, induction, leaves, NULL, &guess));
    }
}

/* Observation 3.8: the greatest elapsed time in U \ F never falls during the step. */
static void observation_3_8(lemma_findings *found, const induction *induction) {
    const step *step = &induction->step;
    SCOPED(mpz_t, elapsed);
    size_t guess = 0;
    for (size_t i = 0; i < step_job_count(step); i++) {
        size_t job = step_job(step, i);
        if (!leaves_inside(induction, job))
            continue;
        point leaves = induction->unfrozen_until[job];
        history_elapsed(elapsed, &induction->history, job, leaves);
        expect(found, LEMMA_3_8, job, has_unfrozen_job(found, induction, leaves, elapsed, &guess));
    }
}

/* Whether ALG still holds the job at t1. */
static bool survives(const induction *induction, size_t job) {
    return induction->history.jobs[job].tracks[ALG].completes > induction->step.to.at;
}

/* Definition 2.1 (Known/Unknown Jobs): whether an active job is in K. */
static bool is_known(const induction *induction, size_t job, point at) {
    return induction->history.jobs[job].known <= at;
}

/* Lemma 3.9 (Switching), (i): a job of K(t0) survives if and only if it has more than eps * gamma / (1 - eps)
 * left. With exactly that much, either is allowed. */
static void lemma_3_9_i(lemma_findings *found, const induction *induction) {
    const queue *from = &induction->step.from;
    for (size_t i = 0; i < from->count; i++) {
        size_t job = from->jobs[i];
        if (!is_known(induction, job, from->at))
            continue;
        mpz_srcptr remaining = history_remaining(&induction->history, ALG, job, from->at);
        if (survives(induction, job))
            expect_at_least(found, LEMMA_3_9_I, job, remaining, found->leader_estimate);
        else
            expect_at_least(found, LEMMA_3_9_I, job, found->leader_estimate, remaining);
    }
}

/* This is for a job that is active throughout the step. */
static bool is_untouched(const induction *induction, size_t job) {
    mpz_srcptr at_t0 = history_remaining(&induction->history, ALG, job, induction->step.from.at);
    mpz_srcptr at_t1 = history_remaining(&induction->history, ALG, job, induction->step.to.at);
    return mpz_cmp(at_t0, at_t1) == 0;
}

/* Lemma 3.9 (Switching), (ii): a job of K(t1) is in K(t0), and is not touched during the step. */
static void lemma_3_9_ii(lemma_findings *found, const induction *induction) {
    const step *step = &induction->step;
    for (size_t i = 0; i < step->to.count; i++) {
        size_t job = step->to.jobs[i];
        if (is_known(induction, job, step->to.at))
            expect(found, LEMMA_3_9_II, job,
                   is_known(induction, job, step->from.at) && is_untouched(induction, job));
    }
}

/* Lemma 3.9 (Switching), (iii): each job of U \ F has elapsed time gamma at t1. */
static void lemma_3_9_iii(lemma_findings *found, const induction *induction) {
    const step *step = &induction->step;
    mpz_ptr elapsed = found->scratch;
    for (size_t i = 0; i < step->to.count; i++) {
        size_t job = step->to.jobs[i];
        if (!is_unfrozen(induction, job, step->to.at))
            continue;
        history_elapsed(elapsed, &induction->history, job, step->to.at);
        expect(found, LEMMA_3_9_III, job, mpz_cmp(elapsed, step->gamma) == 0);
    }
}

/* Lemma 3.9 (Switching), (iv): a job of J_new that does not survive has a size of at most gamma / (1 - eps).
 */
static void lemma_3_9_iv(lemma_findings *found, const induction *induction) {
    for (size_t job = induction->step.first_new; job < induction->step.end_new; job++)
        if (!survives(induction, job))
            expect_at_least(found, LEMMA_3_9_IV, job, found->leader_size,
                            history_size(&induction->history, job));
}

/* Lemma 3.10: S, which is S1 and S2, has no more jobs than B(t1) may hold. */
static void lemma_3_10(lemma_findings *found, const induction *induction) {
    const step *step = &induction->step;
    mp_limb_t allowed = induction->allowed[step->to.delta];
    mp_limb_t size = step->s1 + step->s2;
    mpz_t left, right;
    mpz_roinit_n(left, &allowed, 1);
    mpz_roinit_n(right, &size, 1);
    expect_at_least(found, LEMMA_3_10, NO_JOB, left, right);
}

/* Lemma 3.11: if S is all of ALG's queue, vol(S) >= vol*(OPT(t, t1)). */
static void lemma_3_11(lemma_findings *found, const step *step) {
    mpz_ptr vol_s = found->scratch;
    mpz_add(vol_s, step->vol_s1, step->vol_s2);
    expect_at_least(found, LEMMA_3_11, NO_JOB, vol_s, step->to.vol_opt);
}

/* Lemma 3.12: vol(S1) >= vol*(OPT(t, t1)) - shortfall. */
static void lemma_3_12(lemma_findings *found, const step *step) {
    if (!lemma_3_2_holds_at_t0(step))
        return;
    mpz_ptr least_volume = found->scratch;
    mpz_sub(least_volume, step->to.vol_opt, found->shortfall);
    expect_at_least(found, LEMMA_3_12, NO_JOB, step->vol_s1, least_volume);
}

/* Lemma 3.13: vol(S2) >= shortfall. */
static void lemma_3_13(lemma_findings *found, const step *step) {
    expect_at_least(found, LEMMA_3_13, NO_JOB, step->vol_s2, found->shortfall);
}

/* Lemma 3.14 (Suffix Carving): if Lemma 3.2 holds at t0, it holds at t1. */
static void lemma_3_14_suffix_carving(lemma_findings *found, const step *step) {
    if (lemma_3_2_holds_at_t0(step))
        expect_at_least(found, LEMMA_3_14, NO_JOB, step->to.vol_b, step->to.vol_opt);
}

/* With eps = a/b, these are b and a times gamma / (b - a). The history's ticks make that whole. */
static void measure_leader(lemma_findings *found, mpz_srcptr gamma, mpq_srcptr eps) {
    mpz_ptr part = found->scratch;
    mpz_sub(part, mpq_denref(eps), mpq_numref(eps));
    mpz_divexact(part, gamma, part);
    mpz_mul(found->leader_size, part, mpq_denref(eps));
    mpz_mul(found->leader_estimate, part, mpq_numref(eps));
}

/* The three terms that Lemmas 3.12 and 3.13 share:
 * gamma * |O+ kept| + gamma / (1 - eps) * |O+ done| + eps * gamma / (1 - eps) * |D|. */
static void sum_shortfall(lemma_findings *found, const step *step) {
    mpz_mul_ui(found->shortfall, step->gamma, step->o_kept);
    mpz_addmul_ui(found->shortfall, found->leader_size, step->o_done);
    mpz_addmul_ui(found->shortfall, found->leader_estimate, step->d);
}

/* Section 3.1. The Fast Forward Lemma comes last, after all that its proof uses. */
static void check_fast_forward(lemma_findings *found, const induction *induction) {
    const step *step = &induction->step;
    measure_leader(found, step->gamma, induction->claim->policy.eps);
    sum_shortfall(found, step);
    if (step->kind == CASE_2A)
        lemma_3_5(found, induction);
    observation_3_7(found, induction);
    observation_3_8(found, induction);
    lemma_3_9_i(found, induction);
    lemma_3_9_ii(found, induction);
    lemma_3_9_iii(found, induction);
    lemma_3_9_iv(found, induction);
    lemma_3_10(found, induction);
    if (step->s1 + step->s2 == step->to.count) {
        lemma_3_11(found, step);
    } else {
        lemma_3_12(found, step);
        lemma_3_13(found, step);
    }
    lemma_3_6_fast_forward(found, step);
}

void lemmas_check(lemma_findings *findings, const induction *induction) {
    const step *step = &induction->step;
    for (lemma lemma = 0; lemma < LEMMA_COUNT; lemma++)
        findings->results[lemma] = LEMMA_UNUSED;
    findings->failed = LEMMA_COUNT;
    if (step->kind != CASE_TARGET)
        lemma_3_2(findings, &step->from);
    if (step_is_fast_forward(step))
        check_fast_forward(findings, induction);
    if (step->kind == CASE_1)
        lemma_3_14_suffix_carving(findings, step);
    lemma_3_2(findings, &step->to);
}
