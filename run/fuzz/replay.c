/* Replays a report of `fuzz`: always from its instances, and with --rerun by the search as well. */
#include "run/replay.h"
#include "run/fuzz/fuzz.h"
#include "run/fuzz/rebuild.h"

#include <inttypes.h>

static report *search_again(request *request) {
    const report *stored = request->stored;
    failure *failure = &request->failure;
    if (request_count(request, "runs") == 0 || !stored->fuzz.complete)
        return request_refuse(request, "only a complete search bounded by --runs repeats; drop --rerun");
    replay_announce(request, 1);
    replay_trust(request, "config.seeds");
    replay_scope(request, "the whole search, of %" PRIu64 " instances", stored->fuzz.counts.instances);

    owned_report *fresh = run_fuzz(request);
    if (!fresh)
        return NULL;
    if (!fresh->fuzz.complete && fresh->verdict != VERDICT_MISMATCH) {
        failure_format_as(failure, VERDICT_INCOMPLETE, "the search did not run to its end");
        return NULL;
    }
    if (!report_compare(stored, fresh, failure)) {
        failure_prepend(failure, "the search, which repeats only on the build that ran it, differs at ");
        return NULL;
    }
    return report_take(&fresh);
}

report *replay_fuzz(request *request) {
    owned_report *rebuilt = fuzz_rebuild(request);
    if (!rebuilt || !request->replay->rerun)
        return report_take(&rebuilt);
    if (!report_compare(request->stored, rebuilt, &request->failure))
        return NULL;
    return search_again(request);
}
