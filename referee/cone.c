/* Why it is a proof to check cones.
 *
 * Which instances. Cut an instance before each job that arrives when OPT has no work left, even if OPT has
 * finished only at that very moment. The parts are its busy periods. ALG is at least as fast as OPT, and
 * never idles while it holds a job, so it has no work left at a cut either. A rank depends only on its own
 * job, so ALG remembers nothing across a cut, and schedules each part as if it were alone. So the local claim
 * holds if it does in each part, and the flow ratio is at most the greatest of theirs. It is therefore enough
 * to cover instances that are one busy period. Their jobs are numbered in order of release. Gaps may be 0, so
 * jobs with equal releases are covered in every order.
 *
 * Running on forms. With eps fixed, each time and each amount of work in the engine is a linear form in the
 * numbers of the instance. If the facts of a cone answer each question that the engine asks, then it takes
 * the same steps on every instance of the cone, and the forms that it ends with are true of them all. Facts
 * may contradict each other. Their cone is then empty, and no instance rests on what they prove.
 *
 * The local claim. What happens up to a time depends only on the jobs released by then, and those are one
 * busy period too. As all smaller numbers of jobs are covered as well, the claim needs a look only from the
 * last release on. From then on both counts only fall. So the claim holds if, for each m, ALG falls to the
 * most jobs that it may hold beside m no later than OPT falls to m.
 *
 * Ties. Usually the engine is told that a < b only if the facts prove just that. For the three policies that
 * are marked `continuous`, a <= b is enough, which saves most cones. The answer is then wrong on the
 * instances where a = b. That does no harm, for one of two reasons.
 *
 * Under SRPT, and so for OPT, each step that takes time still serves a job with the least work left, and
 * passes no release or completion. A job that is wrongly kept as unfinished has no work left, and so
 * completes before any more time passes. All such schedules have the same completion times, once these are
 * sorted. This is true of each instance by itself, as it must be: under another ALG, a cone may have nothing
 * but ties.
 *
 * For SLF, and for "share" as the rule of all jobs, call an instance generic if no two different forms that
 * the engine compares, in any cone, are equal on it. There every answer is right, so the claims are proved.
 * There are finitely many such forms, so every instance is a limit of generic ones. Both claims are weak
 * inequalities in the releases and the sorted completion times. So they hold in the limit too, if those times
 * are continuous in the instance.
 *
 * Under "share" they are, since only the number of active jobs sets the rates. Under SLF, a job's rank rises
 * until it is known, and then falls. Call the highest rank that it has still to take its peak. That is
 * eps * size for an unknown job, and the remaining work for a known one. Between arrivals, jobs complete in
 * order of peak: each does once all jobs with lower peaks are done, and all lower ranks have risen to its
 * peak. While that order stands, all times and all elapsed work are continuous. Where two peaks are equal,
 * both jobs come to be known with the same work left, so to exchange them changes only their names. So the
 * state at the next arrival is continuous too, but for those names, and the argument repeats from there. */
#include "referee/cone.h"

/* The context in which the engine asks its questions. */
typedef struct {
    cone_facts *facts;
    bool ties_are_harmless;
    bool is_stuck; /* Some question had no answer, so the run proves nothing. */
} question_context;

static bool answer_less(question_context *context, const job_form *a, const job_form *b) {
    proved_answer answer = facts_prove_less(context->facts, a, b, context->ties_are_harmless);
    if (answer == NOT_PROVED)
        context->is_stuck = true;
    return answer == PROVED_YES;
}

static void init_form(const question_context *context, job_form *form) {
    job_form_init(form, context->facts->width);
}

#define NUMBER job_form
#define number_init init_form
#define number_clear job_form_clear
#define number_set job_form_set
#define number_add job_form_add
#define number_sub job_form_subtract
#define number_times job_form_multiply
#define number_over job_form_divide
#define number_less answer_less
#include "referee/engine.h"

/* Contradictory facts might keep a run going for ever, so one that takes this many steps is refused. */
enum { MOST_STEPS = 100000 };

/* One policy's schedule, on all instances of a cone. */
typedef struct {
    question_context context;
    engine engine;
    job_form flow;
    /* `falls_to[m]` is the first time, from the last release on, at which it holds at most m jobs. */
    job_form falls_to[FORM_MOST_JOBS + 1];
} form_schedule;

struct cone_checker {
    const claim *claim;
    policy srpt;
    cone_facts facts;
    form_schedule alg, opt;
    size_t facts_under_alg; /* ALG's run rests on this many of the first facts. It is 0 if there is no run. */
    job_form scratch;
};

/* The instance, as forms. */

/* Returns the first job whose gap counts towards the releases. In a batch none does. If a shift in time
 * changes nothing for the policy, then the first release can be taken as 0. */
static int first_job_with_gap(const claim *claim, int jobs) {
    if (claim->batch)
        return jobs;
    return policy_is_shiftable(&claim->policy) ? 1 : 0;
}

static void load_variables(engine *engine, const claim *claim, int jobs) {
    for (int j = 0; j < jobs; j++) {
        engine_job *job = &engine->jobs[j];
        for (int earlier = first_job_with_gap(claim, jobs); earlier <= j; earlier++)
            mpq_set_ui(job->release.at[job_form_gap(earlier)], 1, 1);
        job_form_set_variable(&job->size, job_form_size(j));
        if (claim->policy.predicts)
            job_form_set_variable(&job->prediction, job_form_prediction(j, jobs));
    }
}

/* The given facts. A certificate refers to facts by their positions, so their order may not change. */

/* g0 >= 0, p0 > 0, g1 >= 0, p1 > 0, and so on; then q0 >= 0, q1 >= 0, and so on. A gap that does not count
 * towards the releases is a variable all the same, on which no schedule depends. */
static void give_signs(cone_checker *self) {
    cone_facts *facts = &self->facts;
    job_form *gap = &self->scratch;
    for (int j = 0; j < facts->jobs; j++) {
        job_form_set_variable(gap, job_form_gap(j));
        facts_add_at_least_zero(facts, gap);
        facts_add_above_zero(facts, &self->alg.engine.jobs[j].size);
    }
    if (!self->claim->policy.predicts)
        return;
    for (int j = 0; j < facts->jobs; j++)
        facts_add_at_least_zero(facts, &self->alg.engine.jobs[j].prediction);
}

/* Each job j but the first arrives while OPT still has work: p0 + ... + p(j-1) - g1 - ... - gj > 0. */
static void give_one_busy_period(cone_checker *self) {
    job_form *work_left = &self->scratch;
    job_form_set_zero(work_left);
    for (int j = 1; j < self->facts.jobs; j++) {
        mpq_set_si(work_left->at[job_form_size(j - 1)], 1, 1);
        mpq_set_si(work_left->at[job_form_gap(j)], -1, 1);
        facts_add_above_zero(&self->facts, work_left);
    }
}

/* prediction - least_error * size >= 0, and then most_error * size - prediction >= 0. */
static void give_error_limits(cone_checker *self, const engine_job *job) {
    job_form *above_least = &self->scratch;
    job_form_multiply(above_least, &job->size, self->claim->least_error);
    job_form_subtract(above_least, &job->prediction, above_least);
    facts_add_at_least_zero(&self->facts, above_least);

    job_form *below_most = &self->scratch;
    job_form_multiply(below_most, &job->size, self->claim->most_error);
    job_form_subtract(below_most, below_most, &job->prediction);
    facts_add_at_least_zero(&self->facts, below_most);
}

static void give_facts(cone_checker *self) {
    give_signs(self);
    if (!self->claim->batch)
        give_one_busy_period(self);
    if (!self->claim->has_error)
        return;
    for (int j = 0; j < self->facts.jobs; j++)
        give_error_limits(self, &self->alg.engine.jobs[j]);
}

/* A schedule, as forms. */

static void form_schedule_init(form_schedule *self, const policy *policy, const claim *claim,
                               cone_facts *facts) {
    self->context = (question_context){.facts = facts, .ties_are_harmless = policy->continuous};
    engine_init(&self->engine, policy, facts->jobs, &self->context);
    load_variables(&self->engine, claim, facts->jobs);
    job_form_init(&self->flow, facts->width);
    for (int held = 0; held <= FORM_MOST_JOBS; held++)
        job_form_init(&self->falls_to[held], facts->width);
}

static void form_schedule_clear(form_schedule *self) {
    engine_clear(&self->engine);
    job_form_clear(&self->flow);
    for (int held = 0; held <= FORM_MOST_JOBS; held++)
        job_form_clear(&self->falls_to[held]);
}

static size_t count_unfinished(const engine *engine) {
    size_t still_to_come = engine->count - engine->released;
    return engine->active_count + still_to_come;
}

/* Takes a step. If all jobs have arrived, notes the time for each count to which the step brings it down. */
static void take_step(form_schedule *self, bool lazily) {
    engine *engine = &self->engine;
    size_t unfinished_before = count_unfinished(engine);
    engine_step(engine, lazily);
    if (engine->released < engine->count)
        return;
    for (size_t held = engine->active_count; held < unfinished_before; held++)
        job_form_set(&self->falls_to[held], &engine->now);
}

static void add_up_flow(form_schedule *self) {
    job_form_set_zero(&self->flow);
    for (size_t j = 0; j < self->engine.count; j++) {
        const engine_job *job = &self->engine.jobs[j];
        job_form_add(&self->flow, &self->flow, &job->completion);
        job_form_subtract(&self->flow, &self->flow, &job->release);
    }
}

/* Returns whether the facts decide the whole schedule. A count that it has already reached at the last
 * release keeps that release as its time. */
static bool form_schedule_run(form_schedule *self, const claim *claim) {
    engine *engine = &self->engine;
    int jobs = self->context.facts->jobs;
    bool lazily = !claim->batch; /* This is how the prover runs it, and so what certificates answer. */
    self->context.is_stuck = false;
    engine_start(engine, jobs);
    for (int held = 0; held <= jobs; held++)
        job_form_set(&self->falls_to[held], &engine->jobs[jobs - 1].release);
    for (int steps = 0; !engine_is_done(engine); steps++) {
        take_step(self, lazily);
        if (self->context.is_stuck || steps == MOST_STEPS)
            return false;
    }
    add_up_flow(self);
    return true;
}

/* The claims. */

static bool is_proved_at_most(cone_checker *self, const job_form *a, const job_form *b) {
    return facts_prove_less(&self->facts, b, a, false) == PROVED_NO;
}

/* The most jobs, of those that there are, that ALG may hold while OPT holds so many. */
static int most_allowed(const claim *claim, int held_by_opt, int jobs) {
    int allowed = 0;
    while (allowed < jobs && claim_allows(claim, allowed + 1, held_by_opt))
        allowed++;
    return allowed;
}

static bool proves_local_claim(cone_checker *self) {
    int jobs = self->facts.jobs;
    for (int held_by_opt = 0; held_by_opt <= jobs; held_by_opt++) {
        int allowed = most_allowed(self->claim, held_by_opt, jobs);
        if (allowed == jobs)
            continue;
        if (!is_proved_at_most(self, &self->alg.falls_to[allowed], &self->opt.falls_to[held_by_opt]))
            return false;
    }
    return true;
}

static bool proves_flow_ratio(cone_checker *self, mpq_srcptr ratio) {
    job_form *most_flow = &self->scratch;
    job_form_multiply(most_flow, &self->opt.flow, ratio);
    return is_proved_at_most(self, &self->alg.flow, most_flow);
}

/* One cone after another. */

cone_checker *cone_checker_new(const claim *claim, int jobs) {
    cone_checker *self = memory_new(1, sizeof *self);
    self->claim = claim;
    policy_init(&self->srpt);
    policy_set_srpt(&self->srpt);
    facts_init(&self->facts, jobs, claim->policy.predicts);
    form_schedule_init(&self->alg, &claim->policy, claim, &self->facts);
    form_schedule_init(&self->opt, &self->srpt, claim, &self->facts);
    job_form_init(&self->scratch, self->facts.width);
    give_facts(self);
    return self;
}

void cone_checker_free(cone_checker *self) {
    job_form_clear(&self->scratch);
    form_schedule_clear(&self->alg);
    form_schedule_clear(&self->opt);
    facts_clear(&self->facts);
    policy_clear(&self->srpt);
    free(self);
}

cone_facts *cone_checker_facts(cone_checker *self) { return &self->facts; }

const char *cone_checker_run_alg(cone_checker *self) {
    if (self->facts_under_alg > 0)
        return NULL;
    if (!form_schedule_run(&self->alg, self->claim))
        return "this cone fails: its facts do not decide ALG's schedule";
    self->facts_under_alg = self->facts.count;
    return NULL;
}

const char *cone_checker_prove(cone_checker *self, mpq_srcptr ratio) {
    if (!form_schedule_run(&self->opt, self->claim))
        return "this cone fails: its facts do not decide OPT's schedule";
    if (!proves_local_claim(self))
        return "this cone fails: its facts do not prove the local claim";
    if (!proves_flow_ratio(self, ratio))
        return "this cone fails: its facts do not prove its flow ratio";
    return NULL;
}

/* The last fact is now the other side of a split. ALG's run stands if it rests only on earlier facts. */
bool cone_checker_advance(cone_checker *self) {
    if (!facts_take_other_side(&self->facts))
        return false;
    size_t unchanged_facts = self->facts.count - 1;
    if (self->facts_under_alg > unchanged_facts)
        self->facts_under_alg = 0;
    return true;
}
