/* Random edits to certificates and witnesses. What the referee still accepts must be true, by the prover or
 * by the fast engines, which read the edited claim for themselves. */
#include "referee/referee.h"
#include "report/values.h"
#include "tests/support.h"
#include "verify/prove/proof.h"

#include <string.h>
#include <unistd.h>

/* `words` are a command, and then the names and the values of its options. */
static json_t *make(const char *words) {
    char path[] = "/tmp/slfcheck-evidence-XXXXXX";
    close(mkstemp(path));
    owned char *copy = memory_format("%s", words);
    char *rest = copy;
    slfcheck_request *request = slfcheck_new(strsep(&rest, " "));
    for (const char *name; (name = strsep(&rest, " "));)
        slfcheck_set(request, name, strcmp(name, "certificate") ? strsep(&rest, " ") : path);
    slfcheck_run(request);
    json_auto_t *report = json_loads(slfcheck_report(request), 0, NULL);
    slfcheck_free(request);
    json_t *lines = json_array(), *line;
    FILE *file = fopen(path, "r");
    while ((line = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL)))
        json_array_append_new(lines, line);
    fclose(file), remove(path);
    if (json_array_size(lines))
        return lines;
    json_decref(lines), json_object_del(report, "run");
    return json_incref(object_has(report, "counterexample") ? json_object_get(report, "counterexample")
                                                            : report);
}

static json_t *another(const json_t *value, uint64_t *seed) {
    static const char *const words[] = {
        "0",    "1",  "2",    "-1",   "1/2",   "3/2",      "2/3",   "slf",      "setf",  "fifo",
        "lifo", "ps", "srpt", "flow", "local", "scaled:2", "sprpt", "measured", "holds", "size-elapsed"};
    SCOPED(mpq_t, number, step);
    if (json_is_boolean(value) || !test_random(seed, 12))
        return test_random(seed, 3) ? json_boolean(!json_is_true(value)) : json_null();
    if (json_is_integer(value))
        return json_integer(json_integer_value(value) + (test_random(seed, 2) ? 1 : -1));
    if (!number_read(number, value) || test_random(seed, 2))
        return json_string(words[test_random(
            seed,
            json_is_string(value) && strspn(json_string_value(value), "-0123456789") ? 7 : COUNT(words))]);
    mpq_set_si(step, test_random(seed, 2) ? 1 : -1, 1 + test_random(seed, 4));
    mpq_add(number, number, step);
    return exact_to_json(number);
}

/* Goes down to some member, and changes it, drops it or repeats it. The ends of a list are the likeliest. */
static void edit(json_t *value, uint64_t *seed) {
    size_t size = json_array_size(value) + json_object_size(value), at = test_random(seed, size);
    at = json_is_array(value) && test_random(seed, 2) ? test_random(seed, 4) ? 0 : size - 1 : at;
    void *member = json_object_iter(value);
    for (size_t i = 0; member && i < at; i++)
        member = json_object_iter_next(value, member);
    json_t *inner = member ? json_object_iter_value(member) : json_array_get(value, at);
    bool deep = json_array_size(inner) + json_object_size(inner);
    if (deep && test_random(seed, 8))
        edit(inner, seed);
    else if (!member && deep && test_random(seed, 2))
        json_array_insert_new(value, at, json_deep_copy(inner));
    else if (deep || !test_random(seed, 6))
        member ? json_object_del(value, json_object_iter_key(member)) : json_array_remove(value, at);
    else
        member ? json_object_iter_set_new(value, member, another(inner, seed))
               : json_array_set_new(value, at, another(inner, seed));
}

/* To the referee, an additive term is idle without a bound. */
static void read_claim(claim *claim, const json_t *keys) {
    json_auto_t *copy = json_copy((json_t *)keys);
    if (!object_text(keys, "bound"))
        json_object_del(copy, "additive");
    failure failure;
    if (!claim_from_json(claim, copy, &failure))
        fail_msg("%s", failure.message);
}

static void assert_proved(const json_t *head, const json_t *totals) {
    SCOPED(claim, claim);
    SCOPED(mpq_t, stated);
    read_claim(&claim, head);
    assert_true(exact_from_json(stated, json_object_get(totals, "flow"), "supremum", &(failure){0}));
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
    assert_true(instance_from_json(&jobs, json_object_get(witness, "instance"), &failure) &&
                claim_admits(&claim, &jobs, &failure) &&
                tail_from_json(&tail, json_object_get(witness, "tail"), &failure));
    checker *checker = checker_new(&claim);
    checker_run(checker, &outcome, &jobs);
    checker_free(checker);
    assert_true(!tail_exists(&tail) ||
                tail_bound(outcome.flow_alg, outcome.flow_opt, &claim, &jobs, &tail, &failure));
    json_auto_t *flow = flow_to_json(&outcome);
    assert_true(json_equal(flow, json_object_get(witness, "flow")));
    SCOPED(mpq_t, ratio);
    outcome_flow_ratio(ratio, &outcome);
    const char *broken = object_text(witness, "claim");
    assert_true(!broken ||
                (strcmp(broken, "local") ? claim_forbids_ratio(&claim, FLOW, ratio) : outcome.violation.alg));
}

static bool is_accepted(const json_t *evidence, FILE *nowhere) {
    size_t count = 0;
    if (!json_is_array(evidence))
        return !witnesses_check(nowhere, &count, evidence) && count;
    referee *referee = referee_new();
    while (count < json_array_size(evidence) && !referee_read(referee, json_array_get(evidence, count)))
        count++;
    bool convinced = referee_is_convinced(referee);
    referee_free(referee);
    return convinced;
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
    size_t edits = test_rounds(200), accepted = 0;
    for (size_t i = 0; i < COUNT(runs); i++) {
        json_auto_t *evidence = make(runs[i]);
        if (!is_accepted(evidence, nowhere))
            fail_msg("%s: it is refused as it is", runs[i]);
        for (size_t round = 0; round < edits; round++) {
            json_auto_t *edited = json_deep_copy(evidence);
            do
                edit(edited, &seed);
            while (json_equal(edited, evidence) || !test_random(&seed, 4));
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
    assert_true(accepted && accepted < edits * COUNT(runs) / 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_edit_makes_a_false_statement)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
