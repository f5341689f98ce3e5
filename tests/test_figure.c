/* Which witness --svg draws for each kind of report. tests/cli/pictures.sh has the options. */
#include "command/options.h"
#include "command/table.h"
#include "report/stored.h"
#include "run/figure.h"
#include "tests/support.h"

#include <string.h>
#include <unistd.h>

/* `words` are options and their values, and end with NULL. */
static void add_words(arguments *given, const char *const *words) {
    for (size_t i = 0; words[i] != NULL; i += 2)
        arguments_set(given, words[i], words[i + 1]);
}

static char *read_and_remove(const char *path) {
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    char *text = NULL;
    size_t capacity = 0;
    assert_true(getdelim(&text, &capacity, '\0', file) > 0);
    fclose(file);
    remove(path);
    return text;
}

static char *figure_with(const report *report, const char *const *words) {
    static const command drawing = {.name = "drawing", .options = {figure_options}};
    char path[] = "/tmp/figure-XXXXXX";
    close(mkstemp(path));
    SCOPED(arguments, given);
    arguments_set(&given, "svg", path);
    add_words(&given, words);
    monitor monitor = monitor_new();
    request request = {.command = &drawing, .commands = all_commands, .monitor = &monitor};
    assert_true(request_parse(&request, &given));
    assert_true(figure_check(&request));
    figure_draw(&request, report);
    assert_false(request.unsaved);
    request_clear(&request);
    return read_and_remove(path);
}

static char *figure_of(const report *report) { return figure_with(report, (const char *[]){NULL}); }

static void assert_shows(const char *svg, const char *text) {
    if (!strstr(svg, text))
        fail_msg("no \"%s\" in:\n%.2000s", text, svg);
}

static report *stored_report(const char *name) {
    owned char *path = memory_format("tests/reports/format-1/%s.json", name);
    SCOPED(stored_file, file);
    failure failure;
    assert_true(stored_file_open(&file, path, &failure));
    report *stored = stored_file_read(&file, command_of_kind(all_commands, file.kind)->options, &failure);
    assert_non_null(stored);
    return stored;
}

static report *sweep_report(const char *const *words) {
    SCOPED(arguments, given);
    add_words(&given, (const char *[]){"threads", "1", "cross-check", "0", NULL});
    add_words(&given, words);
    monitor monitor = monitor_new();
    const command *sweep = command_named(all_commands, "sweep");
    request request = {.command = sweep, .commands = all_commands, .monitor = &monitor};
    assert_true(request_parse(&request, &given));
    report *swept = sweep->run(&request);
    assert_non_null(swept);
    assert_true(swept->verdict == VERDICT_HOLDS || swept->verdict == VERDICT_VIOLATED);
    request_clear(&request);
    return swept;
}

static void searches_give_their_witnesses(void **state) {
    (void)state;
    const struct {
        const char *name, *title, *mark;
    } cases[] = {{"sweep", ">The worst flow ratio found<", "holds throughout"},
                 {"fuzz", ">The worst flow ratio found<", "holds throughout"},
                 {"sweep-violated", ">A counterexample<", "first violation"},
                 {"fuzz-violated", ">A counterexample<", "first violation"},
                 {"audit-violated", ">A failed lemma<", ">induction<"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        owned_report *stored = stored_report(cases[i].name);
        owned char *svg = figure_of(stored);
        assert_shows(svg, cases[i].title);
        assert_shows(svg, cases[i].mark);
    }
}

static void an_index_gives_the_picture_that_its_jobs_do(void **state) {
    (void)state;
    owned_report *swept =
        sweep_report((const char *[]){"eps", "1/2,1/3", "jobs", "2,9", "instances", "20", "seed", "5",
                                      "policy", "sprpt", "error", "1/2,2", "bound", "none", NULL});
    owned char *from_jobs = figure_of(swept);
    EACH (cell, &swept->sweep.cells) {
        instance_free(cell->worst_flow->instance);
        cell->worst_flow->instance = NULL;
    }
    owned char *from_index = figure_of(swept);
    assert_shows(from_jobs, ">9 jobs at");
    assert_string_equal(from_jobs, from_index);
}

static void a_witness_too_long_to_list_is_drawn(void **state) {
    (void)state;
    owned_report *swept =
        sweep_report((const char *[]){"eps", "1/2", "jobs", "1001", "instances", "2", NULL});
    owned char *svg = figure_of(swept);
    assert_shows(svg, ">1,001 jobs at");
}

/* Three jobs that share the machine, and then a tail. */
static ratio_witness three_jobs_and_a_tail(void) {
    SCOPED(instance, jobs);
    test_instance(&jobs, "0,1 0,1 0,1");
    SCOPED(tail, tail);
    mpq_set_ui(tail.start, 2, 1);
    mpq_set_ui(tail.size, 1, 10);
    mpz_set_ui(tail.count, 10000);
    SCOPED(mpq_t, ratio);
    mpq_set_ui(ratio, 2004, 1003);
    return ratio_witness_of(&jobs, &tail, ratio);
}

static report *ratio_report(void) {
    report *made = report_new(KIND_RATIO, VERDICT_HOLDS);
    made->measured = true;
    SCOPED(arguments, given);
    add_words(&given, (const char *[]){"eps", "0", "policy", "ps", "jobs", "3", NULL});
    failure failure;
    assert_true(
        settings_parse(&made->ratio.config, command_named(all_commands, "ratio")->options, &given, &failure));

    policy_bounds *policy = &made->ratio.first;
    policy->claim = NEW(claim);
    test_claim(policy->claim, (claim_text){.eps = "0", .policy = "ps", .bound = "none"});
    policy->lower_bound = NEW(ratio_witness);
    *policy->lower_bound = three_jobs_and_a_tail();
    ratio_witness *listed = list_push(&policy->by_jobs);
    *listed = three_jobs_and_a_tail();
    return made;
}

static void a_ratio_gives_its_chart_or_its_witness(void **state) {
    (void)state;
    owned_report *ratio = ratio_report();
    owned char *chart = figure_of(ratio);
    assert_shows(chart, "ratio at ε = 0</text>");

    owned char *bare = figure_with(ratio, (const char *[]){"bare", "true", NULL});
    assert_null(strstr(bare, "ratio at ε = 0</text>"));
    assert_shows(bare, ">jobs, without the tail<");
    assert_shows(bare, "ps: at least 1.9980");

    owned char *witness = figure_with(ratio, (const char *[]){"window", "0,3", NULL});
    assert_shows(witness, "With the tail, the flow ratio is at least 2004/1003");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(searches_give_their_witnesses),
        cmocka_unit_test(an_index_gives_the_picture_that_its_jobs_do),
        cmocka_unit_test(a_witness_too_long_to_list_is_drawn),
        cmocka_unit_test(a_ratio_gives_its_chart_or_its_witness),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
