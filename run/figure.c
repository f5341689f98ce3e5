/* --svg, --window and --bare: checks those options, and writes the picture to its file. */
#include "run/figure.h"
#include "base/file.h"
#include "base/text.h"
#include "draw/bounds.h"
#include "run/figure_subject.h"

#include <string.h>
#include <strings.h>

static bool takes_svg(const request *request) { return settings_find(&request->settings, "svg") != NULL; }

static bool parse_window(mpq_ptr from, mpq_ptr to, const char *text, failure *failure) {
    const char *comma = strchr(text, ',');
    if (!comma)
        return failure_set(failure, "--window: \"%.60s\" is not two times A,B; write it like 0,5/2", text);
    if (!exact_parse(from, text, comma - text, failure))
        return failure_prefix(failure, "--window: ");
    const char *second = comma + 1 + strspn(comma + 1, " ");
    if (!exact_parse(to, second, strlen(second), failure))
        return failure_prefix(failure, "--window: ");
    if (mpq_sgn(from) < 0)
        return failure_set(failure, "--window: time starts at 0; give an A of 0 or more");
    if (mpq_cmp(from, to) >= 0)
        return failure_set(failure, "--window: %.60s is empty; give an A below B", text);
    return true;
}

bool figure_check(request *request) {
    if (!takes_svg(request))
        return true;
    const char *path = request_text(request, "svg");
    const char *window = request_text(request, "window");
    if (!path && window)
        return failure_set(&request->failure, "--window is for a picture; add --svg F");
    if (!path && request_flag(request, "bare"))
        return failure_set(&request->failure, "--bare is for a picture; add --svg F");
    if (!window)
        return true;
    SCOPED(mpq_t, from, to);
    return parse_window(from, to, window, &request->failure);
}

static bool draw_instance(FILE *stream, request *request, const report *report) {
    SCOPED(figure_subject, subject);
    if (!figure_subject_choose(&subject, request, report))
        return false;
    if (!subject.shown.jobs)
        return true;

    picture_view view = {.bare = request_flag(request, "bare")};
    if (subject.title.text[0] != '\0')
        view.title = subject.title.text;
    const char *window = request_text(request, "window");
    SCOPED(mpq_t, from, to);
    if (window) {
        if (!parse_window(from, to, window, &request->failure))
            return false;
        view.from = from;
        view.to = to;
    }
    return picture_draw(stream, &subject.shown, &view, &request->failure);
}

/* It succeeds and writes nothing if there is nothing to draw. */
static bool draw(FILE *stream, request *request, const report *report) {
    if (report->verdict == VERDICT_MISMATCH)
        return true;
    if (report->kind == KIND_RATIO && !request_text(request, "window")) {
        bounds_draw(stream, &report->ratio, request_flag(request, "bare"));
        return true;
    }
    return draw_instance(stream, request, report);
}

/* The format other than SVG that an extension such as ".PDF" promises, or NULL. */
static const char *format_promised_by(const char *extension) {
    if (strcasecmp(extension, ".pdf") == 0)
        return "pdf";
    if (strcasecmp(extension, ".png") == 0)
        return "png";
    return NULL;
}

static void tell_how_to_convert(const request *request, const char *path) {
    const char *extension = strrchr(path, '.');
    const char *format = extension ? format_promised_by(extension) : NULL;
    if (!format)
        return;
    const char *folder = path[0] == '-' ? "./" : ""; /* so that the name is not read as an option */
    owned char *renamed = memory_format("%s%.*s.svg", folder, (int)(extension - path), path);
    owned char *source = text_for_shell(renamed);
    owned char *target = text_for_shell(path);
    request_note(
        request,
        "%s holds SVG, despite its name; to convert, give --svg %s, then run: rsvg-convert -f %s -o %s %s",
        path, source, format, target, source);
}

static bool draw_to_file(request *request, const report *report, const char *path) {
    text_stream picture;
    bool drawn = draw(memory_stream(&picture), request, report);
    owned char *text = memory_text(&picture);
    if (!drawn)
        return false;
    if (picture.length == 0) {
        request_note(request, "%s is not written, since this result has no witness to draw", path);
        return true;
    }
    if (!file_write_atomically(path, text, picture.length, &request->failure))
        return false;
    tell_how_to_convert(request, path);
    return true;
}

void figure_draw(request *request, const report *report) {
    if (!takes_svg(request))
        return;
    const char *path = request_text(request, "svg");
    if (!path)
        return;
    failure earlier = request->failure;
    bool saved = draw_to_file(request, report, path);
    if (request->unsaved) /* A lost report matters more than a lost picture. */
        request->failure = earlier;
    if (!saved)
        request->unsaved = true;
}
