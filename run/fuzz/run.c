/* Runs the searches of `fuzz` one after another, and keeps the corpus folder up to date meanwhile. */
#include "fuzz/search/corpus.h"
#include "run/deliver.h"
#include "run/fuzz/fuzz.h"
#include "run/fuzz/record.h"

#include <math.h>
#include <string.h>

#define SECONDS_BETWEEN_SAVES 60.0

typedef struct {
    request *request;
    fuzz_draft draft;
    const char *folder; /* of the corpus; may be NULL */
    corpus corpus;      /* as it was at the start */
    double deadline, last_save;
    bool counterexample_saved; /* that of the search at hand */
} fuzz_work;

const char *fuzz_goal_name(size_t index) {
    return LOCAL + index < MEASURES ? measure_key(LOCAL + index) : NULL;
}

/* A corpus that cannot be written ends the search as incomplete. */
static void save_corpus(fuzz_work *self, const search *search) {
    if (!self->folder)
        return;
    request *request = self->request;
    const candidate *entries[NICHES_KEPT];
    size_t count = archive_corpus(search->archive, entries);
    for (size_t i = 0; i < count && !request->unsaved; i++) {
        owned char *path = corpus_save(self->folder, "", entries[i], &request->failure);
        request->unsaved = path == NULL;
    }
    self->last_save = monitor_seconds();
}

static void save_counterexample(fuzz_work *self, const search *search) {
    if (self->counterexample_saved || !search_has_violation(search))
        return;
    self->counterexample_saved = true;
    SCOPED(counterexample, found);
    if (search_confirm_violation(search, &found, &(failure){0}) == VERDICT_VIOLATED)
        deliver_counterexample(self->request, &found, search->judge.claim, self->folder);
}

static void tell_progress(const fuzz_work *self, const search *search) {
    const grade *worst_flow = archive_worst_flow(search->archive);
    if (!worst_flow)
        return;
    const grade *worst_local = &search->archive->grades[NICHE_PEAK];
    progress progress = {
        .done = (double)(self->draft.tally.instances + search->tally.instances),
        .total = (double)search->plan.runs * (double)self->request->claim_count,
        .unit = "instances",
    };
    if (search->plan.runs == 0)
        progress.seconds_left = self->deadline - monitor_seconds();
    gmp_snprintf(progress.detail, sizeof progress.detail, "eps %Qd: worst local %.4g, flow %.5g",
                 search->judge.claim->policy.eps, worst_local->score, worst_flow->score);
    monitor_tell(self->request->monitor, &progress);
}

static bool watch(void *work, const search *search) {
    fuzz_work *self = work;
    save_counterexample(self, search);
    if (monitor_seconds() - self->last_save > SECONDS_BETWEEN_SAVES)
        save_corpus(self, search);
    tell_progress(self, search);
    return !self->request->unsaved;
}

/* A stored entry that is passed over here shows as a difference in the rerun's `config`. */
static void offer_stored_corpus(search *search, const fuzz_result *stored, size_t cell) {
    const instances_by_cell *starting_corpus = stored->config.starting_corpus;
    if (!starting_corpus || cell >= starting_corpus->count)
        return;
    candidate candidate;
    EACH (jobs, &starting_corpus->items[cell]) {
        if (!claim_admits(search->judge.claim, *jobs, &(failure){0}))
            continue;
        if (candidate_from_instance(&candidate, *jobs))
            search_offer(search, &candidate);
    }
}

static void offer_corpus_folder(const fuzz_work *self, search *search) {
    candidate candidate;
    for (size_t i = 0; i < self->corpus.count && !monitor_stopped(self->request->monitor); i++) {
        const char *encoded = self->corpus.entries[i];
        if (candidate_decode(&candidate, encoded, strlen(encoded)))
            search_offer(search, &candidate);
    }
}

static void offer_starting_corpus(const fuzz_work *self, search *search, size_t cell) {
    const request *request = self->request;
    if (request->stored) {
        offer_stored_corpus(search, &request->stored->fuzz, cell);
        return;
    }
    offer_corpus_folder(self, search);
    if (!request_flag(request, "no-seeds"))
        search_offer_seeds(search);
}

/* What the earlier cells overran comes off the later ones, but only up to half of their time. */
static double seconds_for_cell(const fuzz_work *self, size_t cell) {
    size_t cells = self->request->claim_count;
    double planned = self->draft.plan.seconds / (double)cells;
    double available = (self->deadline - monitor_seconds()) / (double)(cells - cell);
    return fmax(available, planned / 2);
}

static void search_cell(fuzz_work *self, size_t cell) {
    search *search = search_new(&self->request->claims[cell], &self->draft.plan);
    offer_starting_corpus(self, search, cell);
    fuzz_record_start(&self->draft, search);
    search->plan.seconds = seconds_for_cell(self, cell);
    self->counterexample_saved = false;
    search_run(search);
    save_counterexample(self, search);
    search_shrink_worst(search);
    save_corpus(self, search);
    /* Without a corpus folder, a crash's input goes where libFuzzer would put it. */
    fuzz_record_end(&self->draft, search, text_or(self->folder, "."));
    search_free(search);
}

static void search_cells(fuzz_work *self) {
    const request *request = self->request;
    fuzz_draft *draft = &self->draft;
    self->last_save = request->started;
    self->deadline = request->started + draft->plan.seconds;
    draft->plan.watch = watch;
    draft->plan.context = self;

    size_t done = 0;
    while (done < request->claim_count && !monitor_stopped(request->monitor) && !request->unsaved) {
        search_cell(self, done);
        done++;
    }
    if (done == request->claim_count && !request->unsaved)
        return;
    draft->result.complete = false;
    fuzz_draft_add_verdict(draft, request->unsaved ? VERDICT_INCOMPLETE : VERDICT_INTERRUPTED, NULL);
}

static bool load_corpus(fuzz_work *self) {
    request *request = self->request;
    if (!self->folder)
        return true;
    if (!corpus_load(&self->corpus, self->folder, request->monitor, &request->failure))
        return false;
    if (self->corpus.ignored > 0)
        request_note(request, "%s: left out %zu files that are not corpus entries", self->folder,
                     self->corpus.ignored);
    return true;
}

static void record_files(const fuzz_work *self) {
    request *request = self->request;
    request->run.has_files = true;
    request->run.files.corpus_read = self->corpus.count;
    request->run.files.corpus_ignored = self->corpus.ignored;
    if (request->unsaved)
        request->run.files.unsaved = text_copy(request->failure.message);
}

static report *run_searches(fuzz_work *self) {
    if (!fuzz_draft_init(&self->draft, self->request))
        return NULL;
    owned char *program = worker_find_program(&self->request->failure);
    if (!program)
        return NULL;
    self->draft.plan.program = program;
    if (!load_corpus(self))
        return NULL;
    search_cells(self);
    record_files(self);
    return fuzz_draft_finish(&self->draft);
}

report *run_fuzz(request *request) {
    fuzz_work self = {.request = request, .folder = request_text(request, "corpus")};
    report *made = run_searches(&self);
    corpus_clear(&self.corpus);
    fuzz_draft_clear(&self.draft);
    return made;
}
