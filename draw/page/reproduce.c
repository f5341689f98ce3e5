/* The commands that replay the reports, and tables of the reports and of what no replay can check. */
#include "draw/page/sections.h"
#include "draw/text.h"

#include <inttypes.h>
#include <string.h>

/* A report that came on standard input has no name, and one whose name starts with '-' must not read as an
 * option. */
static void write_operand(FILE *stream, const char *name) {
    if (strcmp(name, "-") == 0) {
        markup(stream, " REPORT");
        return;
    }
    owned char *quoted = text_for_shell(name);
    markup(stream, " %s%s", name[0] == '-' ? "./" : "", quoted);
}

static void write_replay_command(FILE *stream, const overview *overview) {
    if (overview->reports.count == 1) {
        markup(stream, "slfcheck replay");
        write_operand(stream, overview->reports.items[0].name);
        return;
    }
    markup(stream, "for report in");
    EACH (report, &overview->reports)
        write_operand(stream, report->name);
    markup(stream, "\ndo slfcheck replay \"$report\"; done");
}

static void write_row(FILE *stream, const assessed_report *assessed) {
    label about = label_format("–");
    if (assessed->claims.count > 0)
        about = words_for_differences(&assessed->differences);
    label work = label_format("–");
    if (assessed->work_unit)
        work = label_plural(assessed->work, assessed->work_unit);
    const run_details *run = &assessed->report->run;
    label seconds = label_format("%.1f s", run->seconds);
    label date = label_format("%.10s", text_or(run->finished, ""));
    label commit = label_format("%.7s", text_or(run->commit, ""));

    markup(stream, "<tr><td><code>%s</code><td>%s<td>", assessed->name, report_command(assessed->report));
    html_badge(stream, assessed->conclusion);
    markup(stream, "<td>%s<td class='n'>%s<td class='n'>%s<td>%s", about.text, work.text, seconds.text,
           date.text);
    markup(stream, "<td>%s %s%s\n", run->version, commit.text, run->dirty ? ", modified" : "");
}

static void write_reports(FILE *stream, const overview *overview) {
    html_table(stream, "reports", "File|Kind|Verdict|About|>Work|>Time|Finished|Build");
    EACH (report, &overview->reports)
        write_row(stream, report);
    html_table_end(stream);
}

static void write_fields_on_trust(FILE *stream, const overview *overview) {
    markup(stream,
           "<p class='note'>No replay can check these fields. They are the author's statement.</p>\n");
    html_table(stream, "on-trust", "File|The author's statement");
    EACH (report, &overview->reports) {
        markup(stream, "<tr><td><code>%s</code><td>", report->name);
        for (size_t i = 0; i < report->on_trust->count; i++)
            markup(stream, "%s<code>%s</code>", i > 0 ? ", " : "", report->on_trust->items[i]);
        markup(stream, "\n");
    }
    html_table_end(stream);
}

/* This is for a reader who has the page alone. A complete sweep covers the indices from 0, even if a clock
 * ended it, so --instances repeats it. */
static void write_sweep_command(FILE *stream, const char *name, const sweep_result *sweep) {
    if (!sweep->complete || sweep->ranges.count != 1 || sweep->ranges.items[0].from != 0)
        return;
    SCOPED(settings, config);
    settings_copy(&config, &sweep->config);
    label instances = label_format("%" PRIu64, sweep->ranges.items[0].to);
    failure out_of_range;
    if (!settings_set(&config, "instances", instances.text, &out_of_range))
        return;
    owned char *options = text_of_settings(&config);
    markup(stream,
           "<p class='note'>Without <code>%s</code>, this gives its digest, <code>%s</code>:</p>\n"
           "<pre>slfcheck sweep%s</pre>\n",
           name, label_format("%016" PRIx64, sweep->digest).text, options);
}

void section_reproduce(FILE *stream, const overview *overview) {
    if (overview->reports.count == 0)
        return;
    markup(stream, "<h3>Reproduce it</h3>\n<p class='note'>A replay works from the report, and says what "
                   "it rechecked. Add <code>--quick</code> for the witnesses alone. Paths are from the "
                   "folder of this page.</p>\n<pre>");
    write_replay_command(stream, overview);
    markup(stream, "</pre>\n<details><summary>%s",
           label_plural((double)overview->reports.count, "report").text);
    if (overview->repeats > 0)
        markup(stream, " <small>and %s, not counted</small>",
               label_plural((double)overview->repeats, "repeat").text);
    markup(stream, "</summary>\n");
    write_reports(stream, overview);
    write_fields_on_trust(stream, overview);
    EACH (each, &overview->reports)
        if (each->report->kind == KIND_SWEEP)
            write_sweep_command(stream, each->name, &each->report->sweep);
    markup(stream, "</details>\n");
}
