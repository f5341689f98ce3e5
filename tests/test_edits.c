/* Changes and deletes each key of each kind of report in turn, with any digest made good. An edit may pass
 * `replay` only if the replay lists that field as on trust, or if the edited report is true. */
#include "report/print.h"
#include "tests/json.h"
#include "tests/support.h"

#include <glob.h>
#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static struct {
    json_t *report; /* edited in place */
    const char *name;
    size_t edits, trusted, true_ones, forged;
} trial;

static json_t *result_of(slfcheck_request *request) {
    slfcheck_run(request);
    json_t *result = slfcheck_report(request) ? json_loads(slfcheck_report(request), 0, NULL) : NULL;
    slfcheck_free(request);
    return result;
}

/* The file lasts until the next call. */
static void add_as_file(slfcheck_request *request, const json_t *report) {
    static int file = -1;
    if (file >= 0)
        close(file);
    file = memfd_create("report", 0);
    owned char *text = json_dumps(report, 0), *path = memory_format("/proc/self/fd/%d", file);
    assert_int_equal(write(file, text, strlen(text)), strlen(text));
    slfcheck_add_file(request, path);
}

#define CLAIM_KEYS "eps policy speed batch error bound additive"

static json_t *replay(const json_t *report) {
    json_auto_t *forged = json_deep_copy(report);
    if (json_object_get(forged, "digest") && !json_object_get(forged, "checkpoint") &&
        (json_object_get(forged, "corpus") || json_object_get(forged, "claims"))) {
        json_auto_t *run = json_incref(json_object_get(forged, "run"));
        json_object_del(forged, "run"), json_object_del(forged, "digest");
        object_put(forged, "digest", json_sprintf("%016" PRIx64, json_digest(forged)));
        json_object_set(forged, "run", run);
    }
    slfcheck_request *request = slfcheck_new("replay");
    add_as_file(request, forged);
    slfcheck_set(request, "threads", "1");
    return result_of(request);
}

/* Sets the options that `keys` names, such as "eps flow_bound". A null bound is "none", but in a `config`,
 * which lists its values of eps, it is the default. */
static void set_from(slfcheck_request *request, const json_t *object, const char *keys) {
    owned char *copy = memory_format("%s", keys);
    for (char *rest = copy, *key; (key = strsep(&rest, " "));) {
        const json_t *value = json_object_get(object, key);
        bool none =
            json_is_null(value) && strstr(key, "bound") && !json_is_array(json_object_get(object, "eps"));
        if (!value || (json_is_null(value) && !none) || json_is_false(value))
            continue;
        owned char *text = none ? memory_format("none") : json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT);
        char *end = text;
        for (const char *at = text; *at && !json_is_object(value); at++)
            if (!strchr("[]\"", *at))
                *end++ = *at;
        *end = 0;
        for (char *at = key; (at = strchr(at, '_'));)
            *at = '-';
        slfcheck_set(request, key, text);
    }
}

static void add_jobs(slfcheck_request *request, const json_t *jobs) {
    if (json_array_size(json_array_get(jobs, 0)) == JOB_VALUES) {
        json_auto_t *holder = json_pack("{si ss ss}", "format", 1, "command", "check", "verdict", "holds");
        json_object_set(holder, "instance", (json_t *)jobs);
        add_as_file(request, holder);
        return;
    }
    for (size_t j = 0; j < json_array_size(jobs); j++)
        slfcheck_add_job(request, json_string_value(json_array_get(json_array_get(jobs, j), 0)),
                         json_string_value(json_array_get(json_array_get(jobs, j), 1)));
}

/* Whether each key of `fresh` but those of `apart` has its value in `report`. */
static bool agrees(json_t *fresh, const json_t *report, const char *apart) {
    const char *key;
    json_t *value;
    json_object_foreach (fresh, key, value) {
        owned char *word = memory_format(" %s ", key);
        if (!strstr(apart, word) && !json_equal(value, json_object_get(report, key)))
            return false;
    }
    return fresh;
}

/* The first release wrote fewer keys, and its prover had other cones, and so other instances. */
static void as_released(json_t *fresh, const json_t *report) {
    if (json_object_get(report, "vacuous"))
        return;
    json_object_del(fresh, "vacuous");
    for (size_t i = 0; i < json_array_size(json_object_get(fresh, "cells")); i++)
        json_object_del(json_array_get(json_object_get(fresh, "cells"), i), "vacuous");
    if (json_object_del(fresh, "prover"))
        return;
    json_object_del(fresh, "cones"), json_object_del(fresh, "counterexample");
    for (size_t i = 0; i < json_array_size(json_object_get(fresh, "by_jobs")); i++) {
        json_t *row = json_array_get(json_object_get(fresh, "by_jobs"), i);
        const json_t *stored = json_array_get(json_object_get(report, "by_jobs"), i);
        json_object_set(row, "cones", json_object_get(stored, "cones"));
        json_object_set(json_object_get(row, "flow"), "instance",
                        json_object_get(json_object_get(stored, "flow"), "instance"));
        if (object_has(row, "violation") && object_has(stored, "violation"))
            json_object_set(row, "violation", json_object_get(stored, "violation"));
    }
}

/* A first run with the edited options gives the edited report. */
static bool is_true_report(const json_t *report) {
    const char *command = object_text(report, "command");
    const json_t *config = json_object_get(report, "config"), *run = json_object_get(report, "run");
    bool sweep = !strcmp(command, "sweep"), prove = !strcmp(command, "prove");
    if (config && !sweep)
        return false; /* a search has no edit that its figures do not show, or that is not on trust */
    slfcheck_request *request = slfcheck_new(command);
    set_from(request, sweep ? config : report, CLAIM_KEYS " at");
    if (!strcmp(command, "tight")) {
        slfcheck_set(request, "bound", NULL), slfcheck_set(request, "additive", NULL);
        set_from(request, report, "within family");
        json_auto_t *fresh = result_of(request);
        return agrees(fresh, report, " run ");
    }
    if (strcmp(command, "audit") != 0)
        set_from(request, sweep ? config : report, "flow_bound");
    if (sweep) {
        set_from(request, config, "family jobs load instances seed cross_check audit");
        const json_t *shards = json_object_get(run, "shards");
        owned char *shard = memory_format(
            "%lld/%lld", json_integer_value(json_array_get(json_object_get(shards, "indices"), 0)),
            object_count(shards, "count"));
        slfcheck_set(request, "shard", shard);
    } else if (prove) {
        set_from(request, report, "jobs");
        if (json_is_null(json_object_get(report, "flow_bound")) && !object_flag(report, "local_only"))
            slfcheck_set(request, "certificate",
                         "/dev/null"); /* which measures the flow ratio all the same */
        set_from(request, run, "shard");
    } else {
        set_from(request, report, "lp completions segments");
        add_jobs(request, json_object_get(report, "instance"));
    }
    if (!object_flag(report, "checkpoint") && !json_is_null(json_object_get(config, "instances"))) {
        json_auto_t *fresh = result_of(request);
        as_released(fresh, report);
        return agrees(fresh, report, " run source skipped ");
    }
    /* What a clock or a signal ended is the sweep of the instances that it reached. */
    json_auto_t *reached = json_pack("{sO}", "instances",
                                     json_array_get(json_array_get(json_object_get(report, "ranges"), 0), 1));
    set_from(request, reached, "instances");
    json_auto_t *fresh = result_of(request);
    as_released(fresh, report);
    return agrees(fresh, report,
                  " run verdict complete config cells mismatch counterexample counterexample_found ");
}

/* A stored witness is one of many: another that has the same figures is as good. */
static bool is_true_witness(const json_t *witness, const json_t *claim) {
    slfcheck_request *request = slfcheck_new(json_object_get(witness, "lemma") ? "audit" : "check");
    set_from(request, claim, CLAIM_KEYS);
    set_from(request, witness, "eps");
    if (json_object_get(witness, "lemma"))
        slfcheck_set(request, "at", object_text(witness, "target"));
    else
        set_from(request, claim, "flow_bound");
    if (object_flag(witness, "at_least"))
        add_as_file(request, witness);
    else
        add_jobs(request, json_object_get(witness, "instance"));
    json_auto_t *fresh = result_of(request);
    if (json_object_get(witness, "lemma"))
        return json_equal(json_object_get(fresh, "failed_lemma"), witness);
    json_t *local = json_object_get(fresh, "local"), *flow = json_object_get(fresh, "flow");
    if (object_flag(witness, "attained"))
        return json_equal(json_object_get(flow, "ratio"), json_object_get(witness, "supremum"));
    if (json_object_get(witness, "at_least") && !json_object_get(witness, "flow"))
        return json_equal(json_object_get(flow, "ratio"), json_object_get(witness, "ratio"));
    return json_object_get(witness, "flow")
               ? json_equal(flow, json_object_get(witness, "flow"))
               : agrees(json_object_get(witness, "time") ? local : flow, witness, "");
}

/* `field` covers `path` and all below it. `[]` stands for any index. */
static bool covers(const char *field, const char *path) {
    for (; *field && *field == *path; field++, path++)
        if (*field == '[' && field[1] == ']')
            path = strchr(path, ']') - 1;
    return !*field && strchr(".[", *path);
}

static void judge_edit(const char *path, const char *how, const json_t *witness, const json_t *claim) {
    json_auto_t *result = replay(trial.report);
    trial.edits++;
    if (!object_flag(result, "reproduced"))
        return;
    if (!strcmp(path, "vacuous") &&
        !json_object_get(trial.report, path)) { /* as the first release wrote it */
        trial.true_ones++;
        return;
    }
    const json_t *on_trust = json_object_get(result, "on_trust");
    for (size_t i = 0; i < json_array_size(on_trust); i++) {
        if (covers(json_string_value(json_array_get(on_trust, i)), path)) {
            trial.trusted++;
            return;
        }
    }
    if (witness && strstr(path, ".instance") ? is_true_witness(witness, claim)
                                             : is_true_report(trial.report)) {
        trial.true_ones++;
    } else {
        trial.forged++;
        print_message("%s: %s, %s, passes\n", trial.name, path, how);
    }
}

/* The `index`-th other value that a forger might try, or NULL. */
static json_t *another(const json_t *value, size_t index) {
    static const char *const words[][7] = {
        {"holds", "measured", "violated", "incomplete", "interrupted", "mismatch"},
        {"slf", "fifo", "lifo", "scaled:2", "setf"},
        {"ps", "sprpt", "pspjf", "bounce"},
        {"poisson", "ties", "staircase", "nested"},
        {"local", "flow"},
        {"check", "shrink", "audit"}};
    const char *text = json_string_value(value);
    if (json_is_boolean(value))
        return index ? NULL : json_boolean(json_is_false(value));
    if (json_is_null(value))
        return index == 0 ? json_integer(1) : index == 1 ? json_string("1") : NULL;
    if (!index)
        return json_null();
    if (json_is_integer(value))
        return index <= 2 ? json_integer(json_integer_value(value) + (index == 1 ? 1 : -1)) : NULL;
    for (size_t kind = 0; text && kind < COUNT(words); kind++)
        for (size_t i = 0; words[kind][i]; i++)
            if (!strcmp(text, words[kind][i]))
                return json_string(words[kind][index - 1 + (index > i)]);
    SCOPED(mpq_t, number);
    if (index > 1 || !text)
        return NULL;
    if (!exact_from_string(number, value) || strlen(text) == 16)
        return json_sprintf("%c%s", *text == '0' ? '1' : '0', text + (*text != 0));
    mpz_add_ui(mpq_numref(number), mpq_numref(number), 1);
    mpq_canonicalize(number);
    return exact_to_json(number);
}

static void edit_below(json_t *value, const char *path, const json_t *witness, const json_t *claim);

static void edit_object(json_t *object, const char *path, const json_t *witness, const json_t *claim) {
    witness = *path && json_object_get(object, "instance") ? object : witness;
    claim = json_object_get(object, "policy") ? object : claim;
    json_auto_t *members = json_copy(object);
    const char *key;
    json_t *member, *other;
    json_object_foreach (members, key, member) {
        owned char *place = memory_format("%s%s%s", path, *path ? "." : "", key);
        bool mended = !strcmp(place, "digest") &&
                      !json_object_get(object, "cross_checked") == !json_object_get(object, "corpus");
        for (size_t i = 0; !mended && (other = another(member, i)); i++) {
            object_put(object, key, other);
            judge_edit(place, "changed", witness, claim);
        }
        json_object_del(object, key);
        judge_edit(place, "deleted", witness, claim);
        json_object_set(object, key, member);
        if (strcmp(place, "run") != 0)
            edit_below(member, place, witness, claim);
    }
    owned char *place = memory_format("%s%sextra", path, *path ? "." : "");
    object_put(object, "extra", json_true());
    judge_edit(place, "added", NULL, NULL);
    json_object_del(object, "extra");
}

/* Of a long list, the first item and the last stand for all. */
static void edit_list(json_t *list, const char *path, const json_t *witness, const json_t *claim) {
    size_t count = json_array_size(list);
    for (size_t at = 0; at < count; at = at || count == 1 || test_rounds(1) > 1 ? at + 1 : count - 1) {
        json_auto_t *item = json_incref(json_array_get(list, at));
        owned char *place = memory_format("%s[%zu]", path, at), *length = memory_format("%s.length", path);
        json_t *other;
        for (size_t i = 0; (other = another(item, i)); i++) {
            json_array_set_new(list, at, other);
            judge_edit(place, "changed", witness, claim);
        }
        json_array_remove(list, at);
        judge_edit(length, "shortened", witness, claim);
        json_array_insert(list, at, item);
        edit_below(item, place, witness, claim);
    }
}

static void edit_below(json_t *value, const char *path, const json_t *witness, const json_t *claim) {
    (json_is_object(value) ? edit_object : edit_list)(value, path, witness, claim);
}

/* Takes over the report. */
static void edit_all(json_t *report, const char *name) {
    assert_non_null(report);
    json_auto_t *untouched = replay(report);
    assert_true(object_flag(untouched, "reproduced"));
    trial.report = report, trial.name = name;
    edit_below(report, "", NULL, json_object_get(report, "config"));
    json_decref(report);
}

static json_t *make(const char *command, const char *options) {
    json_auto_t *given = json_loads(options, 0, NULL);
    slfcheck_request *request = slfcheck_new(command);
    set_from(request, given, CLAIM_KEYS " flow_bound family jobs instances audit within runs");
    add_jobs(request, json_object_get(given, "instance"));
    return result_of(request);
}

/* Measured; with a flow claim alone, which holds; and violated. */
static const char *const models[] = {
    "{\"eps\": 0, \"policy\": \"ps\", \"batch\": true, \"instance\": [[\"0\", \"2\"], [\"0\", \"3\"]]}",
    "{\"eps\": \"1/2\", \"speed\": 2, \"bound\": null, \"flow_bound\": \"3/4\", "
    "\"instance\": [[\"1\", \"2\"], [\"0\", \"3\"]]}",
    "{\"eps\": 0, \"policy\": \"sprpt\", \"speed\": \"9/8\", \"error\": [\"1/4\", 4], \"bound\": 1, "
    "\"flow_bound\": null, \"instance\": [[\"0\", \"4\", \"1\"], [\"0\", \"1\", \"4\"]]}",
};

static void no_edit_passes(void **state) {
    (void)state;
    glob_t stored;
    assert_int_equal(glob("tests/reports/format-*/*.json", 0, NULL, &stored), 0);
    for (size_t i = 0; i < stored.gl_pathc; i++)
        if (test_rounds(1) > 1 ||
            !strstr(stored.gl_pathv[i], "/sweep.json")) /* that one is slow, and has no other keys */
            edit_all(json_load_file(stored.gl_pathv[i], 0, NULL), stored.gl_pathv[i]);
    edit_all(
        make("check", "{\"eps\": \"1/2\", \"bound\": 1, \"instance\": [[\"1\", \"2\"], [\"0\", \"2\"]]}"),
        "given jobs");
    edit_all(make("sweep",
                  "{\"policy\": \"setf\", \"family\": \"ties\", \"jobs\": 3, \"instances\": 9, \"bound\": 9, "
                  "\"audit\": true}"),
             "an audited sweep");
    edit_all(make("sweep", "{\"jobs\": 3, \"instances\": 9}"), "a sweep that holds");
    edit_all(make("prove", "{\"eps\": \"1/2\", \"jobs\": 2}"), "a proof");
    edit_all(make("prove", "{\"eps\": \"1/2\", \"jobs\": 3, \"flow_bound\": null}"), "a local proof");
    edit_all(make("tight", "{\"eps\": \"1/2\", \"policy\": \"setf\", \"within\": \"1/3\"}"), "the adversary");
    if (FUZZER_BUILT) {
        edit_all(make("ratio", "{\"eps\": \"1/2\", \"jobs\": 4, \"runs\": 9}"), "a ratio");
        edit_all(make("fuzz", "{\"flow_bound\": \"4/3\", \"jobs\": 2, \"runs\": 9}"), "a search with a tail");
    }
    for (size_t i = 0; i < COUNT(models); i++)
        edit_all(make("check", models[i]), models[i]);
    print_message("%zu edits: %zu on trust, %zu true, %zu forged\n", trial.edits, trial.trusted,
                  trial.true_ones, trial.forged);
    globfree(&stored);
    assert_int_equal(trial.forged, 0);
    assert_true(trial.edits > 3000 && trial.trusted + trial.true_ones < trial.edits / 8);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_edit_passes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
