#include "verify/prove/referee_form.h"

#include <string.h>

/* No schedule of so few jobs comes near this; only contradictory facts could keep an engine going. */
enum { MOST_STEPS = 1000 };

typedef struct {
    number form;
    bool strict, owed;
} fact;

/* An engine after some steps. It stays right for the next cone if the facts that it rests on do. */
typedef struct {
    engine engine;
    size_t rests_on;
} state;

typedef struct {
    const policy *policy;
    state states[MOST_STEPS];
    size_t steps, made;
} run;

struct referee {
    const claim *claim;
    size_t jobs;
    policy srpt;
    run alg, opt;
    fact *facts;
    size_t count, made, capacity;
    size_t rests_on; /* the facts used so far lie below this */
    bool undecided;
    number excess, opposite, flow_alg, flow_opt;
    mpq_t unit;
};

static void make_coprime(referee *referee, number *form) {
    mpz_ptr top = mpq_numref(referee->unit), bottom = mpq_denref(referee->unit);
    mpq_set_ui(referee->unit, 0, 1);
    EACH_ENTRY(
        (mpz_gcd(top, top, mpq_numref(form->at[e])), mpz_lcm(bottom, bottom, mpq_denref(form->at[e]))));
    if (mpz_sgn(top) && mpq_cmp_ui(referee->unit, 1, 1))
        number_over(form, form, referee->unit);
}

static bool is_same(const number *a, const number *b) {
    for (int e = 0; e < width; e++)
        if (!mpq_equal(a->at[e], b->at[e]))
            return false;
    return true;
}

/* Whether b - a > 0, by the signs of its entries or by a fact that says just that or its opposite. */
static bool is_less(referee *referee, const number *a, const number *b) {
    number *excess = &referee->excess;
    number_sub(excess, b, a);
    bool above = false, below = false, size_above = false;
    for (int e = 0; e < width; e++) {
        above |= mpq_sgn(excess->at[e]) > 0;
        below |= mpq_sgn(excess->at[e]) < 0;
        size_above |= mpq_sgn(excess->at[e]) > 0 && e % 2;
    }
    if (!above || (size_above && !below))
        return above;
    make_coprime(referee, excess);
    EACH_ENTRY(mpq_neg(referee->opposite.at[e], excess->at[e]));
    for (size_t i = referee->count; i > 0; i--) {
        const fact *fact = &referee->facts[i - 1];
        bool positive = fact->strict && is_same(&fact->form, excess);
        if (positive || is_same(&fact->form, &referee->opposite)) {
            referee->rests_on = i > referee->rests_on ? i : referee->rests_on;
            return positive;
        }
    }
    referee->undecided = true;
    return false;
}

static fact *new_fact(referee *referee, bool strict, bool owed) {
    referee->facts = memory_reserve(referee->facts, &referee->capacity, referee->count + 1, sizeof(fact));
    fact *fact = &referee->facts[referee->count++];
    for (; referee->made < referee->count; referee->made++)
        number_init(&fact->form);
    EACH_ENTRY(mpq_set_ui(fact->form.at[e], 0, 1));
    fact->strict = strict;
    fact->owed = owed;
    return fact;
}

void referee_split(referee *referee, mpq_srcptr entries) {
    fact *fact = new_fact(referee, true, true);
    EACH_ENTRY(mpq_set(fact->form.at[e], entries + e));
    make_coprime(referee, &fact->form);
}

void referee_begin_sum(referee *referee) { new_fact(referee, false, false); }

bool referee_add_term(referee *referee, size_t fact, mpq_srcptr multiplier) {
    size_t sum = referee->count - 1;
    if (fact >= sum || mpq_sgn(multiplier) < 0)
        return false;
    number_times(&referee->excess, &referee->facts[fact].form, multiplier);
    number_add(&referee->facts[sum].form, &referee->facts[sum].form, &referee->excess);
    referee->facts[sum].strict |= referee->facts[fact].strict && mpq_sgn(multiplier) > 0;
    return true;
}

void referee_end_sum(referee *referee) { make_coprime(referee, &referee->facts[referee->count - 1].form); }

bool referee_next_cone(referee *referee) {
    while (referee->count && !referee->facts[referee->count - 1].owed)
        referee->count--;
    if (!referee->count)
        return false;
    fact *split = &referee->facts[referee->count - 1];
    EACH_ENTRY(mpq_neg(split->form.at[e], split->form.at[e]));
    split->strict = split->owed = false;
    while (referee->alg.states[referee->alg.steps].rests_on >= referee->count)
        referee->alg.steps--;
    while (referee->opt.states[referee->opt.steps].rests_on >= referee->count)
        referee->opt.steps--;
    return true;
}

/* Time starts at the first release, unless the policy can tell. */
static void add_state(referee *referee, run *run) {
    engine *engine = &run->states[run->made++].engine;
    engine_init(engine, run->policy, referee->jobs, referee);
    engine_start(engine, referee->jobs);
    for (size_t job = 0; job < referee->jobs; job++) {
        mpq_set_ui(engine->jobs[job].size.at[2 * job + 1], 1, 1);
        for (size_t gap = policy_is_shiftable(&referee->claim->policy); gap <= job; gap++)
            mpq_set_ui(engine->jobs[job].release.at[2 * gap], 1, 1);
    }
}

static void copy_progress(engine *to, const engine *from) {
    to->released = from->released;
    to->actives = from->actives;
    to->cut_by_arrival = from->cut_by_arrival;
    number_set(&to->now, &from->now);
    memcpy(to->active, from->active, from->actives * sizeof *from->active);
    for (const size_t *job = from->active; job < from->active + from->actives; job++) {
        number_set(&to->jobs[*job].elapsed, &from->jobs[*job].elapsed);
        number_set(&to->jobs[*job].rank, &from->jobs[*job].rank);
        to->jobs[*job].known = from->jobs[*job].known;
    }
}

static bool finish(referee *referee, run *run) {
    for (state *last; !engine_is_done(&(last = &run->states[run->steps])->engine); run->steps++) {
        if (run->steps + 1 == MOST_STEPS)
            return false;
        if (run->steps + 1 == run->made)
            add_state(referee, run);
        copy_progress(&last[1].engine, &last->engine);
        referee->rests_on = last->rests_on;
        engine_step_lazily(&last[1].engine);
        last[1].rests_on = referee->rests_on;
        if (referee->undecided)
            return false;
    }
    return true;
}

static size_t unfinished(const engine *engine) { return engine->actives + engine->count - engine->released; }

/* The first time from the last arrival on at which at most `held` jobs are left. */
static const number *falls_to(const run *run, size_t held) {
    const state *state = run->states;
    while (unfinished(&state->engine) > held)
        state++;
    const engine *engine = &state->engine;
    return engine->released < engine->count ? &engine->jobs[engine->count - 1].release : &engine->now;
}

static void sum_flow(number *flow, const run *run) {
    const engine *first = &run->states[0].engine;
    EACH_ENTRY(mpq_set_ui(flow->at[e], 0, 1));
    for (size_t step = 1; step <= run->steps; step++) {
        const engine *before = &run->states[step - 1].engine, *after = &run->states[step].engine;
        for (size_t completed = unfinished(after); completed < unfinished(before); completed++)
            number_add(flow, flow, &after->now);
    }
    for (size_t job = 0; job < first->count; job++)
        number_sub(flow, flow, &first->jobs[job].release);
}

bool referee_check_cone(referee *referee, mpq_srcptr ratio, failure *failure) {
    if (!finish(referee, &referee->alg) || !finish(referee, &referee->opt))
        return failure_set(failure, "its facts do not decide both schedules");
    for (size_t held = 0; held <= referee->jobs; held++) {
        size_t allowed = claim_allowed_jobs(referee->claim, held);
        if (allowed >= referee->jobs)
            break;
        if (is_less(referee, falls_to(&referee->opt, held), falls_to(&referee->alg, allowed)) ||
            referee->undecided)
            return failure_set(failure, "its facts do not prove the local claim where OPT holds %zu", held);
    }
    sum_flow(&referee->flow_alg, &referee->alg);
    sum_flow(&referee->flow_opt, &referee->opt);
    number_times(&referee->flow_opt, &referee->flow_opt, ratio);
    if (is_less(referee, &referee->flow_opt, &referee->flow_alg) || referee->undecided)
        return failure_set(failure, "its facts do not prove its flow ratio");
    return true;
}

referee *referee_new(const claim *claim, int jobs) {
    width = 2 * jobs;
    referee *self = memory_new(1, sizeof *self);
    self->claim = claim;
    self->jobs = jobs;
    policy_init(&self->srpt);
    policy_set_srpt(&self->srpt);
    self->alg.policy = &claim->policy;
    self->opt.policy = &self->srpt;
    add_state(self, &self->alg), add_state(self, &self->opt);
    number_init(&self->excess), number_init(&self->opposite);
    number_init(&self->flow_alg), number_init(&self->flow_opt);
    mpq_init(self->unit);
    for (int e = 0; e < width; e++)
        mpq_set_ui(new_fact(self, e % 2, false)->form.at[e], 1, 1);
    for (int job = 1; job < jobs; job++) {
        number *slack = &new_fact(self, true, false)->form;
        for (int e = 1; e <= 2 * job; e++)
            mpq_set_si(slack->at[e], e % 2 ? 1 : -1, 1);
    }
    return self;
}

void referee_free(referee *referee) {
    while (referee->alg.made)
        engine_clear(&referee->alg.states[--referee->alg.made].engine);
    while (referee->opt.made)
        engine_clear(&referee->opt.states[--referee->opt.made].engine);
    for (size_t i = 0; i < referee->made; i++)
        number_clear(&referee->facts[i].form);
    number_clear(&referee->excess), number_clear(&referee->opposite);
    number_clear(&referee->flow_alg), number_clear(&referee->flow_opt);
    mpq_clear(referee->unit);
    policy_clear(&referee->srpt);
    free(referee->facts);
    free(referee);
}
