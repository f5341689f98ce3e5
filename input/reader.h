/* The state of reading one job file, which all formats share. */
#pragma once
#include "input/columns.h"
#include "input/reading.h"
#include "input/ticks.h"

/* What the user is told the number of. The first are the rows skipped for want of a value, by its role. */
enum {
    NOTED_STEPS = CELLS,
    NOTED_POSSIBLE_STEPS,
    NOTED_JOINED_PARTS,
    NOTED_COMMENTED_ROWS,
    NOTED_STRAY_QUOTES,
    NOTED_UNKNOWN_NAMES,
    NOTED_TAIL_JOBS,
    NOTED_COUNTS
};

/* Rows wait here, as text, from the first that reads two ways until a later one shows which. */
typedef struct {
    char *bytes;
    size_t length, capacity;
    size_t jobs;             /* the rows among them that have work */
    bool has_padded[CELLS];  /* the column has a value like 1.500 */
    bool has_integer[CELLS]; /* it has one like 800 */
} held_rows;

typedef struct {
    input *input;
    input_options options;
    const char *wanted[ROLES]; /* as `column_choices` */
    uint64_t most_jobs;
    bool scaled; /* the user has said how sizes relate to releases */
    failure *failure;

    /* The format keeps `line` at the place that a refusal should name, or 0. */
    size_t line;
    size_t noted[NOTED_COUNTS];
    size_t job_values; /* BASIC_VALUES, or JOB_VALUES with predictions */
    column columns[CELLS];
    bool has_columns; /* JSON pairs have none to tell of */
    bool swf, sacct;
    char separator; /* of a table */
    conventions conventions;
    shown last_job, stray_step; /* the latest ids of each kind, in sacct's output */

    /* The first job fixes these. */
    bool started;
    value_kind kinds[CELLS];
    bool converted;     /* the columns are in two units, and become seconds */
    bool plain_numbers; /* rows can be read without GMP */
    bool from_earliest; /* the releases are dates or times of day */
    mpq_t origin;       /* the first such release */

    mpq_t last_release; /* less the origin; or the sum of the gaps */
    mpq_ptr values;     /* of the latest row, by role */
    held_rows held;
    tick_writer writer;
} job_reader;

void reader_init(job_reader *self, input *input, const input_options *options, failure *failure);
void reader_clear(job_reader *reader);

/* Call it once, before any column is chosen. `stated` is as for the options' `prepare`. */
bool reader_begin(job_reader *reader, const claim_text *stated);

static inline bool reader_wants(const job_reader *reader, role role) { return reader->wanted[role] != NULL; }
static inline bool reader_predicts(const job_reader *reader) { return reader->job_values == JOB_VALUES; }

/* Whether the user has chosen the column of any of a job's values. */
bool reader_has_choice(const job_reader *reader);

/* The role of the column that is taken away from an END. */
static inline role reader_start(const job_reader *reader) {
    return reader_wants(reader, START) ? START : RELEASE;
}

bool reader_choose_columns(job_reader *reader, first_cells first);

/* Refusals, which return false. The first reads: release "-3" REASON. */
bool reader_refuse_cell(job_reader *reader, role role, span cell, const char *reason);
bool reader_refuse_too_many(job_reader *reader);

/* Gives the input its note, and the names of the columns that were used. */
void reader_describe(job_reader *reader);
