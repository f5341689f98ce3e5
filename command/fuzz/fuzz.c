#include "command/audit/lemmas.h"
#include "command/deliver.h"
#include "command/figure.h"
#include "command/fuzz/fuzzing.h"
#include "command/recheck.h"
#include "draw/text.h"
#include "fuzz/search/corpus.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define SECONDS_BETWEEN_SAVES 60.0

static const char *goal_name(size_t index) { return (const char *const[]){"local", "flow", NULL}[index]; }

static const option fuzz_options[] = {
    {"jobs", "MAX",
     "the most jobs in an instance (default max(16, 4*ceil(1/eps)), at most 1000; 32 at eps 0)", OPTION_COUNT,
     .key = "jobs", .least = 1, .most = CANDIDATE_MOST_JOBS},
    {"goal", "G", "break either claim, or climb the flow ratio alone", OPTION_CHOICE, .key = "goal",
     .usual = "local", .choice = goal_name},
    {"seconds", "S", "the time for all values of epsilon together", OPTION_SECONDS, .key = "milliseconds",
     .usual = "10", .unless = "runs"},
    {"runs", "N", "instead, check N instances for each epsilon; such a search repeats", OPTION_COUNT,
     .key = "runs", .least = 1, .most = INT64_MAX / 2},
    {"corpus", "DIR", "start from the instances in DIR, and add the best ones found", .kind = OPTION_TEXT},
    {"no-seeds", NULL, "do not start from the built-in families; the adversary still plays", OPTION_FLAG,
     .key = "seeds"},
    {"keep-going", NULL, "go on after a counterexample, to find how bad it gets", OPTION_FLAG,
     .key = "keep_going"},
    {"audit", NULL, "also test the lemmas of the proof on each instance", OPTION_FLAG, .key = "audit"},
    {0},
};

typedef struct {
    fuzzing fuzzing;
    const char *folder; /* of the corpus; may be NULL */
    corpus corpus;
    double deadline, saved;
    json_t *kept_inputs;
    bool announced; /* the counterexample of the cell at hand is on disk */
} fuzz_run;

/* A corpus that cannot be written ends the search as incomplete. */
static void save_corpus(fuzz_run *self, const search *search) {
    request *request = self->fuzzing.request;
    const candidate *entries[NICHES_KEPT];
    size_t count = self->folder ? archive_corpus(search->archive, entries) : 0;
    for (size_t i = 0; i < count && !request->unsaved; i++) {
        owned char *path = corpus_save(self->folder, "", entries[i], &request->failure);
        request->unsaved = !path;
    }
    self->saved = monitor_seconds();
}

static void keep_counterexample(fuzz_run *self, const search *search) {
    if (self->announced || !search_has_fallen(search))
        return;
    self->announced = true;
    SCOPED(counterexample, found);
    if (search_confirm_breach(search, &found, &(failure){0}) == VERDICT_VIOLATED)
        deliver_counterexample(self->fuzzing.request, &found, search->judge.claim, self->folder);
}

static bool watch(void *context, const search *search) {
    fuzz_run *self = context;
    const fuzzing *fuzzing = &self->fuzzing;
    keep_counterexample(self, search);
    double now = monitor_seconds();
    if (now - self->saved > SECONDS_BETWEEN_SAVES)
        save_corpus(self, search);
    const grade *flow = archive_worst_flow(search->archive);
    if (flow) {
        progress progress = {.done = (double)(fuzzing->tally.instances + search->tally.instances),
                             .total = (double)search->plan.runs * (double)fuzzing->request->claim_count,
                             .unit = "instances",
                             .seconds_left = search->plan.runs ? 0 : self->deadline - now};
        gmp_snprintf(progress.detail, sizeof progress.detail, "eps %Qd: worst local %.4g, flow %.5g",
                     search->judge.claim->policy.eps, search->archive->grades[NICHE_PEAK].score, flow->score);
        monitor_tell(fuzzing->request->monitor, &progress);
    }
    return !fuzzing->request->unsaved;
}

/* A stored entry that is not read shows as a difference in the rerun's `config`. */
static void offer_starting_corpus(fuzz_run *self, search *search, size_t cell) {
    const request *request = self->fuzzing.request;
    const json_t *stored =
        json_array_get(json_object_get(json_object_get(request->stored, "config"), "starting_corpus"), cell);
    candidate candidate;
    for (size_t i = 0; i < json_array_size(stored); i++)
        if (candidate_from_json(&candidate, json_array_get(stored, i), search->judge.claim, &(failure){0}))
            search_offer(search, &candidate);
    for (size_t i = 0; i < self->corpus.count && !monitor_stopped(request->monitor); i++)
        if (candidate_decode(&candidate, self->corpus.entries[i], strlen(self->corpus.entries[i])))
            search_offer(search, &candidate);
    if (!request_flag(request, "no-seeds") && !request->stored)
        search_offer_seeds(search);
    const struct candidate *entries[NICHES_KEPT];
    json_t *list = json_array();
    for (size_t i = 0, count = archive_corpus(search->archive, entries); i < count; i++)
        list_add(list, candidate_to_json(entries[i]));
    list_add(self->fuzzing.starting, list);
}

/* In the report, and in a file: under the corpus folder, or else here, as libFuzzer would. */
static void keep_fault(fuzz_run *self, const search *search) {
    const candidate *input = &search->faulty;
    json_t *crash =
        json_pack("{so ss so}", "eps", exact_to_json(search->judge.claim->policy.eps), "cause",
                  search->cause.message, "instance", input->jobs ? candidate_to_json(input) : json_null());
    list_add(self->fuzzing.crashes, crash);
    owned char *path = input->jobs ? corpus_save(self->folder ? self->folder : ".", CORPUS_CRASH_PREFIX,
                                                 input, &(failure){0})
                                   : NULL;
    list_add(self->kept_inputs, text_to_json(path));
    request_note(self->fuzzing.request, "at eps = %s, %s%s%s", object_text(crash, "eps"),
                 search->cause.message, input->jobs ? "; its input is kept in " : "",
                 path          ? path
                 : input->jobs ? "the JSON report"
                               : "");
}

static json_t *entry_to_json(judge *judge, const candidate *entry, record_kind kind, bool *agreed) {
    candidate_to_instance(&judge->instance, entry);
    return record_to_json(judge, &judge->instance, kind, agreed);
}

/* Returns whether the slow engines agreed on all of them. The minimised corpus joins `entries`. */
static bool put_records(json_t *cell, json_t *entries, search *search) {
    judge *judge = &search->judge;
    const archive *archive = search->archive;
    bool agreed = true;
    json_t *by_jobs = json_array();
    SCOPED(worst_case, local, flow);
    search_worst(&local, search, LOCAL), search_worst(&flow, search, FLOW);
    object_put(cell, "worst_local", record_to_json(judge, &local.instance, RECORD_LOCAL, &agreed));
    object_put(cell, "worst_flow", record_to_json(judge, &flow.instance, RECORD_FLOW, &agreed));
    for (niche niche = NICHE_FLOW; niche < NICHE_FLOW + NICHE_CLASSES; niche++)
        if (archive->best[niche])
            list_add(by_jobs, entry_to_json(judge, archive->best[niche], RECORD_BY_JOBS, &agreed));
    object_put(cell, "flow_by_jobs", by_jobs);
    const candidate *corpus[NICHES_KEPT];
    for (size_t i = 0, count = archive_corpus(archive, corpus); i < count; i++)
        list_add(entries, entry_to_json(judge, corpus[i], RECORD_CORPUS, &agreed));
    return agreed;
}

static void record_cell(fuzz_run *run, search *search) {
    fuzzing *self = &run->fuzzing;
    SCOPED(counterexample, found);
    SCOPED(failed_lemma, failed);
    counterexample *own = self->broken ? &found : &self->found;
    verdict verdict = search_confirm(search, own, &failed);
    if (!json_is_object(self->failed_lemma))
        self->failed_lemma = failed_lemma_to_json(&failed, search->judge.claim);
    if (!self->broken && self->found.violated != NEITHER)
        self->broken = search->judge.claim;
    fuzzing_conclude(self, verdict, search->cause.message);
    self->complete &= !search->fault && !search->interrupted && !search->starved && search->tally.instances;
    search_tally_add(&self->tally, &search->tally);
    if (search->fault)
        keep_fault(run, search);
    if (!search->archive->filled_count)
        return;
    json_t *cell = fuzzing_add_cell(self, search->judge.claim, &search->tally);
    if (search->starved) {
        object_put(cell, "starved", json_true());
        request_note(self->request,
                     "at eps = %s, the workers got too little of the processor; search again on "
                     "a quieter machine",
                     object_text(cell, "eps"));
    }
    if (!put_records(cell, self->entries, search))
        fuzzing_conclude(self, verdict = VERDICT_MISMATCH,
                         "the reference engine or GLPK disagrees on a corpus entry");
    if (own->violated && !search->archive->best[NICHE_BREACH]) /* no entry of the corpus shows it */
        object_put(cell, "counterexample", counterexample_to_json(own, search->judge.claim));
    fuzzing_end_cell(cell, search->judge.claim, verdict);
}

static void run_cells(fuzz_run *self) {
    fuzzing *fuzzing = &self->fuzzing;
    const request *request = fuzzing->request;
    self->saved = request->started, self->deadline = request->started + fuzzing->plan.seconds;
    fuzzing->plan.watch = watch, fuzzing->plan.context = self;
    size_t cell = 0, cells = fuzzing->request->claim_count;
    for (; cell < cells && !monitor_stopped(request->monitor) && !request->unsaved; cell++) {
        search *search = search_new(&fuzzing->request->claims[cell], &fuzzing->plan);
        offer_starting_corpus(self, search, cell);
        /* What the earlier cells overran comes off the later ones, but only up to half of their time. */
        search->plan.seconds = fmax((self->deadline - monitor_seconds()) / (double)(cells - cell),
                                    fuzzing->plan.seconds / (double)cells / 2);
        self->announced = false;
        search_run(search);
        keep_counterexample(self, search);
        search_shrink_worst(search);
        save_corpus(self, search);
        record_cell(self, search);
        search_free(search);
    }
    if (cell < cells || request->unsaved) {
        fuzzing->complete = false;
        fuzzing_conclude(fuzzing, request->unsaved ? VERDICT_INCOMPLETE : VERDICT_INTERRUPTED, NULL);
    }
}

static json_t *run(request *request) {
    failure *failure = &request->failure;
    fuzz_run self = {.folder = request_text(request, "corpus"), .kept_inputs = json_array()};
    owned char *program = NULL;
    json_t *report = NULL;
    if (fuzzing_init(&self.fuzzing, request))
        self.fuzzing.plan.program = program = worker_find_program(failure);
    if (program && (!self.folder || corpus_load(&self.corpus, self.folder, request->monitor, failure))) {
        if (self.corpus.ignored)
            request_note(request, "%s: left out %zu files that are not corpus entries", self.folder,
                         self.corpus.ignored);
        run_cells(&self);
        report = fuzzing_report(&self.fuzzing);
    }
    object_put(request->run, "corpus_read", count_to_json(self.corpus.count));
    object_put(request->run, "corpus_ignored", count_to_json(self.corpus.ignored));
    object_put(request->run, "unsaved", text_to_json(request->unsaved ? failure->message : NULL));
    object_put(request->run, "kept_inputs", self.kept_inputs);
    corpus_clear(&self.corpus);
    fuzzing_clear(&self.fuzzing);
    return report;
}

static json_t *search_again(request *request) {
    failure *failure = &request->failure;
    if (!request_count(request, "runs") || !object_flag(request->stored, "complete"))
        return report_if(
            failure_set(failure, "only a complete campaign bounded by --runs repeats; drop --rerun"), NULL);
    recheck_announce(request, 1);
    recheck_trust(request, "config.seeds");
    recheck_scope(request, "the whole search, of %lld instances", object_count(request->stored, "instances"));
    json_t *fresh = run(request);
    if (fresh && !object_flag(fresh, "complete") && report_verdict(fresh) != VERDICT_MISMATCH) {
        failure_format_as(failure, VERDICT_INCOMPLETE, "the search did not run to its end");
        return report_if(false, fresh);
    }
    return report_if(
        fresh &&
            (recheck_same("", request->stored, fresh, failure) ||
             failure_prefix(failure, "the search, which repeats only on the build that ran it, differs at ")),
        fresh);
}

static json_t *run_again(request *request) {
    json_auto_t *fresh = fuzz_restate(request);
    if (!request->replay->rerun || !fresh || !recheck_same("", request->stored, fresh, &request->failure))
        return json_incref(fresh);
    return search_again(request);
}

static void say_cell(FILE *stream, const json_t *cell) {
    const json_t *flow = json_object_get(cell, "worst_flow");
    owned char *local_ratio = text_of_exact(object_text(json_object_get(cell, "worst_local"), "ratio"));
    owned char *flow_ratio = text_of_exact(object_text(flow, "ratio"));
    say(stream, "  %-8s %-6s %5lld %10s  %-18s %-24s %s\n", object_text(cell, "eps"),
        object_text(cell, "bound") ?: "none", object_count(cell, "jobs"),
        figure_amount((double)object_count(cell, "instances")).text, local_ratio, flow_ratio,
        object_text(cell, "verdict"));
}

/* Shrinking hides how bad a fault is. */
static void say_worst(FILE *stream, const json_t *cell, bool flow, const json_t *found) {
    const json_t *witness = json_object_get(cell, flow ? "worst_flow" : "worst_local");
    const json_t *instance = json_object_get(witness, "instance");
    owned char *ratio = text_of_exact(object_text(witness, "ratio")),
               *command = text_check_command(cell, instance);
    say(stream, "Worst %s ratio at eps = %s: %s%s", flow ? "flow" : "local", object_text(cell, "eps"), ratio,
        flow && object_flag(found, "at_least") ? " without a tail" : "");
    if (json_equal(instance, json_object_get(found, "instance")) &&
        json_equal(json_object_get(cell, "eps"), json_object_get(found, "eps")))
        say(stream, ", on the instance as first found\n");
    else if (json_array_size(instance) > MOST_JOBS_SAID)
        say(stream, ", on jobs that the JSON report lists\n");
    else
        say(stream, "\n  %s\n", command);
}

static void summarise(FILE *stream, const json_t *report) {
    const json_t *config = json_object_get(report, "config"), *cells = json_object_get(report, "cells");
    say(stream, "%s: %s, %s instances checked exactly, %s more estimated, in %s (seed %" PRIu64 ")\n",
        object_text(report, "verdict"), object_text(config, "policy"),
        figure_amount((double)object_count(report, "instances")).text,
        figure_amount((double)object_count(report, "estimates")).text,
        figure_duration(json_number_value(json_object_get(json_object_get(report, "run"), "seconds"))).text,
        option_count(json_object_get(config, "seed")));
    say(stream, "  %-8s %-6s %5s %10s  %-18s %-24s %s\n", "eps", "bound", "jobs", "instances", "worst local",
        "worst flow", "verdict");
    for (size_t i = 0; i < json_array_size(cells); i++)
        say_cell(stream, json_array_get(cells, i));
    for (size_t i = 0; i < json_array_size(cells); i++)
        if (object_text(json_array_get(cells, i), "bound") &&
            json_is_false(json_object_get(json_array_get(cells, i), "local_breakable")))
            say(stream, "  At eps = %s, so few jobs cannot break the local claim; raise --jobs to test it.\n",
                object_text(json_array_get(cells, i), "eps"));
    say_vacuous(stream, report);
    if (json_object_get(report, "lemmas"))
        say(stream, "  Audited the proof at %s targets.\n",
            figure_amount((double)object_count(report, "targets")).text);
    say_findings(stream, report);
    say_failed_lemma(stream, report);
    const json_t *found = json_object_get(report, "counterexample_found");
    bool climbing = !strcmp(object_text(config, "goal"), "flow");
    bool flow = climbing || json_is_null(json_object_get(found, "time"));
    for (size_t i = 0; i < json_array_size(cells); i++) {
        const json_t *cell = json_array_get(cells, i);
        bool measured = !strcmp(object_text(cell, "verdict"), MEASURED);
        if (measured && !climbing)
            say_worst(stream, cell, false, found);
        if (measured || climbing || object_count(cell, "violations") || object_has(cell, "counterexample"))
            say_worst(stream, cell, measured || flow, found);
    }
}

const command command_fuzz = {
    "fuzz",
    "",
    "Search for a counterexample with libFuzzer",
    "--eps 1/2,2/5 --seconds 20 --corpus corpus",
    {eps_list_options, fuzz_options, search_options, CLAIM_OPTIONS, workers_options, figure_options,
     output_options},
    .settings = "config",
    .stops = STOPS_AFTER_SAVING,
    .run = run,
    .summarise = summarise,
    .replay = run_again,
    .replay_option = "rerun",
};
