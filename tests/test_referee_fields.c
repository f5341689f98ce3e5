/* Each field of each kind of evidence is deleted, retyped and falsified in turn, and the referee must object.
 * The files are genuine ones of earlier releases. Of a long list, the first and the last item are taken. */
#include "referee/referee.h"
#include "tests/support.h"

#include <fnmatch.h>
#include <string.h>

#define FIRST_RELEASE "tests/reports/format-1/"
#define EVIDENCE "tests/evidence/"

/* A path is like "cells.0.worst_flow.ratio". Lists of patterns are as for fnmatch, and end with NULL. */
typedef struct {
    const char *file;
    const char *const *fields;     /* These are the evidence, and what could contradict it. */
    const char *const *still_true; /* These edits, such as "delete jobs", leave nothing false in the file. */
} sample;

#define LIST(...) ((const char *const[]){__VA_ARGS__, NULL})
#define NONE ((const char *const[]){NULL})

#define REPORT "format", "command", "verdict"
#define CLAIM_UNDER(prefix)                                                                                  \
    prefix "eps*", prefix "policy", prefix "speed", prefix "batch", prefix "error*", prefix "bound",         \
        prefix "additive", prefix "flow_bound"
#define CLAIM CLAIM_UNDER("")

static bool matches(const char *const *patterns, const char *text) {
    for (size_t i = 0; patterns[i] != NULL; i++)
        if (fnmatch(patterns[i], text, 0) == 0)
            return true;
    return false;
}

/* To find no evidence is not enough. The referee must object. */
static bool is_accepted(const json_t *file) {
    if (json_is_array(file))
        return test_accepts_certificate(file);
    SCOPED(inspection, inspection);
    inspection.stream = fopen("/dev/null", "w");
    referee_check_file(&inspection, file);
    fclose(inspection.stream);
    return inspection.objection[0] == '\0';
}

/* The same value in another type, where there is such a thing. */
static json_t *retype(const json_t *value) {
    if (json_is_string(value))
        return json_integer(strtol(json_string_value(value), NULL, 10));
    if (json_is_integer(value))
        return json_sprintf("%lld", json_integer_value(value));
    if (json_is_boolean(value))
        return json_integer(json_is_true(value) ? 1 : 0);
    if (json_is_null(value))
        return json_false();
    return json_is_array(value) ? json_object() : json_array();
}

static json_t *falsify_word(const char *word) {
    static const char *const opposites[][2] = {
        {"holds", "violated"},   {"violated", "holds"}, {"measured", "holds"}, {"local", "flow"},
        {"flow", "local"},       {"none", "9"},         {"2-eps", "1-eps"},    {"nested", "adversary"},
        {"adversary", "nested"}, {"lifo", "fifo"}};
    for (size_t i = 0; i < COUNT(opposites); i++)
        if (strcmp(word, opposites[i][0]) == 0)
            return json_string(opposites[i][1]);
    return json_string("lifo");
}

/* Another value that is well formed. A number grows by 1/7, which keeps an eps below 1. */
static json_t *falsify(const json_t *value) {
    if (json_is_boolean(value))
        return json_boolean(json_is_false(value));
    if (json_is_integer(value))
        return json_integer(json_integer_value(value) + 1);
    if (json_is_null(value))
        return json_string("9");
    if (!json_is_string(value))
        return NULL;
    SCOPED(mpq_t, number, step);
    if (!number_read(number, value))
        return falsify_word(json_string_value(value));
    mpq_set_ui(step, 1, 7);
    mpq_add(number, number, step);
    char text[1000];
    gmp_snprintf(text, sizeof text, "%Qd", number);
    return json_string(text);
}

typedef struct {
    const sample *sample;
    json_t *file;
    size_t edits, missed;
} editor;

/* One member of an object, or else, if `key` is NULL, one item of a list. */
typedef struct {
    json_t *parent;
    const char *key;
    size_t index;
    char path[200];
} field;

static json_t *value_of(const field *field) {
    if (field->key != NULL)
        return json_object_get(field->parent, field->key);
    return json_array_get(field->parent, field->index);
}

static void set_value(const field *field, json_t *value) {
    if (field->key != NULL)
        json_object_set(field->parent, field->key, value);
    else
        json_array_set(field->parent, field->index, value);
}

static void judge(editor *self, const char *edit, const field *field) {
    char name[256];
    snprintf(name, sizeof name, "%s %s", edit, field->path);
    self->edits++;
    if (is_accepted(self->file) && !matches(self->sample->still_true, name)) {
        print_message("%s: accepted after: %s\n", self->sample->file, name);
        self->missed++;
    }
}

/* Takes over `replacement`, which may be NULL for none. */
static void try_replacing(editor *self, const char *edit, const field *field, json_t *replacement) {
    json_auto_t *original = json_incref(value_of(field));
    if (replacement != NULL && !json_equal(replacement, original)) {
        set_value(field, replacement);
        judge(self, edit, field);
        set_value(field, original);
    }
    json_decref(replacement);
}

static void try_deleting(editor *self, const field *field) {
    json_auto_t *original = json_incref(value_of(field));
    if (field->key != NULL) {
        json_object_del(field->parent, field->key);
        judge(self, "delete", field);
        json_object_set(field->parent, field->key, original);
    } else {
        json_array_remove(field->parent, field->index);
        judge(self, "delete", field);
        json_array_insert(field->parent, field->index, original);
    }
}

static void edit_parts(editor *self, json_t *value, const char *prefix);

static void edit_field(editor *self, const field *field) {
    if (matches(self->sample->fields, field->path)) {
        try_deleting(self, field);
        try_replacing(self, "null", field, json_null());
        try_replacing(self, "retype", field, retype(value_of(field)));
        try_replacing(self, "falsify", field, falsify(value_of(field)));
    }
    char prefix[sizeof field->path + 1];
    snprintf(prefix, sizeof prefix, "%s.", field->path);
    edit_parts(self, value_of(field), prefix);
}

static void edit_parts(editor *self, json_t *value, const char *prefix) {
    json_auto_t *copy = json_copy(value); /* Its keys stay put while those of `value` come and go. */
    const char *key;
    json_t *unused;
    json_object_foreach (copy, key, unused) {
        field member = {.parent = value, .key = key};
        snprintf(member.path, sizeof member.path, "%s%s", prefix, key);
        edit_field(self, &member);
    }
    size_t size = json_array_size(value);
    bool takes_all = size <= 3 || value == self->file; /* That is a certificate, as a list of its lines. */
    for (size_t i = 0; i < size; i++) {
        field item = {.parent = value, .index = i};
        snprintf(item.path, sizeof item.path, "%s%zu", prefix, i);
        if (takes_all || i == 0 || i == size - 1)
            edit_field(self, &item);
    }
}

static void expect_objections_in(json_t *file, const sample *sample) {
    assert_non_null(file);
    assert_true(is_accepted(file));
    editor editor = {.sample = sample, .file = file};
    edit_parts(&editor, file, "");
    assert_true(editor.edits > 40);
    assert_int_equal(editor.missed, 0);
}

static void expect_objections(sample sample) {
    json_auto_t *file = json_load_file(sample.file, 0, NULL);
    expect_objections_in(file, &sample);
}

/* A claim that is a little weaker is still broken. So is one about a wider model, or an eps that the policy
 * does not use. */
static void a_counterexample_file(void **state) {
    (void)state;
    expect_objections((sample){EVIDENCE "counterexample-local.json", LIST("*"),
                               LIST("falsify bound", "falsify additive", "null flow_bound",
                                    "falsify flow_bound", "falsify eps", "delete batch", "falsify batch",
                                    "delete error", "falsify error.1", "falsify instance.1.2")});
    expect_objections((sample){EVIDENCE "counterexample-tail.json", LIST("*"),
                               LIST("falsify bound", "falsify additive", "falsify flow_bound")});
}

#define OF_CHECK                                                                                             \
    REPORT, CLAIM, "mismatch", "counterexample*", "jobs", "instance*", "flow*", "local*", "tail*", "at_least"

static void a_report_of_check(void **state) {
    (void)state;
    expect_objections((sample){EVIDENCE "check-tail.json", LIST(OF_CHECK), NONE});
}

static void a_report_of_shrink(void **state) {
    (void)state;
    expect_objections((sample){FIRST_RELEASE "shrink.json", LIST(OF_CHECK), NONE});
}

/* The referee confirms nothing of an audit, so these edits end in "no evidence", as the genuine file does. */
static void a_report_of_audit(void **state) {
    (void)state;
    expect_objections(
        (sample){FIRST_RELEASE "audit-violated.json",
                 LIST(REPORT, CLAIM, "jobs", "instance*", "at", "failed_lemma", CLAIM_UNDER("failed_lemma.")),
                 LIST("falsify command", "falsify at", "falsify instance.?.?")});
}

/* A small change to a job can keep the greatest local ratio. */
static void a_report_of_sweep(void **state) {
    (void)state;
    const char *const *fields = LIST(
        REPORT, "config", CLAIM_UNDER("config."), "mismatch", "counterexample*", "violations", "cells",
        "cells.?", "cells.?.eps", "cells.?.bound", "cells.?.jobs", "cells.?.violations", "cells.?.worst_flow",
        "cells.?.worst_local", "cells.?.worst_*.ratio", "cells.?.worst_*.instance*");
    const char *const *still_true = LIST("falsify cells.?.worst_local.instance.?.?");
    expect_objections((sample){FIRST_RELEASE "sweep-violated.json", fields, still_true});
    expect_objections((sample){EVIDENCE "sweep-formulas.json", fields, still_true});
}

/* A search may keep fewer instances, one job alone may come at any time, and these tails may start later. */
static void a_report_of_fuzz(void **state) {
    (void)state;
    const char *const *fields =
        LIST(REPORT, "config", CLAIM_UNDER("config."), "mismatch", "counterexample*", "cells", "cells.?",
             CLAIM_UNDER("cells.?."), "cells.?.verdict", "cells.?.counterexample*", "cells.?.worst_*",
             "cells.?.flow_by_jobs*", "corpus*");
    const char *const *still_true =
        LIST("falsify cells.?.worst_local.instance.?.?", "delete cells.?.flow_by_jobs.?", "delete corpus.0",
             "delete corpus.10", "falsify cells.?.flow_by_jobs.0.instance.0.0", "falsify *.tail.start");
    expect_objections((sample){EVIDENCE "fuzz-tail.json", fields, still_true});
}

/* A row before the last may go, and any one job has the ratio 1. */
static void a_report_of_ratio(void **state) {
    (void)state;
    const char *const *fields = LIST(REPORT, CLAIM, "config", "config.eps", "config.policies*", "complete",
                                     "mismatch", "lower_bound*", "still_rising", "by_jobs*", "compared*");
    const char *const *still_true =
        LIST("delete *by_jobs.0", "delete compared.1.by_jobs.1", "falsify *by_jobs.0.instance.0.?",
             "falsify compared.1.by_jobs.1.tail.start");
    expect_objections((sample){EVIDENCE "ratio.json", fields, still_true});
}

/* The witness breaks no weaker claim either. With both jobs released at 0, fifo and lifo do the same. */
static void a_report_of_tight(void **state) {
    (void)state;
    const char *const *fields = LIST(REPORT, CLAIM, "within", "goal", "family", "jobs", "flow*", "instance*",
                                     "tail*", "at_least", "mismatch", "counterexample");
    expect_objections((sample){EVIDENCE "tight-adversary.json", fields,
                               LIST("falsify *bound", "falsify additive", "falsify eps", "falsify policy")});
    expect_objections((sample){FIRST_RELEASE "tight.json", fields,
                               LIST("falsify *bound", "falsify additive", "null *bound")});
}

/* Only its first claim and its last are kept. The last is a control, of which nothing is confirmed. */
static void a_report_of_power(void **state) {
    (void)state;
    sample sample = {FIRST_RELEASE "power.json",
                     LIST(REPORT, "false_claims", "refuted", "controls*", "claims*"),
                     LIST(CLAIM_UNDER("falsify claims.1."), "null claims.1.*bound")};
    json_auto_t *file = json_load_file(sample.file, 0, NULL);
    json_t *claims = json_object_get(file, "claims");
    while (json_array_size(claims) > 2)
        json_array_remove(claims, 1);
    json_object_update_new(file, json_pack("{si si si}", "false_claims", 1, "refuted", 1, "controls", 1));
    expect_objections_in(file, &sample);
}

/* Under fifo, a small change to a job keeps an instance near its supremum, at its peak, or in violation. */
static void a_report_of_prove(void **state) {
    (void)state;
    const char *const *fields =
        LIST(REPORT, CLAIM, "mismatch", "counterexample*", "flow*", "local*", "by_jobs", "by_jobs.?.jobs",
             "by_jobs.?.flow*", "by_jobs.?.local*", "by_jobs.?.violation*");
    const char *const *still_true = LIST("falsify *flow.instance.?.?", "falsify *local.instance.?.?",
                                         "falsify by_jobs.2.violation.?.?", "null by_jobs.2.violation");
    expect_objections((sample){FIRST_RELEASE "prove-violated.json", fields, still_true});
    expect_objections((sample){EVIDENCE "prove-flow.json", fields, still_true});
}

#define OF_NIGHT(night)                                                                                      \
    night, night ".verdict", night ".config", CLAIM_UNDER(night ".config."), night ".counterexamples*"

/* The latest night and the second have counterexamples. A night's config may be lost, as may a night or one
 * of its two counterexamples. The name of a counterexample's file is among the keys not checked. */
static void a_report_of_campaign(void **state) {
    (void)state;
    const char *const *fields = LIST(REPORT, OF_NIGHT("night"), OF_NIGHT("earlier.1"), "earlier", "earlier.?",
                                     "earlier.?.verdict", "earlier.?.counterexamples");
    const char *const *still_true =
        LIST("delete *.config", "delete earlier.?", "delete earlier.1.counterexamples.?", "*.file");
    expect_objections((sample){EVIDENCE "campaign.json", fields, still_true});
}

/* The counterexample refutes a slightly weaker claim too, and lifo does the same on its equal jobs. */
static void a_report_of_replay(void **state) {
    (void)state;
    const char *const *still_true = LIST("falsify counterexample.*bound", "falsify counterexample.additive",
                                         "falsify counterexample.policy");
    expect_objections((sample){EVIDENCE "replay-tail.json", LIST(REPORT, "counterexample*"), still_true});
}

/* It proves any weaker claim too, and a weaker ratio for a cone whose ratio is 1. The lines 1, 6, 8 and 13
 * have no facts and no ratio. */
static void a_certificate(void **state) {
    (void)state;
    sample sample = {EVIDENCE "certificate.jsonl", LIST("*"),
                     LIST("null 0.*bound", "falsify 0.*bound", "falsify 0.additive", "falsify [29].ratio",
                          "falsify 14.ratio", "delete [168]", "delete 13")};
    json_auto_t *lines = json_array();
    FILE *file = fopen(sample.file, "r");
    json_t *line = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL);
    while (line != NULL) {
        json_array_append_new(lines, line);
        line = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL);
    }
    fclose(file);
    expect_objections_in(lines, &sample);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_counterexample_file), cmocka_unit_test(a_report_of_check),
        cmocka_unit_test(a_report_of_shrink),    cmocka_unit_test(a_report_of_audit),
        cmocka_unit_test(a_report_of_sweep),     cmocka_unit_test(a_report_of_fuzz),
        cmocka_unit_test(a_report_of_ratio),     cmocka_unit_test(a_report_of_tight),
        cmocka_unit_test(a_report_of_power),     cmocka_unit_test(a_report_of_prove),
        cmocka_unit_test(a_report_of_campaign),  cmocka_unit_test(a_report_of_replay),
        cmocka_unit_test(a_certificate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
