/* The program slfcheck-referee: it opens a file, has it checked, and gives the exit status. */
#include "referee/referee.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

/* The exit statuses. A file with no evidence in it counts as unreadable. */
enum { GOOD = 0, UNREADABLE = 2, BAD = 3 };

/* zlib reads a file the same whether it is gzipped or not. It ignores plain bytes after gzipped ones. */
typedef struct {
    const char *name;
    gzFile file;
    size_t values; /* So many JSON values have been begun. */
} evidence_file;

/* Prints a message after all that has been said so far, and returns `status`. */
static int fail(int status, const char *subject, const char *message) {
    fflush(stdout);
    fprintf(stderr, "%s: %s\n", subject, message);
    return status;
}

static int fail_at_value(int status, const evidence_file *input, const char *message) {
    fflush(stdout);
    fprintf(stderr, "%s: %s, at value %zu\n", input->name, message, input->values);
    return status;
}

static int fail_to_read(const evidence_file *input) {
    return fail_at_value(UNREADABLE, input, "this is not whole JSON; give the file as it was written");
}

static int fail_for_no_evidence(const evidence_file *input) {
    return fail(UNREADABLE, input->name,
                "there is no evidence in it; to repeat a run, use 'slfcheck replay'");
}

/* Evidence is not called good unless all that it shows could be printed. */
static int succeed(void) {
    puts("The evidence is good.");
    if (fflush(stdout) != 0 || ferror(stdout))
        return UNREADABLE;
    return GOOD;
}

/* Skips white space, and says whether the file ends there. One that is damaged or cut short does not end
 * properly, so the reading of a next value is tried, and fails. */
static bool is_at_end(evidence_file *input) {
    int byte = gzgetc(input->file);
    while (isspace(byte))
        byte = gzgetc(input->file);
    if (byte != EOF) {
        gzungetc(byte, input->file);
        return false;
    }
    int error;
    gzerror(input->file, &error);
    return error == Z_OK;
}

/* Gives Jansson one byte at a time, so that it takes nothing of the next value. Returns how many it gave. */
static size_t give_byte(void *buffer, size_t room, void *context) {
    (void)room;
    evidence_file *input = context;
    int byte = gzgetc(input->file);
    if (byte == EOF)
        return 0;
    *(unsigned char *)buffer = (unsigned char)byte;
    return 1;
}

/* Returns the next value, or NULL if it is unreadable. A key that came twice could mean two things. */
static json_t *read_value(evidence_file *input) {
    input->values++;
    return json_load_callback(give_byte, input, JSON_DISABLE_EOF_CHECK | JSON_REJECT_DUPLICATES, NULL);
}

static int check_lines(referee *referee, evidence_file *input, const json_t *head) {
    const char *objection = referee_read(referee, head);
    while (objection == NULL && !is_at_end(input)) {
        json_t *line = read_value(input);
        if (line == NULL)
            return fail_to_read(input);
        objection = referee_read(referee, line);
        json_decref(line);
    }
    if (objection != NULL)
        return fail_at_value(BAD, input, objection);
    if (!referee_is_convinced(referee))
        return fail(BAD, input->name, "it ends before its totals");
    referee_state(stdout, referee);
    return succeed();
}

static int check_certificate(evidence_file *input, const json_t *head) {
    referee *referee = referee_new();
    int status = check_lines(referee, input, head);
    referee_free(referee);
    return status;
}

static int fail_for_second_value(evidence_file *input) {
    json_t *second = read_value(input);
    if (second == NULL)
        return fail_to_read(input);
    json_decref(second);
    return fail_at_value(BAD, input, "only a certificate has more than one value");
}

static int check_single_value(evidence_file *input, const json_t *value) {
    if (!is_at_end(input))
        return fail_for_second_value(input);
    SCOPED(inspection, inspection);
    inspection.stream = stdout;
    referee_check_file(&inspection, value);
    if (inspection.objection[0] != '\0')
        return fail(BAD, input->name, inspection.objection);
    if (inspection.confirmed == 0)
        return fail_for_no_evidence(input);
    return succeed();
}

static bool is_head_of_certificate(const json_t *value) {
    const char *command = json_string_value(json_object_get(value, "command"));
    return command != NULL && strcmp(command, "certificate") == 0;
}

static int check_file(evidence_file *input) {
    if (is_at_end(input))
        return fail_for_no_evidence(input);
    json_t *first = read_value(input);
    if (first == NULL)
        return fail_to_read(input);
    int status;
    if (is_head_of_certificate(first))
        status = check_certificate(input, first);
    else
        status = check_single_value(input, first);
    json_decref(first);
    return status;
}

static gzFile open_file(const char *name) {
    if (strcmp(name, "-") == 0)
        return gzdopen(STDIN_FILENO, "rb");
    return gzopen(name, "rb");
}

static void *allocate(size_t bytes) { return memory_resize(NULL, bytes, 1); }

static void *reallocate(void *block, size_t old_bytes, size_t bytes) {
    (void)old_bytes;
    return memory_resize(block, bytes, 1);
}

/* With their own allocators, GMP would abort when memory runs out, and Jansson would blame the file. */
static void set_allocators(void) {
    mp_set_memory_functions(allocate, reallocate, NULL);
    json_set_alloc_funcs(allocate, free);
}

int main(int argc, char **argv) {
    static const char help[] = "checks a certificate, a counterexample, or the witnesses of ratio or tight. "
                               "FILE may be gzipped, or -.\n"
                               "Exits with 0 if the evidence is good, 3 if it is not, and 2 if there is none";
    if (argc != 2 || strcmp(argv[1], "--help") == 0)
        return fail(UNREADABLE, "usage: slfcheck-referee FILE", help);
    set_allocators();
    evidence_file input = {.name = argv[1], .file = open_file(argv[1])};
    if (input.file == NULL)
        return fail(UNREADABLE, input.name, "cannot open it; check its name");
    int status = check_file(&input);
    gzclose(input.file);
    return status;
}
