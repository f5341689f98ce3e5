/* Settles the verdict and the exit status of a night, whatever has failed on the way. */
#include "campaign/end.h"
#include "campaign/index.h"
#include "campaign/review.h"
#include "run/deliver.h"

/* Gives the request the failure of the night's work, if there was one. */
static bool adopt_failure(request *request, const failure *cause, const night_summary *summary) {
    const char *message = cause->message[0] != '\0' ? cause->message : summary->failure;
    if (!message)
        return false;
    failure_format(&request->failure, "%s", message);
    return true;
}

static void settle_verdict(report *report, bool stopped, bool failed) {
    if (stopped && report->verdict != VERDICT_MISMATCH)
        report_set_verdict(report, VERDICT_INTERRUPTED);
    else if (failed && !is_finding(report->verdict))
        report_set_verdict(report, VERDICT_INCOMPLETE);
}

static void save_status(const journal *journal, verdict verdict, bool failed) {
    const night *tonight = &journal->tonight;
    request *request = tonight->caller;
    if (is_finding(verdict)) {
        journal_mark_reported(journal);
        night_set_status(tonight, verdict, &request->failure);
        return;
    }
    bool saved = night_set_status(tonight, failed ? VERDICT_NONE : verdict, &request->failure);
    if (failed || !saved)
        request->unsaved = true;
}

report *end_night(journal *journal, const failure *cause) {
    request *request = journal->tonight.caller;
    bool stopped = atomic_exchange(&request->monitor->stop, false);
    SCOPED(night_summary, summary);
    if (!review_night(&summary, &journal->tonight, &journal->records, &journal->earlier))
        return NULL;
    report *made = journal_report(journal, &summary);
    bool failed = adopt_failure(request, cause, &summary);
    if (!index_write(journal, made, &request->failure))
        failed = true;
    if (failed && is_finding(made->verdict))
        request_note(request, "%s", request->failure.message);
    settle_verdict(made, stopped, failed);
    bool delivered = deliver(request, made);
    if (delivered && !stopped)
        save_status(journal, made->verdict, failed);
    return made;
}
