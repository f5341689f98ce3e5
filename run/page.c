/* Loads the reports that `report` was given, and writes their page and their table. */
#include "run/page.h"
#include "base/file.h"
#include "draw/page/page.h"
#include "draw/page/words.h"
#include "draw/say.h"
#include "run/replay.h"

#include <string.h>

static bool is_standard_output(const char *path) { return text_equals(path, "-"); }

/* `--html *.json`, with the name of the page forgotten, would destroy a report. */
static bool check_is_no_report(request *request, const char *option) {
    const char *path = request_text(request, option);
    if (path && text_equals(strrchr(path, '.'), ".json"))
        return failure_set(&request->failure,
                           "--%s: %s is the name of a report; give another, such as results.%s", option, path,
                           option);
    return true;
}

static bool check_outputs(request *request) {
    if (!request_text(request, "html") && !request_text(request, "csv"))
        return failure_set(&request->failure,
                           "report needs --html F, --csv F or both, as in: slfcheck report %s",
                           request->command->example);
    if (!check_is_no_report(request, "html"))
        return false;
    return check_is_no_report(request, "csv");
}

static bool load_reports(request *request, loaded_reports *reports) {
    for (size_t i = 0; request_file(request, i); i++)
        if (!replay_load(request, request_file(request, i), list_push(reports)))
            return false;
    return true;
}

typedef void overview_writer(FILE *stream, const overview *overview);

/* Without a path there is nothing to write. */
static bool save(request *request, const char *path, overview_writer *write, const overview *overview) {
    if (!path)
        return true;
    if (is_standard_output(path)) {
        if (request->output)
            write(request->output, overview);
        return true;
    }
    atomic_file file;
    if (!atomic_file_open(&file, path, &request->failure))
        return false;
    write(file.stream, overview);
    return atomic_file_commit(&file, &request->failure);
}

static void say_what_was_written(FILE *stream, const overview *overview, const char *html, const char *csv) {
    say(stream, "%s. Wrote %s%s%s from %s.\n", words_for_headline(overview_headline(overview)),
        text_or(html, ""), html && csv ? " and " : "", text_or(csv, ""),
        label_plural((double)overview->reports.count, "report").text);
}

/* The table names each report as it was given, and so is written before they are located from the page. */
static bool write_outputs(request *request, overview *overview) {
    const char *html = request_text(request, "html");
    const char *csv = request_text(request, "csv");
    if (!save(request, csv, page_write_csv, overview))
        return false;
    if (html && !is_standard_output(html) && !file_is_stream(html))
        overview_locate(overview, html);
    if (!save(request, html, page_write, overview))
        return false;
    if (request->output && !is_standard_output(html) && !is_standard_output(csv))
        say_what_was_written(request->output, overview, html, csv);
    return true;
}

static bool show_reports(request *request, const loaded_reports *reports) {
    overview overview;
    bool shown = overview_init(&overview, reports, &request->failure);
    if (shown)
        shown = write_outputs(request, &overview);
    overview_clear(&overview);
    return shown;
}

report *run_page(request *request) {
    if (!check_outputs(request))
        return NULL;
    SCOPED(loaded_reports, reports);
    if (!load_reports(request, &reports))
        return NULL;
    if (!show_reports(request, &reports))
        return NULL;
    return request_without_report(request);
}
