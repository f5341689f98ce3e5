#include "command/prove/certificate.h"
#include "base/file.h"
#include "base/memory.h"
#include "verify/prove/farkas.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

struct certificate {
    atomic_file file;
    gzFile packed;
    int error; /* of the first write that failed */
};

static void write_text(void *context, const char *text, size_t length) {
    certificate *certificate = context;
    if (!certificate->error && gzfwrite(text, 1, length, certificate->packed) != length)
        certificate->error = errno ? errno : EIO;
}

static void write_line(certificate *certificate, json_t *value) {
    owned char *text = json_dumps(value, JSON_COMPACT);
    if (!text)
        memory_exhausted();
    write_text(certificate, text, strlen(text));
    write_text(certificate, "\n", 1);
    json_decref(value);
}

static json_t *certificate_head(const claim *claim, int jobs) {
    json_t *head = report_new("certificate", VERDICT_HOLDS);
    if (claim_is_empty(claim))
        object_put(head, "verdict", json_string(MEASURED));
    claim_put_json(head, claim);
    object_put(head, "jobs", count_to_json(jobs));
    return head;
}

certificate *certificate_open(const char *path, const proof *proof, failure *failure) {
    certificate *self = memory_new(1, sizeof *self);
    if (!atomic_file_open(&self->file, path, failure)) {
        free(self);
        return NULL;
    }
    const char *extension = strrchr(path, '.');
    self->packed =
        gzdopen(dup(fileno(self->file.stream)), extension && !strcmp(extension, ".gz") ? "wb" : "wbT");
    self->error = self->packed ? 0 : EMFILE;
    write_line(self, certificate_head(proof->claim, proof->jobs));
    return self;
}

static void print_integer(FILE *stream, integer value) {
    if (integer_is_small(value)) {
        fprintf(stream, "\"%" PRId64 "\"", value);
        return;
    }
    SCOPED(mpz_t, big);
    integer_to_gmp(big, value);
    gmp_fprintf(stream, "\"%Zd\"", big);
}

typedef struct {
    FILE *stream;
    int jobs, entries, facts;
} cone_line;

static void print_fact(void *context, const reason *reason) {
    cone_line *line = context;
    if (!reason) {
        fprintf(line->stream, "]}\n{\"jobs\":%d,\"facts\":[", line->jobs);
        line->facts = 0;
        return;
    }
    fputs(line->facts++ ? "," : "", line->stream);
    fputs(reason->split ? "{\"split\":[" : "{\"sum\":{", line->stream);
    for (int entry = 0; reason->split && entry < line->entries; entry++) {
        fputs(entry ? "," : "", line->stream);
        print_integer(line->stream, vector_at(reason->split, entry));
    }
    for (size_t term = 0; term < reason->terms; term++) {
        fprintf(line->stream, "%s\"%zu\":", term ? "," : "", reason->fact[term]);
        print_integer(line->stream, reason->multiplier[term]);
    }
    fputs(reason->split ? "]}" : "}}", line->stream);
}

static void describe(FILE *stream, const leaf *leaf) {
    SCOPED(mpq_t, ratio);
    fprintf(stream, "{\"jobs\":%d,\"facts\":[", leaf->path->jobs);
    farkas_explain(ratio, leaf, print_fact, &(cone_line){stream, leaf->path->jobs, leaf->path->entries, 0});
    gmp_fprintf(stream, "],\"ratio\":\"%Qd\"}\n", ratio);
}

transcript certificate_transcript(certificate *certificate) {
    return (transcript){describe, write_text, certificate};
}

bool certificate_close(certificate *certificate, const json_t *report, failure *failure) {
    bool proved = report_verdict(report) == VERDICT_HOLDS && object_flag(report, "complete");
    write_line(certificate, json_pack("{sO sO}", "cones", json_object_get(report, "cones"), "flow",
                                      json_object_get(report, "flow")));
    if (gzclose(certificate->packed) != Z_OK && !certificate->error)
        certificate->error = errno ? errno : EIO;
    bool fine = !proved || !certificate->error ||
                failure_set(failure, "%s: cannot write: %s; free some space, or end the name in .gz",
                            certificate->file.path, strerror(certificate->error));
    if (proved && fine)
        fine = atomic_file_commit(&certificate->file, failure);
    else
        atomic_file_discard(&certificate->file);
    free(certificate);
    return fine;
}
