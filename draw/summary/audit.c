/* The summary of `audit`: the counts for each lemma, or a table of the steps to one target. */
#include "draw/say.h"
#include "draw/summary/source.h"
#include "draw/summary/summary.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_JOBS_LISTED = 6, LONGEST_FRACTION = 15 };

static const char *const heads[] = {"case",   "from",   "to",    "delta", "vol(B)", "vol*(OPT)", "B",
                                    "frozen", "leader", "gamma", "S1",    "S2",     "failed"};

enum { COLUMNS = COUNT(heads) };

/* Each `add_` appends to the cells of the table, which run row by row. */
static void add_joined(text_list *cells, const text_list *items) {
    *list_push(cells) = items->count > 0 ? text_list_join(items, ",") : text_copy("-");
}

static void add_value(text_list *cells, const rational *value) {
    if (value && strlen(value->text) > LONGEST_FRACTION)
        *list_push(cells) = memory_format("~%.10g", rational_double(value));
    else
        text_list_add(cells, text_or(rational_text(value), "-"));
}

/* Rows from 1, or how many there are. */
static void add_jobs(text_list *cells, const count_list *rows) {
    if (rows->count > MOST_JOBS_LISTED) {
        *list_push(cells) = memory_format("(%zu jobs)", rows->count);
        return;
    }
    SCOPED(text_list, numbers);
    EACH (row, rows)
        *list_push(&numbers) = memory_format("%" PRIu64, *row + 1);
    add_joined(cells, &numbers);
}

static void add_failures(text_list *cells, const lemma_result *results) {
    SCOPED(text_list, names);
    for (lemma lemma = 0; lemma < LEMMA_COUNT; lemma++)
        if (results[lemma] == LEMMA_FAILED)
            text_list_add(&names, lemma_name(lemma));
    add_joined(cells, &names);
}

static void add_row(text_list *cells, const char *name, const reported_step *step) {
    uint64_t leader = step->leader;
    text_list_add(cells, name);
    add_value(cells, step->span.from);
    add_value(cells, step->span.to);
    *list_push(cells) = memory_format("%" PRIu64, step->at_to.delta);
    add_value(cells, step->at_to.vol_b);
    add_value(cells, step->at_to.vol_opt);
    add_jobs(cells, &step->at_to.b);
    add_jobs(cells, &step->frozen);
    add_jobs(cells, &(count_list){.items = &leader, .count = step->fast_forwards ? 1 : 0});
    add_value(cells, step->gamma);
    add_jobs(cells, &step->s1);
    add_jobs(cells, &step->s2);
    add_failures(cells, step->lemmas);
}

/* It is shown as one more step, which ends there. */
static void add_target(text_list *cells, const audit_result *result) {
    const reported_target *target = result->induction.at_target;
    reported_step step = {.span.to = result->at, .at_to = target->queue};
    memcpy(step.lemmas, target->lemmas, sizeof step.lemmas);
    add_row(cells, "at t", &step);
}

/* The last column is not padded. */
static void say_table(FILE *stream, const text_list *cells) {
    size_t widths[COLUMNS] = {0};
    for (size_t i = 0; i < cells->count; i++) {
        size_t column = i % COLUMNS;
        if (column + 1 < COLUMNS && strlen(cells->items[i]) > widths[column])
            widths[column] = strlen(cells->items[i]);
    }
    for (size_t i = 0; i < cells->count; i++) {
        size_t column = i % COLUMNS;
        say(stream, "  %-*s%s", (int)widths[column], cells->items[i], column + 1 == COLUMNS ? "\n" : "");
    }
}

static void say_steps(FILE *stream, const audit_result *result) {
    if (!result->induction.at_target) {
        say(stream, "  The machine is idle then, so there are no steps.\n");
        return;
    }
    SCOPED(text_list, cells);
    for (size_t column = 0; column < COLUMNS; column++)
        text_list_add(&cells, heads[column]);
    EACH (step, &result->induction.steps)
        add_row(&cells, step_case_name(step->span.kind), step);
    add_target(&cells, result);
    say_table(stream, &cells);
    say(stream, "  Lemma 3.2 is vol(B) >= vol*(OPT), here at the end of each step. Jobs count from 1.\n");
}

static void say_lemmas(FILE *stream, const audit_tally *tally) {
    say(stream, "  %-8s %10s %10s %8s\n", "lemma", "checked", "tight", "failed");
    for (lemma lemma = 0; lemma < LEMMA_COUNT; lemma++)
        say(stream, "  %-8s %10" PRIu64 " %10" PRIu64 " %8" PRIu64 "  %s\n", lemma_name(lemma),
            tally->lemmas[lemma].checked, tally->lemmas[lemma].tight, tally->lemmas[lemma].failed,
            lemma_statement(lemma));
}

void summarise_audit(FILE *stream, const report *report) {
    const audit_result *result = &report->audit;
    owned char *eps = exact_text(result->claim->policy.eps);
    say(stream, "%s: the proof for %s at eps = %s, on ", report_verdict_name(report),
        result->claim->policy.text, eps);
    say_source(stream, &result->given, false);
    if (result->at) {
        say(stream, ", for the target t = %s\n", result->at->text);
        say_steps(stream, result);
    } else {
        say(stream, ", for %" PRIu64 " targets\n", result->tally.targets);
        say_lemmas(stream, &result->tally);
        say_load(stream, &result->given);
    }
    say_failed_lemma(stream, result->failed_lemma);
}
