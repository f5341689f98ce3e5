#include "base/file.h"
#include "command/deliver.h"
#include "command/recheck.h"
#include "draw/page/page.h"

#include <string.h>

static const option report_options[] = {
    {"html", "F", "write one self-contained page to F (- for standard output)", OPTION_OUTPUT, .dash = true},
    {"csv", "F", "write the table of results to F (- for standard output)", OPTION_OUTPUT, .dash = true},
    {0},
};

static bool is_the_output(const char *path) { return path && !strcmp(path, "-"); }

/* `--html *.json`, with the page's name forgotten, would destroy a report. */
static bool is_no_report(request *request, const char *name) {
    const char *path = request_text(request, name), *ending = path ? strrchr(path, '.') : NULL;
    return !ending || strcmp(ending, ".json") != 0 ||
           failure_set(&request->failure,
                       "--%s: %s is the name of a report; give another, such as results.%s", name, path,
                       name);
}

static bool save(request *request, const char *path, const survey *survey,
                 void (*write)(FILE *, const struct survey *)) {
    if (is_the_output(path) && request->output)
        write(request->output, survey);
    if (!path || is_the_output(path))
        return true;
    atomic_file file;
    if (!atomic_file_open(&file, path, &request->failure))
        return false;
    write(file.stream, survey);
    return atomic_file_commit(&file, &request->failure);
}

static json_t *run(request *request) {
    const char *html = request_text(request, "html"), *csv = request_text(request, "csv");
    bool fine =
        (html || csv ||
         failure_set(&request->failure, "report needs --html F, --csv F or both, as in: slfcheck report %s",
                     request->command->example)) &&
        is_no_report(request, "html") && is_no_report(request, "csv");
    json_auto_t *reports = json_array();
    for (size_t i = 0; fine && i < json_array_size(request->files); i++) {
        json_t *report = recheck_load(request, json_string_value(json_array_get(request->files, i)));
        if ((fine = report))
            list_add(reports, report);
    }
    survey survey = {0};
    fine = fine && survey_init(&survey, reports, &request->failure) &&
           save(request, csv, &survey, page_write_csv);
    if (fine && html && !is_the_output(html) && !file_is_stream(html))
        survey_locate(&survey, html);
    fine = fine && save(request, html, &survey, page_write);
    if (fine && request->output && !is_the_output(html) && !is_the_output(csv))
        say(request->output, "%s. Wrote %s%s%s from %s.\n", survey_headline(&survey), html ? html : "",
            html && csv ? " and " : "", csv ? csv : "", label_plural((double)survey.count, "report").text);
    survey_clear(&survey);
    return report_if(fine, json_null());
}

const command command_report = {
    "report",
    "REPORT...",
    "Show reports as one HTML page, or as a CSV table",
    "sweep.json fuzz.json --html results.html",
    {report_options},
    .stops = STOPS_SOON,
    .run = run,
};
