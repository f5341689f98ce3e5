/* Both engines against answers from an independent implementation. */
#include "command/recheck.h"
#include "sim/checker.h"
#include "tests/support.h"

#include <string.h>

static void assert_gives(const outcome *outcome, const json_t *line) {
    const json_t *expect = json_object_get(line, "expect");
    json_auto_t *flow = flow_to_json(outcome);
    json_auto_t *local = local_to_json(outcome);
    failure failure;
    if (!recheck_same("flow", json_object_get(expect, "flow"), flow, &failure) ||
        !recheck_same("local", json_object_get(expect, "local"), local, &failure))
        fail_msg("%s: %s", json_dumps(line, 0), failure.message);
}

/* The claim is in the line's own keys, or in its `args`. */
static void check_case(json_t *line) {
    SCOPED(claim, claim);
    SCOPED(instance, instance);
    SCOPED(outcome, outcome);
    failure failure;
    json_t *args = json_object_get(line, "args");
    for (size_t i = 0; i < json_array_size(args); i += 2)
        json_object_set(line, json_string_value(json_array_get(args, i)) + strlen("--"),
                        json_array_get(args, i + 1));
    assert_true(claim_from_json(&claim, line, &failure));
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
    for (;;) {
        json_auto_t *line = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL);
        if (line == NULL)
            break;
        check_case(line);
        cases++;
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
