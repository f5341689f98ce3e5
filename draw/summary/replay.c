/* The summary of `replay`. */
#include "draw/say.h"
#include "draw/summary/summary.h"

static void say_reproduced(FILE *stream, const replay_result *result) {
    const replayed_report *original = &result->report;
    if (result->counterexample)
        say(stream,
            "violated: the report is true of the instances that its search tried, but the flow claim is "
            "false: one of them breaks it with a tail\n");
    else
        say(stream, "reproduced: %s, verdict %s\n", original->command, conclusion_name(original->conclusion));
    say(stream, "  checked: %s\n", result->scope);
    if (result->on_trust->count > 0) {
        owned char *fields = text_list_join(result->on_trust, ", ");
        say(stream, "  on trust: %s\n", fields);
    }
    say_counterexample(stream, "Counterexample", result->counterexample);
}

void summarise_replay(FILE *stream, const report *report) {
    const replay_result *result = &report->replay;
    if (result->reproduced)
        say_reproduced(stream, result);
    else if (result->mismatch)
        say(stream, "mismatch: %s\n", result->mismatch);
    else
        say(stream, "%s: the replay did not finish, and shows nothing\n", report_verdict_name(report));
}
