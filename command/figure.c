#include "command/figure.h"
#include "base/file.h"
#include "command/audit/lemmas.h"
#include "draw/page/bounds.h"
#include "draw/page/result.h"
#include "draw/picture/picture.h"
#include "draw/picture/timeline.h"
#include "draw/text.h"

#include <string.h>
#include <strings.h>

const option figure_options[] = {
    {"svg", "F", "draw the result in the file F", .kind = OPTION_OUTPUT},
    {"window", "A,B", "draw the schedules from time A to time B only", .kind = OPTION_TEXT},
    {"bare", NULL, "draw a figure for a paper, with no title or prose", .kind = OPTION_FLAG},
    {0},
};

static bool has_figure(const request *request) {
    for (size_t list = 0; list < MOST_OPTION_LISTS; list++)
        if (request->command->options[list] == figure_options)
            return true;
    return false;
}

static bool parse_window(mpq_ptr from, mpq_ptr to, const char *text, failure *failure) {
    const char *comma = strchr(text, ',');
    if (!comma)
        return failure_set(failure, "--window: \"%.60s\" is not two times A,B; write it like 0,5/2", text);
    const char *second = comma + 1 + strspn(comma + 1, " ");
    if (!exact_parse(from, text, comma - text, failure) || !exact_parse(to, second, strlen(second), failure))
        return failure_prefix(failure, "--window: ");
    if (mpq_sgn(from) < 0)
        return failure_set(failure, "--window: time starts at 0; give an A of 0 or more");
    return mpq_cmp(from, to) < 0 || failure_set(failure, "--window: %.60s is empty; give an A below B", text);
}

bool figure_check(request *request) {
    if (!has_figure(request))
        return true;
    const char *window = request_text(request, "window");
    if (!request_text(request, "svg") && (window || request_flag(request, "bare")))
        return failure_set(&request->failure, "--%s is for a picture; add --svg F",
                           window ? "window" : "bare");
    SCOPED(mpq_t, from, to);
    return !window || parse_window(from, to, window, &request->failure);
}

/* What is drawn. There is nothing while it has no jobs. */
typedef struct {
    claim claim;
    instance stored;
    const instance *jobs;
    json_t *marks;
    label title;
} subject;

static void subject_init(subject *self) {
    *self = (subject){0};
    claim_init(&self->claim), instance_init(&self->stored);
}

static void subject_clear(subject *self) {
    claim_clear(&self->claim), instance_clear(&self->stored), json_decref(self->marks);
}

static bool take_witness(subject *self, const json_t *claim, const json_t *holder, label title,
                         failure *failure) {
    self->jobs = &self->stored, self->marks = json_incref((json_t *)holder), self->title = title;
    const json_t *jobs = json_object_get(holder, "instance");
    return claim_from_json(&self->claim, claim, failure) &&
           (json_is_null(jobs) || instance_from_json(&self->stored, jobs, failure));
}

static label name_worst(const result *result) {
    const witness *worst = &result->worst[FLOW];
    if (result->kind == RESULT_TIGHT)
        return label_format("A tight instance: %s", object_text(worst->holder, "family"));
    if (json_is_false(json_object_get(worst->holder, "attained")))
        return label_format("Near the supremum of the flow ratio, %s", label_brief(NULL, worst->ratio).text);
    return label_format("The worst flow ratio%s", result_is_proved(result) ? "" : " found");
}

/* The greatest flow ratio in any part of the report. */
static bool take_worst(subject *self, const json_t *report, failure *failure) {
    json_auto_t *given = json_pack("{ss sO}", "name", "--svg", "report", report);
    entry entry;
    bool read = entry_init(&entry, given, failure);
    const result *worst = NULL;
    for (size_t i = 0; read && i < entry.count; i++)
        if (ratio_compare(entry.results[i].worst[FLOW].ratio, worst ? worst->worst[FLOW].ratio : NULL) > 0)
            worst = &entry.results[i];
    if (worst)
        read = take_witness(self, worst->claim, worst->worst[FLOW].holder, name_worst(worst), failure) &&
               (self->stored.jobs || result_sample(&self->stored, worst, &self->claim, self->marks, failure));
    entry_clear(&entry);
    return read;
}

/* The steps need one target: the user's, or where a lemma first broke, or else the worst moment. */
static void mark_steps(subject *self, const json_t *report) {
    json_t *failed = json_object_get(report, "failed_lemma");
    SCOPED(mpq_t, target);
    if (!exact_from_string(target, json_object_get(failed, "target"))) {
        timeline timeline;
        timeline_init(&timeline, &self->claim, self->jobs);
        mpq_set(target, timeline.worst.time);
        timeline_clear(&timeline);
    }
    json_decref(self->marks);
    self->marks = json_pack("{so s[] sO}", "at", exact_to_json(target), "steps", "failed_lemma", failed);
    audit_target(&(audit_tally){0}, NULL, &self->claim, self->jobs, target, step_put_json, self->marks, NULL);
}

static bool take_kept(subject *self, request *request, const json_t *report) {
    const char *name = json_string_value(json_array_get(request->files, 0)) ?: "-",
               *slash = strrchr(name, '/');
    self->jobs = request->kept, self->marks = json_incref((json_t *)report);
    self->title = label_cut(slash ? slash + 1 : strcmp(name, "-") ? name : "", 200);
    if (!claim_from_json(&self->claim, report, &request->failure))
        return false;
    if (json_is_null(json_object_get(report, "at")))
        mark_steps(self, report);
    return true;
}

static bool choose(subject *self, request *request, const json_t *report) {
    failure *failure = &request->failure;
    const json_t *found = json_object_get(report, "counterexample"),
                 *failed = json_object_get(report, "failed_lemma");
    if (request->kept)
        return report_verdict(report) == VERDICT_INTERRUPTED || take_kept(self, request, report);
    if (json_is_object(found))
        return take_witness(self, found, found, label_format("A counterexample"), failure);
    if (json_is_object(failed)) {
        if (!take_witness(self, failed, failed, label_format("A failed lemma"), failure))
            return false;
        mark_steps(self, report);
        return true;
    }
    if (object_has(report, "lower_bound"))
        return take_witness(self, report, json_object_get(report, "lower_bound"),
                            label_format("The witness of the lower bound"), failure);
    return take_worst(self, report, failure);
}

/* A chart's heading is its first text. */
static void draw_chart(FILE *stream, const json_t *report, bool bare) {
    text_stream chart;
    bounds_draw(memory_stream(&chart), report);
    owned char *text = memory_text(&chart);
    const char *heading = bare ? strstr(text, "<text") : NULL;
    if (heading)
        fwrite(text, 1, heading - text, stream);
    fputs(heading ? heading + strcspn(heading, "\n") : text, stream);
}

static bool draw(FILE *stream, request *request, const json_t *report) {
    const char *window = request_text(request, "window");
    picture_view view = {.bare = request_flag(request, "bare")};
    if (report_verdict(report) == VERDICT_MISMATCH)
        return true;
    if (json_object_get(report, "lower_bound") && !window)
        return draw_chart(stream, report, view.bare), true;
    SCOPED(subject, subject);
    SCOPED(mpq_t, from, to);
    if (!choose(&subject, request, report) || (window && !parse_window(from, to, window, &request->failure)))
        return false;
    view.title = *subject.title.text ? subject.title.text : NULL;
    view.from = window ? from : NULL, view.to = to;
    return !subject.jobs ||
           picture_draw(stream, &subject.claim, subject.jobs, subject.marks, &view, &request->failure);
}

static void tell_how_to_convert(const request *request, const char *path) {
    const char *dot = strrchr(path, '.') ?: "";
    const char *format = !strcasecmp(dot, ".pdf") ? "pdf" : !strcasecmp(dot, ".png") ? "png" : NULL;
    if (!format)
        return;
    owned char *renamed = memory_format("%s%.*s.svg", *path == '-' ? "./" : "", (int)(dot - path), path);
    owned char *source = text_for_shell(renamed), *target = text_for_shell(path);
    request_note(
        request,
        "%s holds SVG, despite its name; to convert, give --svg %s, then run: rsvg-convert -f %s -o %s %s",
        path, source, format, target, source);
}

void figure_draw(request *request, const json_t *report) {
    const char *path = has_figure(request) ? request_text(request, "svg") : NULL;
    if (!path)
        return;
    failure earlier = request->failure;
    text_stream picture;
    bool done = draw(memory_stream(&picture), request, report);
    owned char *text = memory_text(&picture);
    if (done && !picture.length)
        request_note(request, "%s is not written, since this result has no witness to draw", path);
    else if (done && (done = file_write_atomically(path, text, picture.length, &request->failure)))
        tell_how_to_convert(request, path);
    if (request->unsaved) /* a lost report matters more */
        request->failure = earlier;
    request->unsaved |= !done;
}
