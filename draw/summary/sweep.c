/* A sweep in plain words. */
#include "base/monitor.h"
#include "draw/say.h"
#include "draw/summary/summary.h"
#include "draw/text.h"

#include <inttypes.h>

enum { MOST_ROWS = 24, MOST_RANGES_SHOWN = 24 };

static const sweep_witness *witness_of(const sweep_cell *cell, measure measure) {
    return measure == LOCAL ? cell->worst_local : cell->worst_flow;
}

static const rational *worst_ratio(const sweep_cell *cell, measure measure) {
    const sweep_witness *witness = witness_of(cell, measure);
    return witness ? witness->ratio : NULL;
}

/* The first of `count` cells that has their greatest ratio. */
static const sweep_cell *worst_cell(const sweep_cell *cells, size_t count, measure measure) {
    const sweep_cell *worst = &cells[0];
    for (size_t i = 1; i < count; i++)
        if (rational_compare(worst_ratio(&cells[i], measure), worst_ratio(worst, measure)) > 0)
            worst = &cells[i];
    return worst;
}

static size_t cells_of_each_eps(const sweep_result *result) {
    return result->cells.count / settings_values(&result->config, "eps")->count;
}

static void say_headline(FILE *stream, const report *report) {
    const sweep_result *result = &report->sweep;
    say(stream, "%s: %s", report_verdict_name(report), settings_text(&result->config, "policy"));
    say_model_of_settings(stream, &result->config);
    say(stream, " on %" PRIu64 " instances (%s jobs, %s events), %" PRIu64 " of them cross-checked; ",
        result->instances, figure_amount((double)result->jobs).text,
        figure_amount((double)result->events).text, result->cross_checked);
    if (report->measured)
        say(stream, "nothing was claimed\n");
    else
        say(stream, "%" PRIu64 " violations\n", result->violations);
}

static void say_row(FILE *stream, const sweep_cell *cells, size_t count) {
    const sweep_cell *by_local = worst_cell(cells, count, LOCAL);
    const sweep_cell *by_flow = worst_cell(cells, count, FLOW);
    uint64_t index = by_flow->worst_flow ? by_flow->worst_flow->index : 0;
    say(stream, "  %-9s %5s  %11s  %10.5f  %s, %" PRIu64 ", %" PRIu64 "\n", by_flow->eps->text,
        text_or(rational_text(by_flow->bound), "none"),
        text_or(rational_text(worst_ratio(by_local, LOCAL)), "?"),
        rational_double(worst_ratio(by_flow, FLOW)), by_flow->family, by_flow->jobs, index);
}

/* A row for each cell, or for each eps where there are many. */
static void say_table(FILE *stream, const sweep_result *result) {
    size_t cells_in_row = result->cells.count > MOST_ROWS ? cells_of_each_eps(result) : 1;
    say(stream, "  %-9s %5s  %11s  %10s  %s\n", "eps", "bound", "worst local", "worst flow",
        "at family, jobs, index");
    for (size_t first = 0; first < result->cells.count; first += cells_in_row)
        say_row(stream, &result->cells.items[first], cells_in_row);
}

static void say_coverage(FILE *stream, const sweep_result *result) {
    const index_ranges *ranges = &result->ranges;
    if (result->complete || ranges->count == 0)
        return;
    say(stream, "This is part of the sweep only: indices");
    for (size_t i = 0; i < ranges->count && i < MOST_RANGES_SHOWN; i++)
        say(stream, "%s %" PRIu64 " to %" PRIu64, i > 0 ? "," : "", ranges->items[i].from,
            ranges->items[i].to - 1);
    say(stream, "%s\n", ranges->count > MOST_RANGES_SHOWN ? " and more." : ".");
}

static size_t count_vacuous_cells(const sweep_result *result) {
    size_t count = 0;
    EACH (cell, &result->cells) {
        if (cell->vacuous)
            count++;
    }
    return count;
}

/* Shrinking hides how bad a fault is, so the worst instance is shown too. With an additive term, the greatest
 * ratio need not be a violation. */
static void say_worst_witness(FILE *stream, const sweep_result *result,
                              const reported_counterexample *found) {
    measure measure = found->time ? LOCAL : FLOW;
    if (measure == LOCAL && mpq_sgn(found->claim->additive) != 0)
        return;
    const sweep_cell *first = result->cells.items;
    while (!mpq_equal(first->eps->value, found->claim->policy.eps))
        first++;
    const sweep_cell *cell = worst_cell(first, cells_of_each_eps(result), measure);
    const sweep_witness *witness = witness_of(cell, measure);
    owned char *ratio = text_of_exact(witness->ratio->text);
    owned char *command = text_gen_command(found->claim, &result->config, cell, witness->index);
    say(stream, "Worst at that eps, with a ratio of %s:\n  %s\n", ratio, command);
}

void summarise_sweep(FILE *stream, const report *report) {
    const sweep_result *result = &report->sweep;
    if (result->instances == 0) {
        say(stream, "%s: nothing was checked\n", report_verdict_name(report));
        return;
    }
    say_headline(stream, report);
    say_table(stream, result);
    say(stream, "  digest %016" PRIx64 "\n", result->digest);
    if (result->audited)
        say(stream, "  the proof's lemmas were audited at %" PRIu64 " targets\n", result->audit.targets);
    say_coverage(stream, result);
    say_vacuous(stream, result->vacuous, count_vacuous_cells(result), result->cells.count);
    say_findings(stream, report);
    if (result->findings.counterexample_found)
        say_worst_witness(stream, result, result->findings.counterexample_found);
    say_failed_lemma(stream, result->failed_lemma);
}
