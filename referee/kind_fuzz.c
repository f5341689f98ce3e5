/* The report of `fuzz`, which searches for an instance that breaks a claim.
 *
 * The claim is in "config". The evidence is a pair of counterexamples, if the search found one. "cells" has
 * an entry for each eps, with its claim, its own verdict, the most "jobs" that it tried at once, and perhaps
 * a "counterexample" of its own. The search also keeps its worst instances, each with its figures: in a cell
 * as "worst_local", "worst_flow" and "flow_by_jobs", and in the report's "corpus" under the eps of their
 * cell.
 *
 * A cell that "holds" speaks of all instances, however long. So it is also false if one of its instances
 * would break the claim with a tail. */
#include "referee/claim_keys.h"
#include "referee/counterexample.h"
#include "referee/kinds.h"
#include "referee/tail.h"
#include "referee/verdict.h"
#include "referee/witness.h"
#include "referee/wording.h"

/* What has been learned about one cell. */
typedef struct {
    json_place keys;
    const claim *claim;
    bool is_refuted;         /* One of its instances breaks the claim. */
    bool is_refuted_by_tail; /* One of them would, with a tail. */
    bool has_long_instance;  /* One of them was too long to run. */
} fuzz_cell_check;

/* Measures the instance of `keys`. Returns false after an objection, and also if it is too long to run. */
static bool measure_in_cell(measured_witness *witness, fuzz_cell_check *cell, json_place keys) {
    if (!witness_is_quick_to_run(cell->claim, keys)) {
        cell->has_long_instance = true;
        return false;
    }
    if (!witness_measure(witness, cell->claim, place_member(keys, "instance")))
        return false;
    if (witness->jobs.count > place_count(place_member(cell->keys, "jobs")))
        place_refuse(keys, "it has more jobs than its cell allows");
    if (witness_breaks(witness, cell->claim))
        cell->is_refuted = true;
    if (tail_could_break_claim(cell->claim, &witness->jobs, &witness->schedules))
        cell->is_refuted_by_tail = true;
    return true;
}

static void check_worst_instances(fuzz_cell_check *cell) {
    json_place worst_local = place_member(cell->keys, "worst_local");
    SCOPED(measured_witness, local);
    if (measure_in_cell(&local, cell, worst_local))
        witness_expect_peak(&local, worst_local);

    json_place worst_flow = place_member(cell->keys, "worst_flow");
    SCOPED(measured_witness, flow);
    if (measure_in_cell(&flow, cell, worst_flow))
        witness_expect_flow(&flow, worst_flow);
}

static void check_flow_by_jobs(fuzz_cell_check *cell) {
    json_place rows = place_member(cell->keys, "flow_by_jobs");
    for (size_t i = 0; i < place_length(rows); i++) {
        json_place row = place_item(rows, i);
        SCOPED(measured_witness, witness);
        if (!measure_in_cell(&witness, cell, row))
            continue;
        witness_expect_job_count(&witness, place_member(row, "jobs"));
        witness_expect_flow(&witness, row);
    }
}

static bool have_same_eps(json_place a, json_place b) {
    return places_have_same_number(place_member(a, "eps"), place_member(b, "eps"));
}

static void check_corpus_of_cell(fuzz_cell_check *cell, json_place corpus) {
    for (size_t i = 0; i < place_length(corpus); i++) {
        json_place entry = place_item(corpus, i);
        if (!have_same_eps(entry, cell->keys))
            continue;
        SCOPED(measured_witness, witness);
        if (!measure_in_cell(&witness, cell, entry))
            continue;
        witness_expect_peak(&witness, place_member(entry, "local"));
        witness_expect_flow(&witness, place_member(entry, "flow"));
    }
}

/* The first version of slfcheck tried no tails, so its cells can say "holds" in good faith. Its reports are
 * known by their lack of the key "vacuous". If such a report has a counterexample at another eps, that is
 * still good, so the false cell is printed as refuted. In any other report, such a cell is an objection. */
static void reject_holds_by_tail(const fuzz_cell_check *cell, json_place report) {
    bool is_of_first_version = place_peek(report, "vacuous") == NULL;
    if (verdict_says_unbroken(report) || !is_of_first_version)
        place_refuse(cell->keys, "it says \"holds\", but with a tail one of its instances breaks the claim");
    if (place_has_failed(report))
        return;
    FILE *stream = report.inspection->stream;
    fprintf(stream,
            "Refuted: %s says \"holds\", but one of its instances breaks the claim with a tail. So for ",
            cell->keys.path);
    wording_print_model_briefly(stream, cell->claim);
    fputs(", it is false that ", stream);
    wording_print_flow_claim(stream, cell->claim);
    fputs(".\n", stream);
}

/* A search that also tests the paper's lemmas is "violated" if one fails. The referee cannot confirm that. */
static bool has_failed_lemma(json_place report) { return json_is_object(place_peek(report, "failed_lemma")); }

static void check_verdict_of_cell(const fuzz_cell_check *cell, json_place report) {
    verdict_expect_claim(cell->keys, cell->claim->has_bound || cell->claim->has_flow_bound);
    bool may_have_other_cause = cell->has_long_instance || has_failed_lemma(report);
    if (cell->is_refuted || !may_have_other_cause)
        verdict_expect_fit(cell->keys, cell->is_refuted);
    if (cell->is_refuted || verdict_is(cell->keys, "violated"))
        verdict_expect_fit(report, true);
    if (cell->is_refuted_by_tail && verdict_says_unbroken(cell->keys))
        reject_holds_by_tail(cell, report);
}

static void check_cell(json_place keys, json_place report) {
    SCOPED(claim, stated, configured);
    claim_read_keys(&stated, keys);
    claim_read_config(&configured, place_member(report, "config"), place_member(keys, "eps"));
    claim_expect_same(&stated, &configured, keys);
    if (place_has_failed(keys))
        return;

    fuzz_cell_check cell = {.keys = keys, .claim = &stated};
    json_place counterexample = place_member(keys, "counterexample");
    if (place_is_present(counterexample))
        cell.is_refuted = counterexample_check_for_claim(counterexample, &stated);
    check_worst_instances(&cell);
    check_flow_by_jobs(&cell);
    check_corpus_of_cell(&cell, place_member(report, "corpus"));
    check_verdict_of_cell(&cell, report);
}

/* Returns the first cell with the eps of `keys`, and objects if there is none. */
static json_place find_cell(json_place cells, json_place keys) {
    for (size_t i = 0; i < place_length(cells); i++)
        if (have_same_eps(place_item(cells, i), keys))
            return place_item(cells, i);
    place_refuse(keys, "no cell has its eps");
    return keys;
}

void referee_check_fuzz(json_place report) {
    bool is_refuted = counterexample_pair_check_for_config(report, place_member(report, "config"));
    verdict_expect_fit(report, is_refuted || has_failed_lemma(report));
    verdict_expect_mismatch_key(report);

    json_place cells = place_member(report, "cells");
    for (size_t i = 0; i < place_length(cells); i++) {
        json_place cell = place_item(cells, i);
        if (find_cell(cells, cell).value != cell.value)
            place_refuse(cell, "an earlier cell has its eps");
        check_cell(cell, report);
    }
    if (is_refuted)
        verdict_expect_fit(find_cell(cells, place_member(report, "counterexample")), true);

    /* An entry with no cell would not have been checked above. */
    json_place corpus = place_member(report, "corpus");
    for (size_t i = 0; i < place_length(corpus); i++)
        find_cell(cells, place_item(corpus, i));
}
