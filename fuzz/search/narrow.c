#include "fuzz/search/narrow.h"
#include "fuzz/search/estimate.h"
#include "fuzz/search/fraction.h"

typedef fraction number, factor;
#define number_init(to) (*(to) = fraction_whole(0))
#define number_clear(to) ((void)(to))
#define number_set(to, a) (*(to) = *(a))
#define number_add(to, a, b) (*(to) = fraction_add(*(a), *(b)))
/* The analyzer supposes that the address of a job, and so the array of jobs, may be null.
 * NOLINTNEXTLINE(clang-analyzer-core.NullDereference) */
#define number_sub(to, a, b) (*(to) = fraction_sub(*(a), *(b)))
#define number_times(to, a, b) (*(to) = fraction_multiply(*(a), *(b), false))
#define number_over(to, a, b) (*(to) = fraction_multiply(*(a), *(b), true))
#define number_compare(context, a, b) fraction_compare(context, *(a), *(b))
#define factor_init number_init
#define factor_clear number_clear
#define factor_set_exact(to, value) (*(to) = fraction_from_exact(value))
#define factor_set_whole(to, value) (*(to) = fraction_whole(value))
#define factor_add number_add
#define factor_div number_over
#define factor_sign(a) (((a)->numerator > 0) - ((a)->numerator < 0))
#include "sim/engine.h"

/* An instant at which ALG completes jobs. Only arrivals and OPT's completions, which are whole numbers, can
 * make things worse for it, so its ceiling is all that the count needs. */
typedef struct {
    int64_t ceiling;
    uint32_t jobs;
    bool whole;
} departure;

struct narrow {
    engine engine;
    bool fits, spoilt;
    uint32_t allowed[CANDIDATE_MOST_JOBS + 1];
    int64_t opt[CANDIDATE_MOST_JOBS];
    departure alg[CANDIDATE_MOST_JOBS];
    size_t departures;
};

narrow *narrow_new(const claim *claim) {
    narrow *self = memory_new(1, sizeof *self);
    engine_init(&self->engine, &claim->policy, CANDIDATE_MOST_JOBS, &self->spoilt);
    self->fits = self->engine.hidden.denominator;
    for (const engine_rule *rule = self->engine.rules; rule < self->engine.rules + 2; rule++)
        self->fits &= rule->elapsed.denominator && rule->release.denominator && rule->size.denominator;
    for (uint32_t opt = 0; opt < COUNT(self->allowed); opt++)
        self->allowed[opt] = claim_allowed_jobs(claim, opt);
    return self;
}

void narrow_free(narrow *self) {
    engine_clear(&self->engine);
    free(self);
}

/* Returns the sum of the completions. */
static fraction run_policy(narrow *self, const candidate *candidate) {
    engine *engine = &self->engine;
    for (size_t j = 0; j < candidate->jobs; j++) {
        engine->jobs[j].release = fraction_whole(candidate->job[j].release);
        engine->jobs[j].size = fraction_whole(candidate->job[j].size);
    }
    engine_start(engine, candidate->jobs);
    self->spoilt = false;
    self->departures = 0;
    fraction sum = fraction_whole(0);
    for (size_t done = 0; engine_step(engine);) {
        fraction now = engine->now;
        if (self->spoilt || !now.denominator)
            return (fraction){0};
        uint32_t jobs = engine->released - engine->actives - done;
        if (!jobs)
            continue;
        int64_t floor = (int64_t)(now.numerator / now.denominator);
        bool whole = (__int128)floor * now.denominator == now.numerator;
        self->alg[self->departures++] = (departure){floor + !whole, jobs, whole};
        if (whole) /* a free chance to shed a denominator */
            engine->now = fraction_whole(floor);
        sum = fraction_add(sum, fraction_scale(engine->now, jobs, 1));
        done += jobs;
    }
    return sum;
}

static void set_moment(moment *moment, int64_t time, uint32_t alg, uint32_t opt) {
    mpq_set_si(moment->time, time, 1);
    moment->alg = alg;
    moment->opt = opt;
}

static void count_jobs(const narrow *self, outcome *outcome, const candidate *candidate) {
    set_moment(&outcome->peak, 0, 0, 1);
    set_moment(&outcome->violation, 0, 0, 0);
    outcome->events = 0;
    const departure *departure = self->alg;
    for (uint32_t released = 0, opt_done = 0, alg_done = 0; opt_done < candidate->jobs;) {
        int64_t time = self->opt[opt_done];
        if (released < candidate->jobs && candidate->job[released].release < time)
            time = candidate->job[released].release;
        while (released < candidate->jobs && candidate->job[released].release == time)
            released++;
        opt_done += self->opt[opt_done] == time;
        outcome->events++;
        for (; departure < self->alg + self->departures && departure->ceiling <= time; departure++) {
            alg_done += departure->jobs;
            outcome->events += !departure->whole || departure->ceiling < time;
        }
        uint32_t alg = released - alg_done, opt = released - opt_done;
        if (opt && alg * outcome->peak.opt > outcome->peak.alg * opt)
            set_moment(&outcome->peak, time, alg, opt);
        if (!outcome->violation.alg && alg > self->allowed[opt])
            set_moment(&outcome->violation, time, alg, opt);
    }
}

bool narrow_run(narrow *self, outcome *outcome, const candidate *candidate) {
    if (!self->fits)
        return false;
    candidate_srpt(self->opt, candidate, candidate->jobs);
    __int128 releases = 0, opt_completions = 0;
    for (size_t j = 0; j < candidate->jobs; j++) {
        releases += candidate->job[j].release;
        opt_completions += self->opt[j];
    }
    fraction flow = fraction_sub(run_policy(self, candidate), (fraction){releases, 1});
    if (!flow.denominator)
        return false;
    fraction_to_exact(outcome->flow_alg, flow);
    fraction_to_exact(outcome->flow_opt, (fraction){opt_completions - releases, 1});
    count_jobs(self, outcome, candidate);
    return true;
}
