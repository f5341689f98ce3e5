/* The summary of `fuzz`: a row for each epsilon, then what was found. */
#include "base/monitor.h"
#include "draw/say.h"
#include "draw/summary/summary.h"
#include "draw/text.h"
#include "report/claims.h"
#include "report/document.h"

#include <inttypes.h>

static void say_headline(FILE *stream, const report *report) {
    const fuzz_result *result = &report->fuzz;
    const settings *config = &result->config.settings;
    say(stream, "%s: %s, %s instances checked exactly, %s more estimated, in %s (seed %" PRIu64 ")\n",
        report_verdict_name(report), settings_text(config, "policy"),
        figure_amount((double)result->counts.instances).text,
        figure_amount((double)result->counts.estimates).text, figure_duration(report->run.seconds).text,
        settings_count(config, "seed"));
}

static void say_row(FILE *stream, const fuzz_cell *cell) {
    SCOPED(claim_text, claim);
    claim_spell(&claim, cell->claim);
    owned char *local_ratio = text_of_exact(cell->worst_local.local.ratio->text);
    owned char *flow_ratio = text_of_exact(cell->worst_flow.flow.ratio->text);
    say(stream, "  %-8s %-6s %5" PRIu64 " %10s  %-18s %-24s %s\n", claim.eps, text_or(claim.bound, "none"),
        cell->jobs, figure_amount((double)cell->counts.instances).text, local_ratio, flow_ratio,
        conclusion_name(cell->conclusion));
}

static void say_table(FILE *stream, const fuzz_result *result) {
    say(stream, "  %-8s %-6s %5s %10s  %-18s %-24s %s\n", "eps", "bound", "jobs", "instances", "worst local",
        "worst flow", "verdict");
    EACH (cell, &result->cells)
        say_row(stream, cell);
}

static void say_untested_bounds(FILE *stream, const fuzz_result *result) {
    EACH (cell, &result->cells) {
        if (!cell->claim->has_bound || cell->local_breakable)
            continue;
        owned char *eps = exact_text(cell->claim->policy.eps);
        say(stream, "  At eps = %s, so few jobs cannot break the local claim; raise --jobs to test it.\n",
            eps);
    }
}

/* `found` may be NULL. */
static bool is_as_first_found(const fuzz_cell *cell, const instance *jobs,
                              const reported_counterexample *found) {
    if (!found || !mpq_equal(found->claim->policy.eps, cell->claim->policy.eps))
        return false;
    return document_equals(&instance_shape, &jobs, &found->instance);
}

static void say_worst(FILE *stream, const fuzz_cell *cell, measure measure,
                      const reported_counterexample *found) {
    const instance *jobs = measure == LOCAL ? cell->worst_local.instance : cell->worst_flow.instance;
    const rational *ratio = measure == LOCAL ? cell->worst_local.local.ratio : cell->worst_flow.flow.ratio;
    owned char *eps = exact_text(cell->claim->policy.eps);
    owned char *value = text_of_exact(ratio->text);
    say(stream, "Worst %s ratio at eps = %s: %s", measure_key(measure), eps, value);
    if (measure == FLOW && found && found->at_least)
        say(stream, " without a tail");

    if (is_as_first_found(cell, jobs, found)) {
        say(stream, ", on the instance as first found\n");
    } else if (jobs->jobs > MOST_JOBS_SAID) {
        say(stream, ", on jobs that the JSON report lists\n");
    } else {
        owned char *command = text_check_command(cell->claim, jobs);
        say(stream, "\n  %s\n", command);
    }
}

/* Shrinking hides how bad a fault is, so a cell whose claim is broken shows its worst case. So does one that
 * was searched for just that. */
static void say_worst_cases(FILE *stream, const fuzz_result *result) {
    const reported_counterexample *found = result->findings.counterexample_found;
    bool flow_goal = text_equals(settings_text(&result->config.settings, "goal"), measure_key(FLOW));
    measure broken_part = found && !found->time ? FLOW : LOCAL;
    EACH (cell, &result->cells) {
        if (flow_goal) {
            say_worst(stream, cell, FLOW, found);
        } else if (cell->conclusion.measured) {
            say_worst(stream, cell, LOCAL, found);
            say_worst(stream, cell, FLOW, found);
        } else if (cell->counts.violations > 0 || cell->counterexample) {
            say_worst(stream, cell, broken_part, found);
        }
    }
}

void summarise_fuzz(FILE *stream, const report *report) {
    const fuzz_result *result = &report->fuzz;
    say_headline(stream, report);
    say_table(stream, result);
    say_untested_bounds(stream, result);
    say_vacuous(stream, result->vacuous, fuzz_vacuous_cells(result), result->cells.count);
    if (result->audited)
        say(stream, "  Audited the proof at %s targets.\n",
            figure_amount((double)result->audit.targets).text);
    say_findings(stream, report);
    say_failed_lemma(stream, result->failed_lemma);
    say_worst_cases(stream, result);
}
