#include "report/results/run.h"
#include "version.h"

#include <glpk.h>
#include <jansson.h>
#include <time.h>

#ifdef __clang__
#define COMPILER __VERSION__
#else
#define COMPILER "gcc " __VERSION__
#endif

static const shape libraries_shape = OBJECT_SHAPE(
    library_versions, FIELD(library_versions, gmp), FIELD(library_versions, glpk),
    FIELD(library_versions, jansson));

static const shape shards_shape =
    OBJECT_SHAPE(sweep_shards, FIELD(sweep_shards, count), FIELD(sweep_shards, indices));

static const shape search_shape = OBJECT_SHAPE(
    power_search, FIELD(power_search, seconds), FIELD(power_search, instances),
    FIELD(power_search, estimates), FIELD(power_search, jobs), FIELD(power_search, runs),
    FIELD(power_search, fault, .only_if = FLAG(power_search, failed)),
    FIELD(power_search, input, .presence = OR_NULL, .only_if = FLAG(power_search, failed)));

static const shape files_shape = OBJECT_SHAPE(
    fuzz_files, FIELD(fuzz_files, corpus_read), FIELD(fuzz_files, corpus_ignored),
    FIELD(fuzz_files, unsaved, .presence = OR_NULL), FIELD(fuzz_files, kept_inputs));

const shape run_shape = OBJECT_SHAPE(
    run_details, FIELD(run_details, version), FIELD(run_details, commit), FIELD(run_details, dirty),
    FIELD(run_details, compiler), FIELD_AS(run_details, libraries, &libraries_shape),
    FIELD(run_details, threads), FIELD(run_details, seconds), FIELD(run_details, finished),
    FIELD(run_details, thread_seconds, .only_if = FLAG(run_details, merged)),
    FIELD_AS(run_details, shards, POINTER_TO(&shards_shape), .presence = UNLESS_EMPTY),
    FIELD(run_details, time_limit, .presence = OR_NULL, .only_if = FLAG(run_details, has_time_limit)),
    FIELD(run_details, shard, .presence = OR_NULL, .only_if = FLAG(run_details, has_shard)),
    FIELD_AS(run_details, files, &files_shape, .flat = true, .only_if = FLAG(run_details, has_files)),
    FIELD_AS(run_details, searches, LIST_OF(&search_shape), .presence = UNLESS_EMPTY),
    FIELD(run_details, instances, .presence = UNLESS_EMPTY));

void run_details_stamp(run_details *self) {
    self->version = text_copy(SLFCHECK_VERSION);
    self->commit = text_copy(SLFCHECK_COMMIT);
    self->dirty = SLFCHECK_DIRTY;
    self->compiler = text_copy(COMPILER);
    self->libraries.gmp = text_copy(gmp_version);
    self->libraries.glpk = text_copy(glp_version());
    self->libraries.jansson = text_copy(jansson_version_str());

    time_t now = time(NULL);
    struct tm utc;
    gmtime_r(&now, &utc);
    char finished[32];
    strftime(finished, sizeof finished, "%FT%TZ", &utc);
    self->finished = text_copy(finished);
}
