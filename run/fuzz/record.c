/* Turns one search into one cell of the report, with its witnesses, its corpus and any crash. */
#include "run/fuzz/record.h"
#include "fuzz/search/corpus.h"

void fuzz_record_start(fuzz_draft *draft, const search *search) {
    instances_by_cell *starting_corpus = draft->result.config.starting_corpus;
    if (!starting_corpus)
        return;
    instance_list *instances = list_push(starting_corpus);
    const candidate *entries[NICHES_KEPT];
    size_t count = archive_corpus(search->archive, entries);
    for (size_t i = 0; i < count; i++)
        *list_push(instances) = instance_new_of_candidate(entries[i]);
}

static void record_crash(fuzz_draft *draft, const search *search, const char *folder) {
    request *request = draft->request;
    worker_crash *crash = list_push(&draft->result.crashes);
    crash->eps = rational_new(search->judge.claim->policy.eps);
    crash->cause = text_copy(search->cause.message);
    crash->instance = instance_new_of_candidate(&search->faulty);

    owned char *path = NULL;
    if (crash->instance) {
        path = corpus_save(folder, CORPUS_CRASH_PREFIX, &search->faulty, &(failure){0});
        request_note(request, "at eps = %s, %s; its input is kept in %s", crash->eps->text, crash->cause,
                     text_or(path, "the JSON report"));
    } else {
        request_note(request, "at eps = %s, %s", crash->eps->text, crash->cause);
    }
    text_list_add(&request->run.files.kept_inputs, path);
}

/* Checks the instances that go into a report. */
typedef struct {
    const claim *claim;
    checker *checker;
    instance jobs;   /* the latest */
    outcome outcome; /* of those jobs */
    bool agreed;     /* the slow engines confirmed each outcome so far */
} final_check;

static void final_check_init(final_check *self) {
    *self = (final_check){.agreed = true};
    instance_init(&self->jobs);
    outcome_init(&self->outcome);
}

static void final_check_clear(final_check *self) {
    instance_clear(&self->jobs);
    outcome_clear(&self->outcome);
}

static void check_jobs(final_check *self) {
    checker_run(self->checker, &self->outcome, &self->jobs);
    if (!slow_engines_agree(&self->outcome, self->claim, &self->jobs))
        self->agreed = false;
}

static void check_candidate(final_check *self, const candidate *candidate) {
    candidate_to_instance(&self->jobs, candidate);
    check_jobs(self);
}

static void check_worst(final_check *self, const search *search, measure measure) {
    SCOPED(worst_case, worst);
    search_worst(&worst, search, measure);
    instance_copy(&self->jobs, &worst.instance);
    check_jobs(self);
}

static void record_witnesses(fuzz_cell *cell, const search *search, final_check *check) {
    check_worst(check, search, LOCAL);
    cell->worst_local = local_witness_of(&check->jobs, &check->outcome);
    check_worst(check, search, FLOW);
    cell->worst_flow = flow_witness_of(&check->jobs, &check->outcome);
    for (niche niche = NICHE_FLOW; niche < NICHE_FLOW + NICHE_CLASSES; niche++) {
        const candidate *best = search->archive->best[niche];
        if (!best)
            continue;
        check_candidate(check, best);
        *list_push(&cell->flow_by_jobs) = witness_by_jobs_of(&check->jobs, &check->outcome);
    }
}

static void record_corpus(fuzz_result *result, const search *search, final_check *check) {
    const candidate *entries[NICHES_KEPT];
    size_t count = archive_corpus(search->archive, entries);
    for (size_t i = 0; i < count; i++) {
        check_candidate(check, entries[i]);
        *list_push(&result->corpus) = corpus_entry_of(&check->jobs, &check->outcome, check->claim);
    }
}

static void note_starvation(const request *request, const claim *claim) {
    owned char *eps = exact_text(claim->policy.eps);
    request_note(
        request,
        "at eps = %s, the workers got too little of the processor; search again on a quieter machine", eps);
}

static void record_cell(fuzz_draft *draft, const search *search, verdict verdict,
                        const counterexample *found) {
    const claim *claim = search->judge.claim;
    fuzz_cell *cell = fuzz_draft_add_cell(draft, claim, &search->tally);
    cell->starved = search->starved;
    if (cell->starved)
        note_starvation(draft->request, claim);

    SCOPED(final_check, check);
    check.claim = claim;
    check.checker = search->judge.checker;
    record_witnesses(cell, search, &check);
    record_corpus(&draft->result, search, &check);
    if (!check.agreed) {
        verdict = VERDICT_MISMATCH;
        fuzz_draft_add_verdict(draft, verdict, "the reference engine or GLPK disagrees on a corpus entry");
    }

    bool corpus_shows_violation = search->archive->best[NICHE_VIOLATION] != NULL;
    if (!corpus_shows_violation)
        cell->counterexample = reported_counterexample_new(found, claim);
    fuzz_cell_set_verdict(cell, verdict);
}

static bool ran_to_its_end(const search *search) {
    return search->fault == VERDICT_HOLDS && !search->interrupted && !search->starved &&
           search->tally.instances > 0;
}

void fuzz_record_end(fuzz_draft *draft, search *search, const char *crash_folder) {
    const claim *claim = search->judge.claim;
    SCOPED(counterexample, found);
    SCOPED(failed_lemma, failed);
    verdict verdict = search_confirm(search, &found, &failed);
    if (!draft->result.failed_lemma)
        draft->result.failed_lemma = reported_lemma_new(&failed, claim);
    if (!draft->broken && found.violated != NEITHER) {
        counterexample_copy(&draft->found, &found);
        draft->broken = claim;
    }

    fuzz_draft_add_verdict(draft, verdict, search->cause.message);
    if (!ran_to_its_end(search))
        draft->result.complete = false;
    search_tally_add(&draft->tally, &search->tally);
    if (search->fault != VERDICT_HOLDS)
        record_crash(draft, search, crash_folder);
    if (search->archive->filled_count > 0)
        record_cell(draft, search, verdict, &found);
}
