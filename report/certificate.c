/* Writes a certificate while its proof runs. report/certificate_check.c reads it. */
#include "report/certificate.h"
#include "report/document.h"
#include "verify/prove/farkas.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

struct certificate {
    atomic_file file;
    gzFile packed;
    int error; /* of the first write that failed */
};

typedef struct {
    uint64_t format;
    char *command;
    conclusion verdict;
    certificate_head head;
} first_line;

static const shape first_line_shape = OBJECT_SHAPE(
    first_line, FIELD(first_line, format), FIELD(first_line, command), FIELD(first_line, verdict),
    FIELD_AS(first_line, head, &certificate_head_shape, .flat = true));

typedef struct {
    uint64_t cones;
    flow_supremum *flow;
} last_line;

static const shape last_line_shape =
    OBJECT_SHAPE(last_line, FIELD(last_line, cones),
                 FIELD_AS(last_line, flow, POINTER_TO(&flow_supremum_shape), .presence = OR_NULL));

/* zlib may fail without setting errno. */
static void note_error(certificate *self) {
    if (self->error == 0)
        self->error = errno != 0 ? errno : EIO;
}

static void write_text(void *context, const char *text, size_t length) {
    certificate *self = context;
    if (self->error != 0)
        return;
    if (gzfwrite(text, 1, length, self->packed) != length)
        note_error(self);
}

static void write_line(certificate *self, const shape *shape, const void *value) {
    owned char *text = document_text(shape, value);
    write_text(self, text, strlen(text));
    write_text(self, "\n", 1);
}

static void write_head(certificate *self, const proof *proof) {
    first_line line = {
        .format = REPORT_FORMAT,
        .command = text_copy(report_kinds[KIND_CERTIFICATE].name),
        .verdict = {VERDICT_HOLDS, .measured = claim_is_empty(proof->claim)},
        .head = {claim_new_copy(proof->claim), proof->jobs},
    };
    write_line(self, &first_line_shape, &line);
    shape_clear(&first_line_shape, &line);
}

/* With a T, zlib writes the bytes as they are. */
static const char *zlib_mode(const char *path) {
    return text_equals(strrchr(path, '.'), ".gz") ? "wb" : "wbT";
}

certificate *certificate_open(const char *path, const proof *proof, failure *failure) {
    certificate *self = NEW(certificate);
    if (!atomic_file_open(&self->file, path, failure)) {
        free(self);
        return NULL;
    }
    self->packed = gzdopen(dup(fileno(self->file.stream)), zlib_mode(path));
    if (!self->packed)
        self->error = EMFILE;
    write_head(self, proof);
    return self;
}

/* There are millions of cones, so their lines are printed without Jansson. */

static void print_integer(FILE *stream, integer value) {
    if (integer_is_small(value)) {
        fprintf(stream, "\"%" PRId64 "\"", value);
        return;
    }
    SCOPED(mpz_t, big);
    integer_to_gmp(big, value);
    gmp_fprintf(stream, "\"%Zd\"", big);
}

static void print_split(FILE *stream, const vector *split, int entries) {
    fputs("{\"split\":[", stream);
    for (int entry = 0; entry < entries; entry++) {
        if (entry > 0)
            fputc(',', stream);
        print_integer(stream, vector_at(split, entry));
    }
    fputs("]}", stream);
}

static void print_sum(FILE *stream, const reason *reason) {
    fputs("{\"sum\":{", stream);
    for (size_t term = 0; term < reason->terms; term++) {
        if (term > 0)
            fputc(',', stream);
        fprintf(stream, "\"%zu\":", reason->fact[term]);
        print_integer(stream, reason->multiplier[term]);
    }
    fputs("}}", stream);
}

typedef struct {
    FILE *stream;
    const path *path;
    bool has_facts;
} cone_line;

static void begin_line(cone_line *line) {
    fprintf(line->stream, "{\"jobs\":%d,\"facts\":[", line->path->jobs);
    line->has_facts = false;
}

/* NULL ends ALG's facts, which have a line of their own. */
static void print_fact(void *context, const reason *reason) {
    cone_line *line = context;
    if (!reason) {
        fputs("]}\n", line->stream);
        begin_line(line);
        return;
    }
    if (line->has_facts)
        fputc(',', line->stream);
    line->has_facts = true;
    if (reason->split)
        print_split(line->stream, reason->split, line->path->entries);
    else
        print_sum(line->stream, reason);
}

static void print_cone(FILE *stream, const leaf *leaf) {
    cone_line line = {.stream = stream, .path = leaf->path};
    begin_line(&line);
    SCOPED(mpq_t, ratio);
    farkas_explain(ratio, leaf, print_fact, &line);
    gmp_fprintf(stream, "],\"ratio\":\"%Qd\"}\n", ratio);
}

transcript certificate_transcript(certificate *self) { return (transcript){print_cone, write_text, self}; }

static void close_with_totals(certificate *self, const prove_result *result) {
    write_line(self, &last_line_shape, &(last_line){result->cones, result->flow});
    if (gzclose(self->packed) != Z_OK)
        note_error(self);
}

bool certificate_commit(certificate *self, const prove_result *result, failure *failure) {
    close_with_totals(self, result);
    bool written = false;
    if (self->error == 0) {
        written = atomic_file_commit(&self->file, failure);
    } else {
        failure_format(failure, "%s: cannot write: %s; free some space, or end the name in .gz",
                       self->file.path, strerror(self->error));
        atomic_file_discard(&self->file);
    }
    free(self);
    return written;
}

void certificate_discard(certificate *self, const prove_result *result) {
    close_with_totals(self, result);
    atomic_file_discard(&self->file);
    free(self);
}
