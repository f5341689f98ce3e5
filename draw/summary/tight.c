/* The summary of `tight`. */
#include "draw/say.h"
#include "draw/summary/summary.h"
#include "draw/text.h"
#include "report/claims.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_JOBS_SHOWN = 24, MOST_DIGITS_SHOWN = 15 };

/* A whole number here may be past the range of a double. */
static void say_number(FILE *stream, const char *before, mpq_srcptr value) {
    owned char *digits = exact_text(value);
    size_t length = strlen(digits);
    if (length <= MOST_DIGITS_SHOWN || strchr(digits, '/'))
        say(stream, "%s%s", before, digits);
    else
        say(stream, "%s~ %c.%.3se%zu", before, digits[0], digits + 1, length - 1);
}

static void say_tail(FILE *stream, const tail *tail) {
    SCOPED(mpq_t, count);
    mpq_set_z(count, tail->count);
    say_number(stream, ", then a tail of ", count);
    say_number(stream, " more, of size ", tail->size);
    say_number(stream, ", back to back from t = ", tail->start);
}

static void say_instance(FILE *stream, const tight_result *result) {
    say(stream, "  instance    %s, %" PRIu64 " job%s", result->family, result->jobs,
        text_plural((double)result->jobs));
    if (result->tail)
        say_tail(stream, result->tail);
    if (result->tail || result->jobs > MOST_JOBS_SHOWN) {
        say(stream, "\n  --json and --out list the jobs; replay verifies that report again.\n");
        return;
    }
    owned char *command = text_check_command(result->claim, result->instance);
    say(stream, "\n  %s\n", command);
}

void summarise_tight(FILE *stream, const report *report) {
    const tight_result *result = &report->tight;
    SCOPED(claim_text, claim);
    claim_spell(&claim, result->claim);
    say(stream, "%s: %s at eps = %s, within %s of the ", report_verdict_name(report), claim.policy, claim.eps,
        result->within->text);
    if (claim.bound)
        say(stream, "bound %s\n", claim.bound);
    else
        say(stream, "lower bound ceil(1/eps)\n");
    owned char *ratio = text_of_exact(result->flow.ratio->text);
    owned char *goal = text_of_exact(result->goal->text);
    if (result->at_least)
        say(stream, "  flow ratio  at least %s (the goal is %s), by the tail's bound\n", ratio, goal);
    else
        say(stream, "  flow ratio  %s (at least %s), by exact simulation\n", ratio, goal);
    say_instance(stream, result);
    say_findings(stream, report);
}
