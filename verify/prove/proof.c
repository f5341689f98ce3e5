/* Shares the parts of each job count among threads, and confirms what they found. */
#include "verify/prove/proof.h"

void proof_init(proof *self, const claim *claim, int jobs, size_t shards) {
    assert(jobs >= 1 && jobs <= PROVE_MOST_JOBS && shards >= 1);
    *self = (proof){
        .claim = claim, .jobs = jobs, .shards = shards, .covered = memory_new(shards, sizeof *self->covered)};
    for (int i = 0; i < PROVE_MOST_JOBS; i++)
        tally_init(&self->tallies[i]);
}

void proof_clear(proof *proof) {
    free(proof->covered);
    free(proof->done);
    for (int i = 0; i < PROVE_MOST_JOBS; i++)
        tally_clear(&proof->tallies[i]);
}

size_t proof_covered_shards(const proof *proof) {
    size_t count = 0;
    for (size_t shard = 0; shard < proof->shards; shard++)
        if (proof->covered[shard])
            count++;
    return count;
}

/* The work on one job count, which all threads share. */
typedef struct {
    proof *proof;
    const proof_options *options;
    walk_plan plan;
    route *routes;      /* by part */
    text_stream *texts; /* by part, for a transcript */
    size_t due;         /* the parts in the covered shards */
    size_t done;        /* how many of them are done */
    size_t done_before; /* by an earlier run */
    size_t written;     /* how many texts */
    atomic_size_t next_ticket;
    double started;
} proof_stage;

/* What one thread has of its own. */
typedef struct {
    const proof_stage *stage;
    tally tally;
    FILE *stream; /* for the text of its part, or NULL */
} proof_worker;

static bool is_covered(const proof *proof, size_t part) { return proof->covered[part % proof->shards]; }

/* Neighbouring parts are alike in size, so the time left is well estimated only from parts that lie far
 * apart. But a transcript needs them in order. */
static size_t part_of_ticket(const proof_stage *stage, size_t ticket) {
    const size_t prime_above_any_count = 2654435761;
    if (stage->options->transcript != NULL)
        return ticket;
    return ticket * prime_above_any_count % stage->proof->parts;
}

static void visit_cone(void *context, const leaf *leaf) {
    proof_worker *worker = context;
    tally_add_cone(&worker->tally, worker->stage->proof->claim, leaf);
    if (worker->stream != NULL)
        worker->stage->options->transcript->describe(worker->stream, leaf);
}

static void write_ready_texts(proof_stage *stage) {
    const transcript *transcript = stage->options->transcript;
    while (stage->written < stage->proof->parts && stage->proof->done[stage->written] &&
           !monitor_stopped(stage->plan.monitor)) {
        text_stream *text = &stage->texts[stage->written++];
        transcript->write(transcript->context, text->text, text->length);
        free(text->text);
        text->text = NULL;
    }
}

static tally *tally_of(const proof_stage *stage) { return &stage->proof->tallies[stage->plan.jobs - 1]; }

/* How many times as many cones this job count will have as the one before it. */
static double estimate_growth(const proof_stage *stage) {
    int jobs = stage->plan.jobs;
    uint64_t cones_before = jobs > 1 ? stage->proof->tallies[jobs - 2].cones : 0;
    if (cones_before == 0)
        return 1;
    double cones = (double)tally_of(stage)->cones / (double)stage->done * (double)stage->due;
    return cones / (double)cones_before;
}

/* A further job has multiplied the cones by 1.4 times as much as the one before, and the time of each by 1.4.
 */
static double estimate_seconds_left(const proof_stage *stage, double seconds_a_part) {
    const double more_growth = 1.4;
    const double more_time_a_cone = 1.4;
    double left = seconds_a_part * (double)(stage->due - stage->done);
    double seconds_a_stage = seconds_a_part * (double)stage->due;
    double growth = estimate_growth(stage);
    for (int jobs = stage->plan.jobs; jobs < stage->proof->jobs; jobs++) {
        growth *= more_growth;
        seconds_a_stage *= more_time_a_cone * growth;
        left += seconds_a_stage;
    }
    return left;
}

static progress measure_progress(const proof_stage *stage) {
    const proof *proof = stage->proof;
    const tally *sum = tally_of(stage);
    double now = monitor_seconds();
    double seconds_a_part = (now - stage->started) / (double)(stage->done - stage->done_before);
    progress progress = {.done = (double)stage->done,
                         .total = stage->plan.jobs == proof->jobs ? (double)stage->due : 0,
                         .unit = "parts",
                         .seconds_left = estimate_seconds_left(stage, seconds_a_part),
                         .started = now - seconds_a_part * (double)stage->done};
    const char *violated = tally_counterexample(sum, proof->claim) != NULL ? ", violated" : "";
    int length = snprintf(progress.detail, sizeof progress.detail, "%d jobs, %.1fM cones%s", stage->plan.jobs,
                          (double)sum->cones / 1e6, violated);
    if (!proof->local_only)
        snprintf(progress.detail + length, sizeof progress.detail - length, ", flow ratio %.6g",
                 mpq_get_d(sum->supremum));
    return progress;
}

static void finish_part(proof_stage *stage, size_t part, const tally *found) {
    const proof_options *options = stage->options;
    monitor_lock(options->monitor);
    tally_join(tally_of(stage), found);
    stage->proof->done[part] = true;
    stage->done++;
    if (options->transcript != NULL)
        write_ready_texts(stage);
    progress progress = measure_progress(stage);
    monitor_unlock(options->monitor);
    monitor_tell(options->monitor, &progress);
    if (options->after_part != NULL)
        options->after_part(options->context);
}

/* A part counts only once it is complete. The worker's tally keeps its best instances from part to part, so
 * that it can pass over worse cones, but counts the cones of this part alone. */
static bool prove_part(proof_stage *stage, proof_worker *worker, size_t part) {
    if (stage->options->transcript != NULL)
        worker->stream = memory_stream(&stage->texts[part]);
    worker->tally.cones = 0;
    bool complete = walk_part(&stage->plan, stage->routes[part], visit_cone, worker);
    if (worker->stream != NULL)
        memory_text(&stage->texts[part]);
    if (complete)
        finish_part(stage, part, &worker->tally);
    return complete;
}

static void prove_parts(void *context, int thread) {
    (void)thread;
    proof_stage *stage = context;
    proof_worker worker = {.stage = stage};
    tally_init(&worker.tally);
    for (;;) {
        size_t ticket = atomic_fetch_add(&stage->next_ticket, 1);
        if (ticket >= stage->proof->parts)
            break;
        size_t part = part_of_ticket(stage, ticket);
        if (!is_covered(stage->proof, part) || stage->proof->done[part])
            continue;
        if (!prove_part(stage, &worker, part))
            break;
    }
    tally_clear(&worker.tally);
}

/* Proves the parts that are due and not yet done. False if some are left. */
static bool run_stage(proof_stage *stage) {
    proof *proof = stage->proof;
    for (size_t part = 0; part < proof->parts; part++) {
        if (!is_covered(proof, part))
            continue;
        stage->due++;
        if (proof->done[part])
            stage->done++;
    }
    stage->done_before = stage->done;
    stage->started = monitor_seconds();
    stage->texts = memory_new(proof->parts, sizeof *stage->texts);
    monitor_share(stage->options->monitor, stage->options->threads, prove_parts, stage);
    for (size_t part = 0; part < proof->parts; part++)
        free(stage->texts[part].text);
    free(stage->texts);
    if (stage->options->transcript != NULL)
        return stage->written == stage->due;
    return stage->done == stage->due;
}

bool proof_is_over(const proof *proof) {
    if (proof->finished == proof->jobs)
        return true;
    if (proof->finished < PROOF_CHEAP_JOBS)
        return false;
    for (int i = 0; i < proof->finished; i++)
        if (tally_counterexample(&proof->tallies[i], proof->claim) != NULL)
            return true;
    return false;
}

static void begin_next_tally(proof *proof, size_t parts) {
    tally_clear(&proof->tallies[proof->finished]);
    tally_init(&proof->tallies[proof->finished]);
    proof->parts = parts;
    proof->done = memory_new(parts, sizeof *proof->done);
}

bool proof_run(proof *proof, const proof_options *options) {
    while (!proof_is_over(proof)) {
        walk_plan plan = {.claim = proof->claim,
                          .jobs = proof->finished + 1,
                          .local_only = proof->local_only,
                          .monitor = options->monitor};
        size_t parts;
        owned route *routes = walk_list_parts(&parts, &plan);
        if (routes == NULL)
            break;
        if (proof->done == NULL)
            begin_next_tally(proof, parts);
        if (proof->parts != parts)
            return false;
        proof_stage stage = {.proof = proof, .options = options, .plan = plan, .routes = routes};
        if (!run_stage(&stage))
            break;
        free(proof->done);
        proof->done = NULL;
        proof->finished++;
    }
    proof->interrupted = !proof_is_over(proof) && monitor_stopped(options->monitor);
    return true;
}

static verdict confirm_counterexample(counterexample *found, const claim *claim, const instance *instance,
                                      failure *mismatch) {
    SCOPED(outcome, outcome);
    outcome_of_reference(&outcome, claim, instance);
    verdict verdict = counterexample_confirm(found, claim, instance, &outcome, mismatch);
    if (verdict == VERDICT_HOLDS)
        failure_format(mismatch, "the reference engine does not confirm the counterexample of %zu jobs",
                       instance->jobs);
    return verdict == VERDICT_VIOLATED ? verdict : VERDICT_MISMATCH;
}

/* A shard's instance may break the claim with its first few jobs, which another shard covers. */
static bool shows_local_claim(const proof *proof) {
    for (int i = 0; i < proof->jobs; i++)
        if (proof->tallies[i].violation.jobs > 0)
            return false;
    return proof_covered_shards(proof) == proof->shards;
}

verdict proof_confirm(const proof *proof, counterexample *found, failure *mismatch) {
    bool holds = shows_local_claim(proof);
    verdict verdict = VERDICT_HOLDS;
    /* The counterexample with the fewest jobs comes last, and so stays. */
    for (int i = proof->jobs - 1; i >= 0 && verdict != VERDICT_MISMATCH; i--) {
        const tally *tally = &proof->tallies[i];
        if (!tally_confirm(tally, proof->claim, holds && i < proof->finished, mismatch))
            return VERDICT_MISMATCH;
        const instance *instance = tally_counterexample(tally, proof->claim);
        if (instance != NULL)
            verdict = confirm_counterexample(found, proof->claim, instance, mismatch);
    }
    return verdict;
}
