/* Runs a proof or one shard of it, from its start or from a checkpoint, and writes its certificate. */
#include "run/prove/prove.h"
#include "draw/say.h"
#include "report/certificate.h"
#include "report/prove/restore.h"
#include "run/checkpoint.h"
#include "run/prove/report.h"

#include <string.h>

typedef struct {
    request *request;
    proof proof;
    checkpoint checkpoint;
    certificate *certificate; /* while it is being written */
    bool certificate_failed;
} proof_work;

bool proof_is_within_reach(request *request) {
    if (request->claims->policy.predicts && request_count(request, "jobs") > PROVE_MOST_PREDICTED)
        return failure_set(&request->failure,
                           "--jobs: with predictions a proof has room for %d jobs; give no more",
                           PROVE_MOST_PREDICTED);
    return true;
}

static bool is_same_work(const proof *a, const proof *b) {
    if (a->local_only != b->local_only || a->shards != b->shards)
        return false;
    return memcmp(a->covered, b->covered, a->shards * sizeof *a->covered) == 0;
}

static bool restore_saved(proof *restored, const proof_work *self, const report *saved) {
    failure *failure = &self->request->failure;
    if (!proof_restore(restored, self->proof.claim, self->proof.jobs, saved, failure))
        return false;
    if (restored->of_first_prover)
        return failure_set(failure, "it is from an earlier prover, which cannot go on");
    if (!is_same_work(restored, &self->proof))
        return checkpoint_refuse_other_work(&self->checkpoint);
    return true;
}

static bool resume(void *work, const report *saved) {
    proof_work *self = work;
    proof restored;
    if (!restore_saved(&restored, self, saved)) {
        proof_clear(&restored);
        return false;
    }
    proof_clear(&self->proof);
    self->proof = restored;
    return true;
}

static report *report_so_far(void *work) {
    const proof_work *self = work;
    proof so_far = self->proof; /* it shares all that it points to */
    so_far.interrupted = !proof_is_over(&so_far);
    return proof_report(self->request, &so_far, false);
}

static void close_certificate(proof_work *self, const report *report) {
    request *request = self->request;
    bool proved = report->verdict == VERDICT_HOLDS && report->prove.complete;
    if (!proved) {
        certificate_discard(self->certificate, &report->prove);
    } else if (!certificate_commit(self->certificate, &report->prove, &request->failure)) {
        self->certificate_failed = true;
        request->unsaved = true;
    }
    self->certificate = NULL;
}

static report *final_report(void *work, bool finished) {
    (void)finished; /* the proof knows that itself */
    proof_work *self = work;
    report *report = proof_report(self->request, &self->proof, false);
    if (self->certificate)
        close_certificate(self, report);
    return report;
}

static void tell_of_certificate(const request *request, const char *path, const report *report) {
    if (report->verdict != VERDICT_HOLDS) {
        request_note(request, "%s is not written, since there is no proof to certify", path);
        return;
    }
    if (!request->output || request_flag(request, "json"))
        return;
    owned char *word = text_for_shell(path);
    const char *folder = path[0] == '-' ? "./" : ""; /* or it would read as an option */
    say(request->output, "Certificate written; to check it: slfcheck replay %s%s\n", folder, word);
}

static void after_part(void *checkpoint) { checkpoint_save_if_due(checkpoint); }

static report *walk_cones(proof_work *self) {
    request *request = self->request;
    if (!checkpoint_open(&self->checkpoint))
        return NULL;
    proof_options options = {
        .threads = request->threads,
        .monitor = request->monitor,
        .after_part = after_part,
        .context = &self->checkpoint,
    };
    const char *path = request_text(request, "certificate");
    transcript transcript;
    if (path) {
        self->certificate = certificate_open(path, &self->proof, &request->failure);
        if (!self->certificate)
            return NULL;
        transcript = certificate_transcript(self->certificate);
        options.transcript = &transcript;
    }
    if (!proof_run(&self->proof, &options))
        return request_refuse(request, "cannot --resume: the saved work has other parts than this version "
                                       "makes; leave that out to start again");
    report *report = checkpoint_finish(&self->checkpoint, !self->proof.interrupted);
    if (path && !self->certificate_failed)
        tell_of_certificate(request, path, report);
    return report;
}

/* A certificate needs OPT's cones, and so it measures the flow ratio in any case. */
static bool is_local_only(const request *request) {
    if (request_text(request, "certificate"))
        return false;
    return request->claims->has_bound && text_equals(request_text(request, "flow-bound"), "none");
}

report *run_prove(request *request) {
    if (!proof_is_within_reach(request))
        return NULL;
    size_t shard = 0;
    size_t shards = 1;
    if (request_text(request, "shard")) {
        shard = settings_count_at(&request->settings, "shard", 0);
        shards = settings_count_at(&request->settings, "shard", 1);
    }
    if (request_text(request, "certificate") && (shards > 1 || request_flag(request, "resume")))
        return request_refuse(request, "--certificate covers a whole proof; leave out %s",
                              shards > 1 ? "--shard" : "--resume");
    request->run.has_shard = true;
    request->run.shard = text_copy(request_text(request, "shard"));

    proof_work self = {.request = request};
    proof_init(&self.proof, request->claims, (int)request_count(request, "jobs"), shards);
    self.proof.covered[shard] = true;
    self.proof.local_only = is_local_only(request);
    self.checkpoint = (checkpoint){
        .request = request,
        .noun = "proof",
        .work = &self,
        .resume = resume,
        .report_so_far = report_so_far,
        .final_report = final_report,
    };
    report *report = walk_cones(&self);
    checkpoint_clear(&self.checkpoint);
    proof_clear(&self.proof);
    return report;
}
