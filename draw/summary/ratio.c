/* The summary of `ratio`: each policy's bound as bars that grow with the jobs, and a witness to check. */
#include "draw/bounds.h"
#include "draw/say.h"
#include "draw/summary/summary.h"
#include "draw/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { BAR_WIDTH = 40, NAME_WIDTH = 24, MOST_COMMAND_LENGTH = 600 };

/* The greatest bound of the result has the full width. */
static void say_bar(FILE *stream, const ratio_result *result, const ratio_witness *witness) {
    say(stream, "%9s  ", bounds_rounded(witness->ratio).text);
    long length = lround(BAR_WIDTH * rational_double(witness->ratio) / bounds_greatest(result));
    for (long i = 0; i < length; i++)
        fputc('#', stream);
}

/* False, with nothing said, if the command would be too long to read. */
static bool say_witness(FILE *stream, const char *title, const claim *model, const ratio_witness *witness) {
    owned char *command = text_witness_command(model, witness->instance, witness->tail);
    if (strlen(command) > MOST_COMMAND_LENGTH)
        return false;
    say(stream, "  %s, with %s%s:\n    %s\n", title, label_plural((double)witness->jobs, "job").text,
        witness->at_least ? " and a tail" : "", command);
    return true;
}

static void say_best_short_witness(FILE *stream, const policy_bounds *policy) {
    if (say_witness(stream, "The witness", policy->claim, policy->lower_bound))
        return;
    say(stream, "  The witness is long. The JSON report lists it, and check reads that file.\n");
    for (size_t left = policy->by_jobs.count; left > 0; left--) {
        const ratio_witness *witness = &policy->by_jobs.items[left - 1];
        label title = label_format("A shorter one gives %s", bounds_rounded(witness->ratio).text);
        if (say_witness(stream, title.text, policy->claim, witness))
            return;
    }
}

static void say_policy(FILE *stream, const ratio_result *result, const policy_bounds *policy) {
    owned char *eps = exact_text(policy->claim->policy.eps);
    say(stream, "%s at eps = %s", policy->claim->policy.text, eps);
    say_model(stream, policy->claim);
    if (!policy->lower_bound) {
        say(stream, ": no bound was confirmed\n");
        return;
    }
    say(stream, ": the competitive ratio is at least %s\n", bounds_rounded(policy->lower_bound->ratio).text);
    say(stream, "  %5s %9s\n", "jobs", "at least");
    EACH (witness, &policy->by_jobs) {
        say(stream, "  %5" PRIu64 " ", witness->jobs);
        say_bar(stream, result, witness);
        say(stream, "\n");
    }
    say(stream, "  %s\n", bounds_trend(result, policy).text);
    say_best_short_witness(stream, policy);
}

static void say_comparison(FILE *stream, const ratio_result *result) {
    say(stream, "lower bounds on the competitive ratio\n");
    for (size_t i = 0; i < ratio_policy_count(result); i++) {
        const policy_bounds *policy = ratio_policy(result, i);
        say(stream, "  %-*s", NAME_WIDTH, label_cut(policy->claim->policy.text, NAME_WIDTH).text);
        if (policy->lower_bound)
            say_bar(stream, result, policy->lower_bound);
        say(stream, "%s\n", policy->still_rising.value ? " and rising" : "");
    }
    for (size_t i = 0; i < ratio_policy_count(result); i++) {
        say(stream, "\n");
        say_policy(stream, result, ratio_policy(result, i));
    }
}

void summarise_ratio(FILE *stream, const report *report) {
    const ratio_result *result = &report->ratio;
    say(stream, "%s: ", report_verdict_name(report));
    if (ratio_policy_count(result) == 1)
        say_policy(stream, result, &result->first);
    else
        say_comparison(stream, result);
    say_findings(stream, report);
    say(stream, "%s\n", bounds_caveat(result));
}
