/* Known jobs, written in random mixes of separator, notation, columns and clutter, are never misread.
 * A file may be refused only where it reads two ways. */
#include "base/memory.h"
#include "input/input.h"
#include "tests/support.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_JOBS = 5, MOST_COLUMNS = 5 };

#define ONE_OF(seed, ...)                                                                                    \
    ((const char *[]){__VA_ARGS__})[test_random(seed, COUNT(((const char *[]){__VA_ARGS__})))]

typedef struct {
    FILE *stream;
    uint64_t *seed;
    const char *separator, *line_end, *mark, *group;
    bool quote_all, padded, named, trailing_separator;
    size_t columns, release, size;
} dialect;

static bool one_in(uint64_t *seed, uint64_t count) { return test_random(seed, count) == 0; }

static bool is_spaced(const dialect *dialect) { return *dialect->separator == ' '; }

static dialect draw_dialect(uint64_t *seed) {
    dialect drawn = {.seed = seed, .columns = 2, .size = 1};
    drawn.separator = ONE_OF(seed, ",", ", ", ";", "\t", "|", " ", "   ");
    drawn.line_end = ONE_OF(seed, "\n", "\r\n", "\r");
    drawn.mark = ONE_OF(seed, ".", ",");
    drawn.group = ONE_OF(seed, "", "", " ", "\u00a0", "'", *drawn.mark == '.' ? "," : ".");
    drawn.quote_all = one_in(seed, 4);
    drawn.padded = one_in(seed, 4);
    drawn.trailing_separator = one_in(seed, 4);
    drawn.named = !one_in(seed, 4);
    if (drawn.named) {
        drawn.columns += test_random(seed, MOST_COLUMNS - 1);
        drawn.release = test_random(seed, drawn.columns);
        drawn.size = (drawn.release + 1 + test_random(seed, drawn.columns - 1)) % drawn.columns;
    }
    return drawn;
}

static const char *draw_other_cell(const dialect *dialect, bool header) {
    if (header)
        return ONE_OF(dialect->seed, "id", "user name", "cores", "end (s)");
    return ONE_OF(dialect->seed, "", "7", "2.5", "job 1", "a, b; c|d", "1 2 3", "é");
}

static void put_cell(const dialect *dialect, const char *cell) {
    bool needs_quotes = strchr(cell, *dialect->separator) != NULL || (is_spaced(dialect) && *cell == '\0');
    if (dialect->quote_all || needs_quotes)
        fprintf(dialect->stream, "\"%s\"", cell);
    else
        fputs(cell, dialect->stream);
}

static void put_row(const dialect *dialect, const char *release, const char *size, bool header) {
    for (size_t i = 0; i < dialect->columns; i++) {
        if (i > 0)
            fputs(dialect->separator, dialect->stream);
        if (i == dialect->release)
            put_cell(dialect, release);
        else if (i == dialect->size)
            put_cell(dialect, size);
        else
            put_cell(dialect, draw_other_cell(dialect, header));
    }
    if (dialect->trailing_separator)
        fputs(dialect->separator, dialect->stream);
    fputs(dialect->line_end, dialect->stream);
    if (one_in(dialect->seed, 5))
        fprintf(dialect->stream, "%s%s", ONE_OF(dialect->seed, "", "  ", "# 1, 2; 3"), dialect->line_end);
}

static char *write_number(const dialect *dialect, uint64_t thousandths) {
    unsigned long units = thousandths / 1000;
    unsigned long fraction = thousandths % 1000;
    int decimals = 3;
    while (!dialect->padded && decimals > 0 && fraction % 10 == 0) {
        fraction /= 10;
        decimals--;
    }
    const char *mark = decimals > 0 ? dialect->mark : "";
    if (units < 1000)
        return memory_format("%lu%s%.*lu", units, mark, decimals, fraction);
    return memory_format("%lu%s%03lu%s%.*lu", units / 1000, dialect->group, units % 1000, mark, decimals,
                         fraction);
}

/* With a point between thousands, only a file that also shows its decimal comma can be told from decimals. */
static void write_file(dialect *dialect, uint64_t thousandths[][2], size_t jobs) {
    static const uint64_t steps[] = {1, 125, 500, 1000, 100000};
    uint64_t *seed = dialect->seed;
    if (dialect->named) {
        fprintf(dialect->stream, "%s", ONE_OF(seed, "", "", "Arrival and burst times\n", "Run 1, 2024;\n\n"));
        const char *release = ONE_OF(seed, "release", "Arrival Time", "submit_time");
        put_row(dialect, release, ONE_OF(seed, "size", "Burst Time", "DURATION (s)"), true);
    }
    for (size_t j = 0; j < jobs; j++) {
        char *cells[2];
        for (int i = 0; i < 2; i++) {
            thousandths[j][i] = (1 + test_random(seed, 300)) * steps[test_random(seed, COUNT(steps))];
            if (*dialect->group == '.' && j + 1 == jobs && i == JOB_SIZE)
                thousandths[j][i] = dialect->padded ? 500 : 2500;
            cells[i] = write_number(dialect, thousandths[j][i]);
        }
        put_row(dialect, cells[0], cells[1], false);
        free(cells[0]);
        free(cells[1]);
    }
}

static bool has_jobs(const instance *instance, uint64_t thousandths[][2], size_t jobs) {
    long scale = mpz_get_si(instance->scale);
    bool same = instance->jobs == jobs;
    for (size_t j = 0; same && j < jobs; j++) {
        const uint64_t *written = thousandths[instance_row(instance, j)];
        same = instance->release[j] * 1000 == (long)written[0] * scale &&
               instance->size[j] * 1000 == (long)written[1] * scale;
    }
    return same;
}

static void no_dialect_is_misread(void **state) {
    (void)state;
    uint64_t seed = 1;
    uint64_t thousandths[MOST_JOBS][2];
    size_t refused = 0;
    size_t rounds = test_rounds(4000);
    for (size_t round = 0; round < rounds; round++) {
        char *text;
        size_t length;
        size_t jobs = 1 + test_random(&seed, MOST_JOBS);
        dialect dialect = draw_dialect(&seed);
        dialect.stream = open_memstream(&text, &length);
        write_file(&dialect, thousandths, jobs);
        fclose(dialect.stream);

        FILE *file = fmemopen(text, length, "r");
        input input;
        failure failure;
        input_init(&input);
        bool read = input_read_stream(&input, file, "f", &(input_options){0}, &failure);
        if (read && !has_jobs(&input.instance, thousandths, jobs))
            fail_msg("misread\n%s", text);
        if (!read && strstr(failure.message, "reads two ways") == NULL)
            fail_msg("%s\n%s", failure.message, text);
        if (!read)
            refused++;
        input_clear(&input);
        fclose(file);
        free(text);
    }
    assert_true(refused < rounds / 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_dialect_is_misread)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
