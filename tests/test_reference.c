/* Both engines against answers from an independent implementation. */
#include "report/compare.h"
#include "report/results/witness.h"
#include "report/values.h"
#include "report/write.h"
#include "sim/checker.h"
#include "tests/support.h"

/* Clears the figures. */
static void assert_expected(const json_t *line, const char *key, const shape *shape, void *figures) {
    const json_t *expected = json_object_get(json_object_get(line, "expect"), key);
    json_auto_t *found = write_value(shape, figures, RELEASE_LATEST);
    shape_clear(shape, figures);
    failure failure;
    if (!compare_json(&(place){.key = key}, expected, found, &failure))
        fail_msg("%s: %s", json_dumps(line, 0), failure.message);
}

static void assert_gives(const outcome *outcome, const json_t *line) {
    flow_figures flow = flow_figures_of(outcome);
    assert_expected(line, "flow", &flow_figures_shape, &flow);
    local_figures local = local_figures_of(outcome);
    assert_expected(line, "local", &local_figures_shape, &local);
}

/* The claim is in the line's own keys, or in its `args`. */
static void check_case(json_t *line) {
    SCOPED(claim, claim);
    SCOPED(instance, instance);
    SCOPED(outcome, outcome);
    failure failure;
    json_t *args = json_object_get(line, "args");
    for (size_t i = 0; i < json_array_size(args); i += 2)
        json_object_set(line, json_string_value(json_array_get(args, i)) + 2, json_array_get(args, i + 1));
    claim_text text;
    for (size_t part = 0; part < CLAIM_PARTS; part++)
        claim_text_set(&text, part, object_text(line, claim_part_key(part)));
    assert_true(claim_parse(&claim, &text, &failure));
    assert_true(instance_from_json(&instance, json_object_get(line, "instance"), &failure));
    outcome_of_reference(&outcome, &claim, &instance);
    assert_gives(&outcome, line);
    checker *checker = checker_new(&claim);
    checker_run(checker, &outcome, &instance);
    checker_free(checker);
    assert_gives(&outcome, line);
}

static void matches_cases(void **path) {
    FILE *file = fopen(*path, "r");
    assert_non_null(file);
    size_t cases = 0;
    for (json_t *line; (line = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL)); cases++) {
        check_case(line);
        json_decref(line);
    }
    assert_true(feof(file) && cases > 60);
    fclose(file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(matches_cases, "tests/cases/slf.jsonl"),
        cmocka_unit_test_prestate(matches_cases, "tests/cases/policies.jsonl"),
        cmocka_unit_test_prestate(matches_cases, "tests/cases/models.jsonl"),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
