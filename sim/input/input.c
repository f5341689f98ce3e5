#include "sim/input/input.h"
#include "sim/memory.h"

#include <errno.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

void input_init(input *self) {
    *self = (input){0};
    instance_init(&self->instance);
}

void input_clear(input *input) {
    instance_clear(&input->instance);
    free(input->release_column);
    free(input->size_column);
    free(input->note);
}

static bool add(input *input, const char *release_text, const char *size_text, failure *failure) {
    if (!release_text || !size_text)
        return failure_set(failure, "a job needs a release and a size");
    mpq_t release, size;
    mpq_inits(release, size, NULL);
    bool read = exact_parse(release, release_text, strlen(release_text), failure) &&
                exact_parse(size, size_text, strlen(size_text), failure);
    if (read && (mpq_sgn(release) < 0 || mpq_sgn(size) < 0))
        read = failure_set(failure, "%s,%s is negative; sizes must be above 0", release_text, size_text);
    if (read && mpq_sgn(size))
        instance_add(&input->instance, release, size);
    input->skipped += !mpq_sgn(size);
    mpq_clears(release, size, NULL);
    return read;
}

static bool read_table(input *input, FILE *stream, failure *failure) {
    input->format = "table";
    input->release_column = memory_format("release");
    input->size_column = memory_format("size");
    char *line = NULL;
    size_t room = 0;
    bool read = true;
    for (size_t number = 1; read && getline(&line, &room, stream) > 0; number++) {
        line[strcspn(line, "\r\n")] = 0;
        char *size = line, *release = strsep(&size, ",");
        if (*release && (number > 1 || strcmp(release, "release") != 0))
            read = add(input, release, size, failure) || failure_prefix(failure, "%zu: ", number);
    }
    free(line);
    return read;
}

static bool read_json(input *input, FILE *stream, failure *failure) {
    input->format = "json";
    json_t *root = json_loadf(stream, 0, NULL), *job;
    json_t *list = json_object_get(json_object_get(root, "counterexample"), "instance");
    list = list ? list : json_object_get(root, "instance");
    list = list ? list : json_object_get(json_object_get(root, "flow"), "instance");
    size_t index;
    bool read = !json_is_object(json_object_get(root, "tail")) || failure_set(failure, " cannot read a tail");
    json_array_foreach(list, index, job) {
        read = read && add(input, json_string_value(json_array_get(job, 0)),
                           json_string_value(json_array_get(job, 1)), failure);
    }
    json_decref(root);
    return read;
}

bool input_read(input *input, const char *path, const input_options *options, failure *failure) {
    if (options->release_column || options->size_column || options->size_scale)
        return failure_set(failure, "%s: columns cannot be chosen or scaled", path);
    FILE *stream = strcmp(path, "-") ? fopen(path, "re") : stdin;
    if (!stream)
        return failure_set(failure, "%s: cannot read: %s; check the path", path, strerror(errno));
    bool read = (ungetc(getc(stream), stream) == '{' ? read_json : read_table)(input, stream, failure);
    if (stream != stdin)
        fclose(stream);
    if (!read)
        return failure_prefix(failure, "%s:", path);
    instance_sort(&input->instance);
    return input->instance.jobs || failure_set(failure, "%s: no jobs; give rows of release,size", path);
}
