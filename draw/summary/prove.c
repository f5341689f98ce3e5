/* A proof in plain words. */
#include "draw/summary/prove.h"
#include "draw/say.h"
#include "draw/summary/summary.h"
#include "draw/text.h"
#include "verify/prove/cone.h"

#include <inttypes.h>

enum { MOST_SHARDS_SHOWN = 20 };

char *text_of_model(const claim *claim) {
    text_stream text;
    FILE *stream = memory_stream(&text);
    gmp_fprintf(stream, "%s at eps = %Qd", claim->policy.text, claim->policy.eps);
    if (policy_is_fast(&claim->policy))
        gmp_fprintf(stream, ", speed %Qd", claim->policy.speed);
    if (claim->batch)
        fputs(", every release at 0", stream);
    if (claim->has_error)
        gmp_fprintf(stream, ", predictions of %Qd to %Qd times the size", claim->least_error,
                    claim->most_error);
    return memory_text(&text);
}

static void say_headline(FILE *stream, const report *report) {
    const prove_result *result = &report->prove;
    owned char *model = text_of_model(result->claim);
    say(stream, "%s: %s, ", report_verdict_name(report), model);
    if (result->shards)
        say(stream, "on %zu of %" PRIu64 " shards of the", result->shards->covered.count,
            result->shards->count);
    else if (report->verdict == VERDICT_HOLDS && result->complete)
        say(stream, "proved for all");
    else
        say(stream, "on");
    say(stream, " instances of up to %" PRIu64 " job%s\n", result->jobs, text_plural((double)result->jobs));
}

static void say_claim(FILE *stream, const claim *claim) {
    say(stream, "  claim: ");
    if (claim_is_empty(claim))
        say(stream, "none");
    if (claim->has_bound)
        gmp_fprintf(stream, "|ALG(t)| <= %Qd*|OPT(t)|", claim->bound);
    if (mpq_sgn(claim->additive) != 0)
        gmp_fprintf(stream, " + %Qd", claim->additive);
    if (claim->has_bound && claim->has_flow_bound)
        say(stream, ", and ");
    if (claim->has_flow_bound)
        gmp_fprintf(stream, "a flow ratio of at most %Qd", claim->flow_bound);
    say(stream, "\n");
}

static void say_jobs(FILE *stream, const instance *instance) {
    for (size_t row = 0; row < instance->jobs; row++) {
        owned char *job = text_of_job(instance, row);
        say(stream, " %s", job);
    }
}

/* The local ratio where it was measured, and otherwise how the local claim stands. */
static const char *local_column(const proof_row *row) {
    if (row->local)
        return row->local->ratio->text;
    if (row->violation)
        return "fails";
    if (row->finished && row->cones > 0)
        return "holds";
    return "open";
}

static void say_row(FILE *stream, const proof_row *row) {
    say(stream, "  %4" PRIu64 " %12" PRIu64 "  %-5s", row->jobs, row->cones, local_column(row));
    if (row->flow) {
        owned char *supremum = text_of_exact(row->flow->supremum->text);
        say(stream, "  %-18s %s", supremum, row->flow->attained ? "at" : "approached by");
        say_jobs(stream, row->flow->instance);
    }
    say(stream, "\n");
}

static void say_table(FILE *stream, const prove_result *result) {
    say(stream, "  %4s %12s  %-5s", "jobs", "cones", "local");
    if (!result->local_only)
        say(stream, "  %-18s release,size%s", "worst flow ratio",
            result->claim->has_error ? ",prediction" : "");
    say(stream, "\n");
    EACH (row, &result->by_jobs) {
        say_row(stream, row);
    }
    if (result->local) {
        say(stream, "  worst local ratio %s, at", result->local->ratio->text);
        say_jobs(stream, result->local->instance);
        say(stream, "\n");
    }
}

/* What the table does not cover, and why. */
static void say_limits(FILE *stream, const report *report) {
    const prove_result *result = &report->prove;
    size_t rows = result->by_jobs.count;
    bool finished = rows > 0 && result->by_jobs.items[rows - 1].finished;
    if (!finished && report->verdict == VERDICT_INTERRUPTED)
        say(stream, "Not a proof: stopped among the instances of %zu jobs.\n", rows);
    else if (!finished)
        say(stream, "Not a proof: a cone of %zu jobs needs over %d inequalities; use fewer jobs.\n", rows,
            CONE_MOST_WALLS - 1);
    else if (result->shards)
        say(stream,
            "Not a proof: the table covers these shards alone. Run the others, then 'slfcheck merge'.\n");
    else if (rows < result->jobs)
        say(stream, "Instances of over %zu jobs were skipped, as the claim fails with fewer.\n", rows);
}

static void say_missing_shards(FILE *stream, const count_list *missing) {
    if (missing->count == 0)
        return;
    say(stream, "  missing shards:");
    for (size_t i = 0; i < missing->count && i < MOST_SHARDS_SHOWN; i++)
        say(stream, "%s %" PRIu64, i > 0 ? "," : "", missing->items[i]);
    say(stream, "%s\n", missing->count > MOST_SHARDS_SHOWN ? ", ..." : "");
}

void summarise_prove(FILE *stream, const report *report) {
    const prove_result *result = &report->prove;
    say_headline(stream, report);
    say_claim(stream, result->claim);
    say_table(stream, result);
    say_limits(stream, report);
    say_missing_shards(stream, &result->missing_shards);
    say_vacuous(stream, result->vacuous, 0, 0);
    say_findings(stream, report);
}
