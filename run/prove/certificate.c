/* Has the referee check a certificate, and says what that has proved. */
#include "run/prove/certificate.h"
#include "draw/summary/prove.h"
#include "report/certificate.h"

#include <inttypes.h>
#include <string.h>

static char *text_of_theorem(const certified *proved) {
    const claim *claim = &proved->claim;
    owned char *model = text_of_model(claim);
    text_stream text;
    FILE *stream = memory_stream(&text);
    fprintf(stream, "for %s, ", model);
    if (claim->has_bound)
        gmp_fprintf(stream, "|ALG| <= %Qd*|OPT| + %Qd and ", claim->bound, claim->additive);
    fprintf(stream, "the flow ratio is at most %s", proved->flow_supremum);
    return memory_text(&text);
}

static void state_scope(replay *replay, const certified *proved) {
    owned char *cover =
        memory_format("%" PRIu64 " cones that cover all instances of up to %" PRIu64 " jobs: ", proved->cones,
                      proved->jobs);
    owned char *theorem = text_of_theorem(proved);
    const char *stated = theorem;
    if (strlen(cover) + strlen(theorem) >= sizeof replay->scope) /* cut short, it would read as another */
        stated = "the claim in its first line, which slfcheck-referee prints in full";
    snprintf(replay->scope, sizeof replay->scope, "%s%s", cover, stated);
}

bool replay_certificate(request *caller, replay *replay, const stored_file *file) {
    if (replay->cell || replay->rerun || replay->input)
        return failure_set(&caller->failure,
                           "a certificate is checked whole; leave out --cell, --rerun and --input");
    replay->depth = REPLAY_ALL; /* there is no quicker check */
    SCOPED(certified, proved);
    if (!certificate_check(&proved, file, caller->monitor, &caller->failure))
        return false;
    state_scope(replay, &proved);
    return true;
}
