#include "run/deliver.h"
#include "draw/summary/summary.h"
#include "fuzz/search/corpus.h"
#include "report/document.h"
#include "report/stored.h"

#include <inttypes.h>
#include <string.h>
#include <xxhash.h>

static bool is_finished(verdict verdict) {
    return verdict != VERDICT_INTERRUPTED && verdict != VERDICT_INCOMPLETE;
}

static bool has_finished_report(const char *path) {
    SCOPED(stored_file, file);
    if (!file_is_regular(path) || !stored_file_open(&file, path, &(failure){0}))
        return false;
    return file.kind != KIND_CERTIFICATE && is_finished(file.conclusion.verdict);
}

static bool save(request *request, const char *path, const report *report) {
    if (is_finished(report->verdict) || !has_finished_report(path))
        return report_save(path, report, &request->failure);
    owned char *beside = memory_format("%s.partial", path);
    if (!report_save(beside, report, &request->failure))
        return false;
    request_note(request, "%s keeps its earlier report; this unfinished one is in %s", path, beside);
    return true;
}

bool deliver_to_folder(const char *folder, const reported_counterexample *counterexample, failure *failure) {
    owned char *text = document_text(&counterexample_shape, counterexample);
    uint64_t hash = XXH3_64bits(text, strlen(text));
    owned char *path = memory_format("%s/" CORPUS_FOUND_PREFIX "%016" PRIx64 ".json", folder, hash);
    if (file_is_regular(path))
        return true;
    return document_save(path, &counterexample_shape, counterexample, failure);
}

static char *path_beside_report(const request *request) {
    return memory_format("%s.counterexample", request_text(request, "out"));
}

static bool keep_in_corpus(const char *corpus, const reported_counterexample *found, failure *failure) {
    if (!deliver_to_folder(corpus, found, failure))
        return false;
    return corpus_save_jobs(corpus, found->instance, failure);
}

/* Only the first is kept there. */
static bool keep_beside_report(request *request, const reported_counterexample *found, failure *failure) {
    const char *out = request_text(request, "out");
    if (!out || file_is_stream(out) || request->kept_beside)
        return true;
    owned char *path = path_beside_report(request);
    request->kept_beside = document_save(path, &counterexample_shape, found, failure);
    return request->kept_beside;
}

void deliver_counterexample(request *request, const counterexample *found, const claim *claim,
                            const char *corpus) {
    owned_counterexample *reported = reported_counterexample_new(found, claim);
    failure failure;
    bool saved = true;
    if (corpus)
        saved = keep_in_corpus(corpus, reported, &failure);
    else if (!request->is_part)
        saved = keep_beside_report(request, reported, &failure);
    if (request->keep)
        request->keep(request->keeper, reported);
    if (!saved)
        request_note(request, "a counterexample has to wait for the report: %s", failure.message);
}

bool deliver_output(request *request) {
    if (!request->output)
        return true;
    if (fflush(request->output) == 0 && !ferror(request->output))
        return true;
    if (!request->unsaved)
        failure_format(&request->failure, "the output did not arrive");
    request->unsaved = true;
    return false;
}

static void print(request *request, const report *report) {
    if (!request->output)
        return;
    if (request_flag(request, "json"))
        report_print(request->output, report);
    else
        summarise(request->output, report);
}

bool deliver(request *request, report *report) {
    monitor_set_salvage(request->monitor, NULL, NULL);
    request->delivered = true;
    request_stamp(request, report);
    const char *path = request_text(request, "out");
    bool saved = path && save(request, path, report);
    if (path && !saved)
        request->unsaved = true;
    if (saved && request->kept_beside && report_counterexample(report)) {
        owned char *beside = path_beside_report(request);
        remove(beside);
    }
    print(request, report);
    bool printed = deliver_output(request);
    return path ? saved : printed;
}
