/* The summary of `check` and `shrink`. */
#include "draw/say.h"
#include "draw/summary/source.h"
#include "draw/summary/summary.h"
#include "draw/text.h"
#include "report/claims.h"

#include <inttypes.h>

static void say_local_ratio(FILE *stream, const local_figures *local, const claim_text *claim) {
    owned char *ratio = text_of_exact(local->ratio->text);
    owned char *time = text_of_exact(rational_text(local->time));
    say(stream, "  local ratio  %s (bound %s", ratio, text_or(claim->bound, "none"));
    if (!text_equals(claim->additive, "0"))
        say(stream, ", additive %s", claim->additive);
    say(stream, "): ALG holds %" PRIu64 " and OPT %" PRIu64 " at t = %s\n", local->alg, local->opt, time);
}

static void say_flow_ratio(FILE *stream, const check_result *result, const claim_text *claim) {
    owned char *ratio = text_of_exact(result->flow.ratio->text);
    owned char *alg = text_of_exact(result->flow.alg->text);
    owned char *opt = text_of_exact(result->flow.opt->text);
    const char *least = result->tail ? "at least " : "";
    const char *most = result->tail ? "at most " : "";
    say(stream, "  flow ratio   %s%s (bound %s): ALG %s%s, OPT %s%s\n", least, ratio,
        text_or(claim->flow_bound, "none"), least, alg, most, opt);
    if (!result->tail)
        return;
    owned char *tail = text_of_tail(result->tail);
    say(stream, "  tail         %s\n", tail);
    say(stream, "  The tail is not simulated, so this can refute a claim, but not show that one holds.\n"
                "  All figures but the flow times are of the jobs before it.\n");
}

static void say_lp(FILE *stream, const check_lp *lp) {
    owned char *bound = text_of_exact(lp->bound->text);
    say(stream,
        "  LP bound     %s; of %" PRIu64 " busy periods, GLPK covered %" PRIu64 " for flow and %" PRIu64
        " for counts\n",
        bound, lp->periods, lp->flow_periods, lp->count_periods);
}

static void say_completions(FILE *stream, const check_completions *completions) {
    say(stream, "  %6s  %-20s  %s\n", "job", "ALG completes", "OPT completes");
    for (size_t row = 0; row < completions->alg.count; row++)
        say(stream, "  %6zu  %-20s  %s\n", row + 1, completions->alg.items[row]->text,
            completions->opt.items[row]->text);
}

static void say_schedule(FILE *stream, const char *side, const segments_by_job *rows) {
    for (size_t row = 0; row < rows->count; row++)
        EACH (segment, &rows->items[row])
            say(stream, "  %s  %6zu  %-14s  %-14s  %-8s  %s\n", side, row + 1, segment->from->text,
                segment->to->text, segment->rate->text, segment->known ? "yes" : "no");
}

static void say_segments(FILE *stream, const check_segments *segments) {
    say(stream, "       %6s  %-14s  %-14s  %-8s  %s\n", "job", "from", "to", "rate", "known");
    say_schedule(stream, "ALG", &segments->alg);
    say_schedule(stream, "OPT", &segments->opt);
}

void summarise_check(FILE *stream, const report *report) {
    const check_result *result = &report->check;
    SCOPED(claim_text, claim);
    claim_spell(&claim, result->claim);
    say(stream, "%s: %s at eps = %s", report_verdict_name(report), claim.policy, claim.eps);
    say_model(stream, result->claim);
    say(stream, ", on ");
    say_source(stream, &result->given, result->at_least);
    say(stream, "\n");
    if (report->kind == KIND_CHECK) {
        say_local_ratio(stream, &result->local, &claim);
        say_flow_ratio(stream, result, &claim);
        say_load(stream, &result->given);
    }
    if (result->details.lp)
        say_lp(stream, result->details.lp);
    if (result->details.completions)
        say_completions(stream, result->details.completions);
    if (result->details.segments)
        say_segments(stream, result->details.segments);
    say_findings(stream, report);
}
