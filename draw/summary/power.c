/* The summary of `power`: a row for each claim, with how its search ended. */
#include "draw/say.h"
#include "draw/summary/summary.h"
#include "report/claims.h"

#include <inttypes.h>

static void say_outcome(FILE *stream, const tried_claim *tried, const power_search *search) {
    const reported_counterexample *found = tried->counterexample;
    if (search->fault)
        say(stream, "FAILED: %s", search->fault);
    else if (found)
        say(stream, "%s with %zu jobs%s", tried->control ? "CONTROL REFUTED" : "refuted",
            found->instance->jobs, found->at_least ? " and a tail" : "");
    else if (search->instances == 0)
        say(stream, "NOT TRIED");
    else if (tried->control)
        say(stream, "control stands");
    else
        say(stream, "NOT REFUTED");
}

static void say_row(FILE *stream, const tried_claim *tried, const power_search *search) {
    SCOPED(claim_text, claim);
    claim_spell(&claim, tried->claim);
    say(stream, "  %-5s %-21s %-6s %-9s %-11s %7.2f  ", claim.eps, claim.policy, text_or(claim.bound, "none"),
        claim.additive, text_or(claim.flow_bound, "none"), search->seconds);
    say_outcome(stream, tried, search);
    if (claim.speed || claim.batch || claim.error) {
        say(stream, ",");
        say_model(stream, tried->claim);
    }
    say(stream, "\n");
    if (tried->control)
        say_counterexample(stream, "Counterexample", tried->counterexample);
}

/* A stored `run` may lack it. */
static const power_search *search_at(const run_details *run, size_t index) {
    static const power_search none = {0};
    return index < run->searches.count ? &run->searches.items[index] : &none;
}

void summarise_power(FILE *stream, const report *report) {
    const power_result *result = &report->power;
    say(stream, "  %-5s %-21s %-6s %-9s %-11s %7s\n", "eps", "policy", "bound", "additive", "flow bound",
        "seconds");
    for (size_t i = 0; i < result->claims.count; i++)
        say_row(stream, &result->claims.items[i], search_at(&report->run, i));
    say(stream, "%s: %" PRIu64 " of %" PRIu64 " controls fell; ", report_verdict_name(report),
        result->controls_refuted, result->controls);
    say(stream, "refuted %" PRIu64 " of %" PRIu64 " false claims\n", result->refuted, result->false_claims);
}
