/* What the targets for job files share: any text gives a sound instance, or a refusal that names the file. */
#pragma once
#include "base/memory.h"
#include "input/input.h"

#include <stdlib.h>
#include <string.h>

static void require(bool condition) {
    if (!condition)
        abort();
}

static void require_sound(const instance *instance) {
    require(instance->jobs > 0);
    SCOPED(mpq_t, previous, release, value);
    for (size_t job = 0; job < instance->jobs; job++) {
        require(instance_row(instance, job) < instance->jobs);
        instance_release(release, instance, job);
        require(mpq_cmp(release, previous) >= 0);
        mpq_swap(previous, release);
        for (int which = JOB_SIZE; which < instance_values(instance); which++) {
            instance_value(value, instance, job, which);
            require(mpq_sgn(value) > 0);
        }
    }
}

/* A refusal starts with the file's name, and has a cure after a semicolon. */
static void require_helpful(const failure *failure, const char *name) {
    require(strncmp(failure->message, name, strlen(name)) == 0);
    require(strchr(failure->message, ';') != NULL);
}

/* The length picks the options, so that a seed is just a job file. */
static int fuzz_file(const char *name, const uint8_t *data, size_t size) {
    static const input_options choices[] = {
        {.release_column = "2", .size_column = "1", .size_scale = "1/3"},
        {.size_column = "run time"},
        {.release_column = "a", .size_column = "b"},
        {.predicts = true},
        {.release_column = "1", .start_column = "2", .end_column = "3", .skip_missing = true},
        {.gap_column = "1", .skip_missing = true},
        {.end_column = "end", .predicts = true},
        {.release_column = "time.submission", .size_column = "time.elapsed"},
    };
    enum { VARIANTS = 13 }; /* those past the choices have no options */
    input_options options = {0};
    if (size % VARIANTS < COUNT(choices))
        options = choices[size % VARIANTS];
    options.max_jobs = "300";
    options.max_bytes = "100k";
    FILE *stream = fmemopen((void *)data, size, "r");
    input input;
    failure failure = {0};
    input_init(&input);
    if (input_read_stream(&input, stream, name, &options, &failure))
        require_sound(&input.instance);
    else
        require_helpful(&failure, name);
    input_clear(&input);
    fclose(stream);
    return 0;
}
