/* Tells the steps in sacct's output from its jobs. */
#include "input/sacct.h"

static bool is_job_and_then(span name, const char *words) {
    if (!span_skip(&name, "job"))
        return false;
    if (is_among(span_peek(name, 0), " _-"))
        name.at++;
    return span_is(name, words);
}

bool sacct_names_id(span name) { return is_job_and_then(name, "id idraw"); }
bool sacct_names_job_name(span name) { return is_job_and_then(name, "name"); }

/* sacct ends an id that does not fit its column with a +. */
static bool is_cut_short(span id) { return is_digit(span_peek(id, 0)) && id.end[-1] == '+'; }

/* The dot in an id that starts with a job's number, or NULL. */
static const char *find_dot(span id) {
    if (!is_digit(span_peek(id, 0)))
        return NULL;
    return memchr(id.at, '.', span_length(id));
}

/* Outside Slurm's output 12.0 is just a number. */
static bool is_id_of_step(const job_reader *reader, span id, const char *dot, bool from_slurm) {
    span job = {id.at, dot};
    span step = {dot + 1, id.end};
    if (span_is(step, "batch extern interactive"))
        return true;
    return from_slurm && (is_cut_short(id) || span_equal(job, span_of(reader->last_job.text)));
}

/* This is for a row whose id is absent, or cut short. A name can give away that there are steps, but not
 * which: srun's have any name. */
static bool check_without_id(job_reader *reader, span id, span name) {
    bool cut = !span_is_empty(id);
    if (cut || reader->sacct)
        reader->noted[NOTED_POSSIBLE_STEPS]++;
    bool starts_as_last_job = cut && strncmp(reader->last_job.text, id.at, span_length(id) - 1) == 0;
    if (starts_as_last_job || span_is(name, "batch extern"))
        return failure_set(
            reader->failure,
            "\"%s\" may be a step of a job, which only a whole JobID shows; give sacct --allocations, or "
            "--parsable2 with JobID in its --format",
            span_show(cut ? id : name).text);
    return true;
}

/* Ids like 12.0 are those of jobs only if the file has no id without a dot. */
static bool check_id_of_job(job_reader *reader, span id, const char *dot) {
    if (dot == NULL)
        reader->last_job = span_show(id);
    else if (dot + 1 < id.end && is_digit(dot[1]))
        reader->stray_step = span_show(id);
    if (!shown_is_empty(&reader->stray_step) && !shown_is_empty(&reader->last_job))
        return failure_set(reader->failure,
                           "\"%s\" may be a step, but is not below its job; use sacct --allocations",
                           reader->stray_step.text);
    return true;
}

bool sacct_find_step(job_reader *reader, bool *is_step, span id, span name, span size) {
    bool from_slurm = reader->sacct || reader->columns[SIZE].slurm || span_has(size, ':');
    const char *dot = find_dot(id);
    *is_step = dot != NULL && is_id_of_step(reader, id, dot, from_slurm);
    if (*is_step) {
        reader->noted[NOTED_STEPS]++;
        return true;
    }
    if (!from_slurm)
        return true;
    if (span_is_empty(id) || is_cut_short(id))
        return check_without_id(reader, id, name);
    return check_id_of_job(reader, id, dot);
}
