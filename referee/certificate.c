/* A certificate splits the sorted instances of one busy period into cones. On each, its facts answer all that
 * the engine asks, and bound both ratios. See docs/internals/certificates.md. */
#include "referee/facts.h"
#include "referee/referee.h"

#include <string.h>

#define NUMBER job_form
#define number_init form_init
#define number_clear form_clear
#define number_set(to, a) form_map(mpq_set, to, a)
#define number_add(to, a, b) form_join(mpq_add, to, a, b)
#define number_sub(to, a, b) form_join(mpq_sub, to, a, b)
#define number_times(to, a, by) form_scale(mpq_mul, to, a, by)
#define number_over(to, a, by) form_scale(mpq_div, to, a, by)
#define number_less facts_say_less
#include "referee/engine.h"

/* No schedule of so few jobs comes near this; only facts that contradict each other could keep one going. */
enum { MOST_STEPS = 100000 };

/* `falls_to` says when, from the last arrival on, it first holds at most so many jobs. */
typedef struct {
    engine engine;
    job_form flow, falls_to[FORM_MOST_JOBS + 1];
} form_machine;

struct referee {
    enum { AT_HEAD, AT_CONE, AT_TOTALS, AT_END } stage;
    const char *objection;
    claim claim;
    policy srpt;
    int most_jobs;
    json_int_t cones;
    mpq_t supremum;
    cone_facts facts;
    form_machine alg, opt;
    size_t alg_facts; /* ALG's schedule follows from so many of the facts; 0 if it is still to be run */
    job_form sum, term;
};

/* The gaps of the first `fixed` jobs are 0, and so are left out of the releases. */
static void machine_init(form_machine *self, const policy *policy, cone_facts *facts, int jobs, int fixed) {
    engine_init(&self->engine, policy, jobs, facts);
    form_init(facts, &self->flow);
    for (int held = 0; held <= FORM_MOST_JOBS; held++)
        form_init(facts, &self->falls_to[held]);
    for (size_t j = 0; j < (size_t)jobs; j++) {
        for (size_t gap = fixed; gap <= j; gap++)
            mpq_set_ui(self->engine.jobs[j].release.at[2 * gap], 1, 1);
        mpq_set_ui(self->engine.jobs[j].size.at[2 * j + 1], 1, 1);
    }
}

static void machine_clear(form_machine *self) {
    engine_clear(&self->engine), form_clear(&self->flow);
    for (int held = 0; held <= FORM_MOST_JOBS; held++)
        form_clear(&self->falls_to[held]);
}

static bool machine_run(form_machine *self, cone_facts *facts, bool batch) {
    engine *engine = &self->engine;
    size_t jobs = facts->jobs;
    facts->ties_are_harmless = engine->policy->continuous;
    engine_start(engine, jobs);
    for (size_t held = 0; held <= jobs; held++)
        number_set(&self->falls_to[held], &engine->jobs[jobs - 1].release);
    for (int step = 0; !engine_is_done(engine) && !facts->undecided && step < MOST_STEPS; step++) {
        size_t unfinished = engine->active_count + jobs - engine->released;
        engine_step(engine, !batch);
        for (size_t held = engine->active_count; engine->released == jobs && held < unfinished; held++)
            number_set(&self->falls_to[held], &engine->now);
    }
    facts->ties_are_harmless = false;
    job_form *flow = &self->flow;
    number_sub(flow, flow, flow);
    for (const engine_job *job = engine->jobs; job < engine->jobs + jobs; job++)
        number_add(flow, flow, &job->completion), number_sub(flow, flow, &job->release);
    return engine_is_done(engine) && !facts->undecided;
}

/* Goes on to one job more, with the facts that the model gives. */
static void begin_jobs(referee *self) {
    const claim *claim = &self->claim;
    cone_facts *facts = &self->facts;
    job_form *form = &self->sum;
    number_sub(form, form, form);
    facts->entries = (2 + claim->policy.predicts) * ++facts->jobs;
    for (int e = 0; e < facts->entries; e++) { /* sizes are above 0, and the rest at least 0 */
        mpq_set_ui(form->at[e], 1, 1);
        facts_add(facts, form, e % 2 && e < 2 * facts->jobs, false);
        mpq_set_ui(form->at[e], 0, 1);
    }
    for (int e = 2; e < 2 * facts->jobs && !claim->batch;
         e += 2) { /* the sum grows: work so far, less gaps */
        mpq_set_si(form->at[e - 1], 1, 1), mpq_set_si(form->at[e], -1, 1);
        facts_add(facts, form, true, false);
    }
    for (int j = 0; j < facts->jobs && claim->has_error; j++) { /* LO * size <= prediction <= HI * size */
        engine_job *job = &self->alg.engine.jobs[j];
        number_set(&job->prediction, &facts->list[2 * facts->jobs + j].form); /* that entry alone */
        number_times(form, &job->size, claim->least_error), number_sub(form, &job->prediction, form);
        facts_add(facts, form, false, false);
        number_times(form, &job->size, claim->most_error), number_sub(form, form, &job->prediction);
        facts_add(facts, form, false, false);
    }
}

/* A key that is not known here may change the model, so it is refused. */
static const char *read_head(referee *self, const json_t *head) {
    const claim *claim = &self->claim;
    const char *command, *verdict;
    json_int_t format, jobs;
    json_t *any;
    if (json_unpack((json_t *)head, "{sI ss ss sI s?o s?o s?o s?o s?o s?o s?o s?o !}", "format", &format,
                    "command", &command, "verdict", &verdict, "jobs", &jobs, "eps", &any, "policy", &any,
                    "speed", &any, "batch", &any, "error", &any, "bound", &any, "additive", &any,
                    "flow_bound", &any) ||
        format != 1 || strcmp(command, "certificate") != 0 || jobs < 1 || jobs > FORM_MOST_JOBS)
        return "this is not the head of a certificate of format 1, for 1 to 8 jobs";
    const char *objection = claim_read(&self->claim, head);
    if (objection || claim->policy.predicts != claim->has_error)
        return objection ?: "a policy with predictions needs an error, with 0 < LO <= HI";
    if (strcmp(verdict, claim->has_bound || claim->has_flow_bound ? "holds" : "measured") != 0)
        return "the verdict does not fit the bounds";
    cone_facts *facts = &self->facts;
    self->most_jobs = (int)jobs, self->stage = AT_CONE, facts->width = (2 + claim->has_error) * (int)jobs;
    int fixed = claim->batch ? (int)jobs : policy_is_shiftable(&claim->policy);
    machine_init(&self->alg, &claim->policy, facts, (int)jobs, fixed);
    machine_init(&self->opt, &self->srpt, facts, (int)jobs, fixed);
    form_init(facts, &self->sum), form_init(facts, &self->term), form_init(facts, &facts->excess);
    return NULL;
}

/* One side of a split, or a sum of earlier facts. */
static bool read_fact(referee *self, const json_t *entry) {
    json_t *split = json_object_get(entry, "split"), *terms = json_object_get(entry, "sum"), *text;
    const char *key;
    bool strict = split;
    SCOPED(mpq_t, multiplier);
    number_sub(&self->sum, &self->sum, &self->sum);
    if (!split == !terms || (split && json_array_size(split) != (size_t)self->facts.entries))
        return false;
    for (size_t e = 0; e < json_array_size(split); e++)
        if (!number_read(self->sum.at[e], json_array_get(split, e)))
            return false;
    json_object_foreach(terms, key, text) {
        char *end;
        size_t index = strtoul(key, &end, 10);
        if (*end || index >= self->facts.count || !number_read(multiplier, text) || mpq_sgn(multiplier) < 0)
            return false;
        number_times(&self->term, &self->facts.list[index].form, multiplier);
        number_add(&self->sum, &self->sum, &self->term);
        strict |= self->facts.list[index].strict && mpq_sgn(multiplier) > 0;
    }
    facts_add(&self->facts, &self->sum, strict, split);
    return true;
}

/* For each m, ALG falls to bound * m + additive jobs no later than OPT falls to m. */
static const char *check_claims(referee *self, const json_t *text) {
    cone_facts *facts = &self->facts;
    for (int held = 0, allowed = 0; held <= facts->jobs; held++) {
        while (allowed < facts->jobs && claim_allows(&self->claim, allowed + 1, held))
            allowed++;
        if (allowed < facts->jobs &&
            (facts_say_less(facts, &self->opt.falls_to[held], &self->alg.falls_to[allowed]) ||
             facts->undecided))
            return "this cone fails: its facts do not prove the local claim";
    }
    SCOPED(mpq_t, ratio);
    bool read = number_read(ratio, text);
    number_times(&self->term, &self->opt.flow, ratio);
    if (!read || facts_say_less(facts, &self->term, &self->alg.flow) || facts->undecided)
        return "this cone fails: its facts do not prove its flow ratio";
    if (self->claim.has_flow_bound && mpq_cmp(ratio, self->claim.flow_bound) > 0)
        return "this cone's ratio is above the flow bound";
    if (mpq_cmp(ratio, self->supremum) > 0)
        mpq_set(self->supremum, ratio);
    return NULL;
}

/* A line without a ratio has the facts that decide ALG's schedule, for all cones that keep those facts. */
static const char *read_cone(referee *self, const json_t *line) {
    cone_facts *facts = &self->facts;
    const json_t *entries = json_object_get(line, "facts"), *ratio = json_object_get(line, "ratio");
    if (!facts->count)
        begin_jobs(self);
    if (json_integer_value(json_object_get(line, "jobs")) != facts->jobs)
        return "a cone is left out";
    for (size_t i = 0; i < json_array_size(entries); i++)
        if (!read_fact(self, json_array_get(entries, i)))
            return "a fact is neither a split nor a sum of earlier facts";
    if (!self->alg_facts && !machine_run(&self->alg, facts, self->claim.batch))
        return "this cone fails: its facts do not decide ALG's schedule";
    self->alg_facts = self->alg_facts ?: facts->count;
    if (!ratio)
        return NULL;
    if (!machine_run(&self->opt, facts, self->claim.batch))
        return "this cone fails: its facts do not decide OPT's schedule";
    const char *objection = check_claims(self, ratio);
    self->cones++;
    if (!facts_turn(facts) && facts->jobs == self->most_jobs)
        self->stage = AT_TOTALS;
    if (facts->count <= self->alg_facts) /* one of those has been turned, or dropped */
        self->alg_facts = 0;
    return objection;
}

static const char *read_totals(referee *self, const json_t *totals) {
    json_int_t cones;
    json_t *supremum, *instance;
    int attained;
    SCOPED(mpq_t, value);
    if (json_unpack((json_t *)totals, "{sI s{so sb so !} !}", "cones", &cones, "flow", "supremum", &supremum,
                    "attained", &attained, "instance", &instance) ||
        cones != self->cones || !number_read(value, supremum) || !mpq_equal(value, self->supremum))
        return "the totals are due, with the count of the cones and their greatest ratio";
    if (json_array_size(instance) > (size_t)self->most_jobs || witness_ratio(value, &self->claim, instance))
        return "the instance in the totals is not among those of the proof";
    mpq_sub(value, self->supremum, value);
    if (attained ? mpq_sgn(value) : mpq_sgn(value) <= 0 || mpq_cmp_ui(value, 1, 1000000) > 0)
        return "the flow ratio of the instance in the totals is not equal to, or just below, the supremum";
    self->stage = AT_END;
    return NULL;
}

const char *referee_read(referee *self, const json_t *line) {
    return self->objection = self->objection            ? self->objection
                             : self->stage == AT_HEAD   ? read_head(self, line)
                             : self->stage == AT_CONE   ? read_cone(self, line)
                             : self->stage == AT_TOTALS ? read_totals(self, line)
                                                        : "there is more after the totals";
}

bool referee_is_convinced(const referee *self) { return self->stage == AT_END && !self->objection; }

void referee_state(FILE *stream, const referee *self) {
    claim_print(stream, &self->claim);
    gmp_fprintf(stream, "Proved for all instances of up to %d jobs. The flow ratio is at most %Qd.\n",
                self->most_jobs, self->supremum);
}

referee *referee_new(void) {
    referee *self = memory_new(1, sizeof *self);
    claim_init(&self->claim), policy_init(&self->srpt), mpq_init(self->supremum);
    policy_set_srpt(&self->srpt);
    return self;
}

void referee_free(referee *self) {
    while (self->facts.count)
        form_clear(&self->facts.list[--self->facts.count].form);
    if (self->most_jobs)
        machine_clear(&self->alg), machine_clear(&self->opt);
    form_clear(&self->sum), form_clear(&self->term), form_clear(&self->facts.excess);
    claim_clear(&self->claim), policy_clear(&self->srpt), mpq_clear(self->supremum);
    free(self->facts.list), free(self);
}
