/* Random edits to certificates and witnesses. What the referee still accepts must be true, by the prover or
 * by the fast engines, which read the edited claim for themselves. */
#include "referee/referee.h"
#include "report/results/witness.h"
#include "report/write.h"
#include "tests/json.h"
#include "tests/support.h"
#include "verify/prove/proof.h"

#include <string.h>
#include <unistd.h>

/* Runs a command. `words` are its name, and then the names and the values of its options. The option
 * "certificate" has no value there, and gets `path`. */
static json_t *run_command(const char *words, const char *path) {
    owned char *copy = memory_format("%s", words);
    char *rest = copy;
    slfcheck_request *request = slfcheck_new(strsep(&rest, " "));
    while (rest != NULL) {
        const char *name = strsep(&rest, " ");
        const char *value = strcmp(name, "certificate") == 0 ? path : strsep(&rest, " ");
        slfcheck_set(request, name, value);
    }
    slfcheck_run(request);
    json_t *report = json_loads(slfcheck_report(request), 0, NULL);
    slfcheck_free(request);
    return report;
}

static json_t *read_lines(const char *path) {
    json_t *lines = json_array();
    FILE *file = fopen(path, "r");
    json_t *line = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL);
    while (line != NULL) {
        json_array_append_new(lines, line);
        line = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL);
    }
    fclose(file);
    return lines;
}

/* The lines of the command's certificate, or else its counterexample, or else its report. */
static json_t *make_evidence(const char *words) {
    char path[] = "/tmp/slfcheck-evidence-XXXXXX";
    close(mkstemp(path));
    json_auto_t *report = run_command(words, path);
    json_auto_t *lines = read_lines(path);
    remove(path);
    if (json_array_size(lines) > 0)
        return json_incref(lines);
    json_t *counterexample = json_object_get(report, "counterexample");
    if (json_is_object(counterexample))
        return json_incref(counterexample);
    json_object_del(report, "run");
    return json_incref(report);
}

static bool one_in(uint64_t *seed, uint64_t count) { return test_random(seed, count) == 0; }

static int random_sign(uint64_t *seed) { return one_in(seed, 2) ? -1 : 1; }

static json_t *another_number(mpq_srcptr number, uint64_t *seed) {
    static const char *const numbers[] = {"0", "1", "2", "-1", "1/2", "3/2", "2/3"};
    if (one_in(seed, 2))
        return json_string(numbers[test_random(seed, COUNT(numbers))]);
    SCOPED(mpq_t, near);
    int sign = random_sign(seed);
    mpq_set_si(near, sign, 1 + test_random(seed, 4));
    mpq_add(near, near, number);
    char text[1000];
    gmp_snprintf(text, sizeof text, "%Qd", near);
    return json_string(text);
}

static json_t *another_value(const json_t *value, uint64_t *seed) {
    static const char *const words[] = {"0",     "1",        "1/2",   "slf",         "setf",  "fifo",
                                        "lifo",  "ps",       "srpt",  "flow",        "local", "scaled:2",
                                        "sprpt", "measured", "holds", "size-elapsed"};
    if (json_is_boolean(value) || one_in(seed, 12))
        return one_in(seed, 3) ? json_null() : json_boolean(!json_is_true(value));
    if (json_is_integer(value))
        return json_integer(json_integer_value(value) + random_sign(seed));
    SCOPED(mpq_t, number);
    if (number_read(number, value))
        return another_number(number, seed);
    return json_string(words[test_random(seed, COUNT(words))]);
}

static bool has_parts(const json_t *value) { return json_array_size(value) + json_object_size(value) > 0; }

static void edit(json_t *value, uint64_t *seed);

/* The ends of a list are the likeliest, since they are a certificate's head and totals. */
static void edit_list(json_t *list, uint64_t *seed) {
    size_t size = json_array_size(list);
    size_t index = test_random(seed, size);
    if (one_in(seed, 2))
        index = one_in(seed, 4) ? size - 1 : 0;
    json_t *item = json_array_get(list, index);
    if (has_parts(item) && !one_in(seed, 8))
        edit(item, seed);
    else if (has_parts(item) && one_in(seed, 2))
        json_array_insert_new(list, index, json_deep_copy(item));
    else if (has_parts(item) || one_in(seed, 6))
        json_array_remove(list, index);
    else
        json_array_set_new(list, index, another_value(item, seed));
}

static void edit_object(json_t *object, uint64_t *seed) {
    void *position = json_object_iter(object);
    for (size_t steps = test_random(seed, json_object_size(object)); steps > 0; steps--)
        position = json_object_iter_next(object, position);
    json_t *member = json_object_iter_value(position);
    if (has_parts(member) && !one_in(seed, 8))
        edit(member, seed);
    else if (has_parts(member) || one_in(seed, 6))
        json_object_del(object, json_object_iter_key(position));
    else
        json_object_iter_set_new(object, position, another_value(member, seed));
}

/* Goes down to some part of a list or an object, and changes it, drops it or repeats it. */
static void edit(json_t *value, uint64_t *seed) {
    if (json_is_array(value))
        edit_list(value, seed);
    else
        edit_object(value, seed);
}

/* To the referee, an additive term is idle without a bound. */
static void read_claim(claim *claim, const json_t *keys) {
    json_auto_t *copy = json_copy((json_t *)keys);
    if (!object_text(keys, "bound"))
        json_object_set_new(copy, "additive", json_string("0"));
    failure failure;
    if (!claim_from_json(claim, copy, &failure))
        fail_msg("%s", failure.message);
}

static void assert_proved(const json_t *head, const json_t *totals) {
    SCOPED(claim, claim);
    SCOPED(mpq_t, stated);
    read_claim(&claim, head);
    assert_true(exact_from_string(stated, json_object_get(json_object_get(totals, "flow"), "supremum")));
    monitor monitor = monitor_new();
    proof proof;
    proof_init(&proof, &claim, (int)object_count(head, "jobs"), 1);
    proof.covered[0] = true;
    proof_run(&proof, &(proof_options){.threads = 1, .monitor = &monitor});
    for (int i = 0; i < proof.jobs; i++)
        assert_true(!tally_counterexample(&proof.tallies[i], &claim) &&
                    mpq_cmp(proof.tallies[i].supremum, stated) <= 0);
    proof_clear(&proof);
}

static void assert_shown(const json_t *witness) {
    failure failure;
    SCOPED(claim, claim);
    SCOPED(instance, jobs);
    SCOPED(outcome, outcome);
    SCOPED(tail, tail);
    read_claim(&claim, witness);
    assert_true(instance_from_json(&jobs, json_object_get(witness, "instance"), &failure));
    assert_true(claim_admits(&claim, &jobs, &failure));
    const json_t *stated_tail = json_object_get(witness, "tail");
    if (stated_tail != NULL && !json_is_null(stated_tail))
        assert_true(tail_from_json(&tail, stated_tail, &failure));
    checker *checker = checker_new(&claim);
    checker_run(checker, &outcome, &jobs);
    checker_free(checker);
    assert_true(!tail_exists(&tail) ||
                tail_bound(outcome.flow_alg, outcome.flow_opt, &claim, &jobs, &tail, &failure));
    flow_figures figures = flow_figures_of(&outcome);
    json_auto_t *flow = write_value(&flow_figures_shape, &figures, RELEASE_LATEST);
    shape_clear(&flow_figures_shape, &figures);
    assert_true(json_equal(flow, json_object_get(witness, "flow")));
    SCOPED(mpq_t, ratio);
    outcome_flow_ratio(ratio, &outcome);
    const char *broken = json_string_value(json_object_get(witness, "claim"));
    if (broken == NULL)
        return;
    if (strcmp(broken, "local") == 0)
        assert_true(outcome.violation.alg > 0);
    else
        assert_true(claim_forbids_ratio(&claim, FLOW, ratio));
}

static bool is_accepted(const json_t *evidence, FILE *nowhere) {
    if (json_is_array(evidence))
        return test_accepts_certificate(evidence);
    SCOPED(inspection, inspection);
    inspection.stream = nowhere;
    referee_check_file(&inspection, evidence);
    return inspection.objection[0] == '\0' && inspection.confirmed > 0;
}

static void no_edit_makes_a_false_statement(void **state) {
    (void)state;
    static const char *const runs[] = {
        "prove eps 1/2 jobs 2 certificate",
        "prove eps 2/5 jobs 3 certificate",
        "prove eps 1/2 jobs 2 policy setf certificate",
        "prove eps 0 jobs 3 policy ps batch true speed 2 flow-bound 3/4 certificate",
        "prove eps 0 jobs 2 policy sprpt error 1/2,2 bound 2 certificate",
        "prove eps 1/2 jobs 3 policy fifo",
        "prove eps 1/2 jobs 3 flow-bound 5/4",
        "prove eps 0 jobs 2 policy bounce error 1/2,2 speed 3/2 bound 1",
        "tight eps 1/2 within 1/4 policy lifo",
        "tight eps 2/5 within 1/3 family nested",
    };
    FILE *nowhere = fopen("/dev/null", "w");
    uint64_t seed = 1;
    size_t edits = test_rounds(200);
    size_t accepted = 0;
    for (size_t i = 0; i < COUNT(runs); i++) {
        json_auto_t *evidence = make_evidence(runs[i]);
        if (!is_accepted(evidence, nowhere))
            fail_msg("%s: it is refused as it is", runs[i]);
        for (size_t round = 0; round < edits; round++) {
            json_auto_t *edited = json_deep_copy(evidence);
            do
                edit(edited, &seed);
            while (json_equal(edited, evidence) || one_in(&seed, 4));
            if (!is_accepted(edited, nowhere))
                continue;
            accepted++;
            if (json_is_array(edited))
                assert_proved(json_array_get(edited, 0), json_array_get(edited, json_array_size(edited) - 1));
            else
                assert_shown(edited);
        }
    }
    fclose(nowhere);
    print_message("%zu edits, of which %zu were accepted, all true\n", edits * COUNT(runs), accepted);
    assert_true(accepted > 0 && accepted < edits * COUNT(runs) / 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_edit_makes_a_false_statement)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
