#include "report/page/exhibit.h"
#include "report/picture/markup.h"
#include "report/picture/picture.h"
#include "report/text.h"
#include "sim/memory.h"

#include <stdlib.h>
#include <string.h>

/* A sweep's witness past a few jobs is shorter as a `gen` command than as a list. */
enum { FEW_JOBS = 16, MOST_JOBS_LISTED = 1000 };

static bool draw(FILE *stream, const json_t *written_claim, const json_t *jobs, allowance *allowance) {
    claim claim;
    claim_init(&claim);
    instance instance;
    instance_init(&instance);
    failure unused;
    bool drawn = allowance->left > 0 && claim_from_json(&claim, written_claim, &unused) &&
                 instance_from_json(&instance, jobs, &unused);
    if (drawn) {
        draft picture;
        draft_open(&picture);
        picture_check(picture.stream, &claim, &instance, NULL);
        markup(stream, "<div class='scroll'>");
        draft_paste(&picture, stream);
        markup(stream, "</div>\n");
        allowance->left -= (long)picture.length;
    }
    instance_clear(&instance);
    claim_clear(&claim);
    return drawn;
}

static char *generator_of(const result *result, const json_t *index) {
    const json_t *config = json_object_get(result->entry->report, "config");
    char *family = text_for_shell(result->family);
    const char *stored_load = json_text(config, "load");
    char *load = text_for_shell(stored_load ? stored_load : "");
    char *command =
        memory_format("slfcheck gen --family %s --jobs %.0f --eps %s --load %s --seed %lld --index %lld",
                      family, result->jobs, json_text(result->claim, "eps"), load, json_count(config, "seed"),
                      json_integer_value(index));
    free(load);
    free(family);
    return command;
}

/* `generator` is a command that prints the jobs, or NULL. */
static void exhibit(FILE *stream, const entry *entry, const json_t *claim, const json_t *jobs,
                    const char *generator, allowance *allowance) {
    size_t count = json_array_size(jobs);
    bool listed =
        count && (count <= FEW_JOBS || (!generator && count <= MOST_JOBS_LISTED && allowance->left > 0));
    bool drawn = draw(stream, claim, jobs, allowance);
    if (!listed && !generator) {
        markup(stream, "<p class='note'>Too long to list here: <code>%s</code> %s.</p>\n", entry->name,
               count ? "has its jobs" : "names the file that has its jobs");
        return;
    }
    char *command = text_check_command(claim, listed ? jobs : NULL);
    markup(stream, "<pre>%s%s%s</pre>\n", listed ? "" : generator, listed ? command : strstr(command, " | "),
           drawn ? "" : " --svg witness.svg");
    allowance->left -= (long)strlen(command);
    free(command);
}

void exhibit_witness(FILE *stream, const result *result, measure measure, allowance *allowance) {
    const json_t *holder = result->worst[measure].holder, *index = json_object_get(holder, "index");
    const json_t *tail = json_object_get(holder, "tail");
    if (json_is_object(tail))
        markup(
            stream,
            "<p>These jobs are followed by a tail: a stream of jobs of size %s, back to back from %s, %s in "
            "all. The ratio above counts the tail; the picture and the command leave it out.</p>\n",
            label_brief(NULL, json_text(tail, "size")).text, label_brief("t", json_text(tail, "start")).text,
            label_brief(NULL, json_text(tail, "count")).text);
    if (json_is_false(json_object_get(holder, "attained")))
        markup(stream, "<p>No instance attains this supremum. This one comes close.</p>\n");
    char *generator = json_is_integer(index) ? generator_of(result, index) : NULL;
    exhibit(stream, result->entry, result->claim, json_object_get(holder, "instance"), generator, allowance);
    free(generator);
}

void exhibit_counterexample(FILE *stream, const entry *entry, const json_t *counterexample,
                            allowance *allowance) {
    exhibit(stream, entry, counterexample, json_object_get(counterexample, "instance"), NULL, allowance);
}
