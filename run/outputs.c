#include "run/outputs.h"

#include <sys/stat.h>

static bool is_dash(const char *path) { return text_equals(path, "-"); }

static bool spares(const char *path, const char *input, failure *failure) {
    if (file_is_regular(input) && file_is_same(path, input))
        return failure_set(failure, "%s: this is the file being read; choose another name for the output",
                           path);
    return true;
}

static bool spares_operands(request *request, const char *path) {
    if (request->command->updates)
        return true;
    for (size_t i = 0; request_file(request, i); i++)
        if (!spares(path, request_file(request, i), &request->failure))
            return false;
    return true;
}

static bool name_one_file(const char *a, const char *b) {
    return file_is_same(a, b) || (is_dash(a) && is_dash(b));
}

static bool spares_other_options(request *request, const setting *output) {
    failure *failure = &request->failure;
    EACH (other, &request->settings) {
        if (other == output || !other->text)
            continue;
        if (other->option->kind == OPTION_INPUT && !spares(output->text, other->text, failure))
            return false;
        if (other->option->kind == OPTION_OUTPUT && name_one_file(output->text, other->text))
            return failure_set(failure, "--%s and --%s both name one file, %s; give each its own",
                               output->option->name, other->option->name, output->text);
    }
    return true;
}

static bool has_content(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && status.st_size > 0;
}

/* Of two runs at once, the later would replace the other's report, and both would share a checkpoint. */
static bool reserve(request *request, const setting *output) {
    const char *path = output->text;
    if (!output->option->locks || file_is_stream(path))
        return true;
    owned char *real = realpath(path, NULL);
    owned char *lock = memory_format("%s.lock", text_or(real, path));
    bool is_the_users = has_content(lock); /* a lock is empty, so any other file of its name stays */
    if (file_lock(&request->monitor->files, lock, is_the_users) == LOCK_BUSY)
        return failure_set(&request->failure,
                           "%s: another run is writing this file; wait for it, or choose another --%s", path,
                           output->option->name);
    return true;
}

static bool check_output(request *request, const setting *output) {
    failure *failure = &request->failure;
    if (!spares_other_options(request, output))
        return false;
    if (is_dash(output->text) && output->option->dash)
        return true;
    if (is_dash(output->text))
        return failure_set(failure, "\"-\" names no file to write; give a file's name, or --json "
                                    "for the report on standard output");
    if (!spares_operands(request, output->text))
        return false;
    if (!file_check_writable(output->text, failure))
        return false;
    return reserve(request, output);
}

bool outputs_check(request *request) {
    EACH (setting, &request->settings)
        if (setting->option->kind == OPTION_OUTPUT && setting->text && !check_output(request, setting))
            return false;
    return true;
}
