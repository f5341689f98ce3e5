#include "draw/summary/source.h"
#include "draw/say.h"
#include "draw/text.h"

#include <inttypes.h>

#define LEAST_USUAL_LOAD 0.01
#define MOST_USUAL_LOAD 5.0

static void say_columns(FILE *stream, const job_file *file) {
    if (!file->release_column)
        return;
    say(stream, " (release: %s, size: %s", file->release_column, file->size_column);
    if (file->prediction_column)
        say(stream, ", prediction: %s", file->prediction_column);
    say(stream, ")");
}

void say_source(FILE *stream, const given_jobs *given, bool has_tail) {
    say(stream, "%" PRIu64 " job%s", given->jobs, text_plural((double)given->jobs));
    if (has_tail)
        say(stream, " and a tail");
    const job_file *file = given->source;
    if (!file)
        return;
    say(stream, " from %s", text_equals(file->name, "-") ? "standard input" : file->name);
    say_columns(stream, file);
    if (given->skipped > 0)
        say(stream, ", %" PRIu64 " row%s%s skipped", given->skipped, text_plural((double)given->skipped),
            file->prediction_column ? "" : " without work");
    if (file->note)
        say(stream, "; %s", file->note);
}

void say_load(FILE *stream, const given_jobs *given) {
    const job_file *file = given->source;
    if (!file || !file->load)
        return;
    owned char *text = text_of_exact(file->load->text);
    say(stream, "  load         %s (total size over the span of the releases)\n", text);
    double load = rational_double(file->load);
    bool is_usual = load >= LEAST_USUAL_LOAD && load <= MOST_USUAL_LOAD;
    if (is_usual || settings_text(&file->options, "load"))
        return;
    say(stream, "  At that load %s. For a trace, --load 0.9 scales the sizes to a busy machine.\n",
        load > MOST_USUAL_LOAD ? "most jobs arrive before much is done" : "jobs seldom meet");
}
