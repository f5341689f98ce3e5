#include "run/reproduce.h"
#include "run/prove/certificate.h"
#include "run/replay.h"

static report *report_on(request *request, const replay *replay, const stored_file *file, verdict verdict) {
    report *made = request_new_report(request, verdict);
    replay_result *result = &made->replay;
    result->report = (replayed_report){text_copy(replay->path), text_copy(file->command), file->conclusion};
    result->partial = replay->depth != REPLAY_ALL || replay->cell;
    return made;
}

/* A report may be reproduced, and yet hold a witness that refutes the claim which it says holds. */
static report *report_success(request *request, const replay *replay, const stored_file *file) {
    report *made = report_on(request, replay, file, replay->refutation ? VERDICT_VIOLATED : VERDICT_HOLDS);
    replay_result *result = &made->replay;
    result->reproduced = true;
    result->scope = text_copy(replay->scope);
    result->on_trust = NEW(text_list);
    shape_copy(&text_list_shape, result->on_trust, &replay->on_trust);
    result->counterexample = reported_counterexample_copy(replay->refutation);
    return made;
}

static report *report_failure(request *request, const replay *replay, const stored_file *file) {
    failure *failure = &request->failure;
    if (failure->verdict == VERDICT_NONE) {
        failure_prepend(failure, "%s: ", replay->path);
        return NULL;
    }
    assert(failure->verdict != VERDICT_HOLDS && failure->verdict != VERDICT_VIOLATED);
    report *made = report_on(request, replay, file, failure->verdict);
    if (failure->verdict == VERDICT_MISMATCH)
        made->replay.mismatch = text_copy(failure->message);
    return made;
}

report *run_replay(request *request) {
    SCOPED(replay, replay);
    replay.path = request_file(request, 0);
    replay.depth = request_flag(request, "quick") ? REPLAY_WITNESSES : REPLAY_ALL;
    replay.input = request_text(request, "input");
    replay.cell = request_text(request, "cell");
    replay.rerun = request_flag(request, "rerun");
    if (replay.depth != REPLAY_ALL && (replay.cell || replay.rerun))
        return request_refuse(request, "--quick does not go with --cell or --rerun; choose one");

    SCOPED(stored_file, file);
    if (!stored_file_open(&file, replay.path, &request->failure))
        return NULL;
    bool reproduced = file.kind == KIND_CERTIFICATE ? replay_certificate(request, &replay, &file)
                                                    : replay_file(request, &replay, &file);
    if (!reproduced)
        return report_failure(request, &replay, &file);
    return report_success(request, &replay, &file);
}
