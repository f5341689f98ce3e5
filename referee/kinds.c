/* Finds out what kind of report a file is, and has it checked as that kind. */
#include "referee/kinds.h"
#include "referee/counterexample.h"
#include "referee/referee.h"
#include "referee/unread.h"

enum { REPORT_FORMAT_READ = 1 };

typedef struct {
    const char *command;
    void (*check)(json_place report);
    const char *not_checked; /* It is what such a report may state, and the referee cannot confirm. */
} kind_of_report;

static const kind_of_report kinds[] = {
    {"audit", referee_check_audit, "whether any lemma holds or fails"},
    {"campaign", referee_check_campaign, "that any claim holds, nor how much was searched, nor the records"},
    {"check", referee_check_check, "that the claim holds, nor that these are the jobs of the named file"},
    {"fuzz", referee_check_fuzz,
     "that any claim holds, nor how much was searched, nor that no instance was worse"},
    {"power", referee_check_power, "that a claim with no counterexample holds, nor that it was searched"},
    {"prove", referee_check_prove,
     "that the claim holds, nor that no instance is worse; a certificate shows that"},
    {"ratio", referee_check_ratio, "that no instance is worse, nor how much was searched"},
    {"replay", referee_check_replay, "that the other report was reproduced, nor anything in it"},
    {"shrink", referee_check_shrink, "that no counterexample is smaller, nor where the jobs came from"},
    {"sweep", referee_check_sweep,
     "that any claim holds, nor which instances were tried, nor how many broke it"},
    {"tight", referee_check_tight,
     "any upper bound, nor the family; with a tail, the ratio is a lower bound"},
};

/* Returns NULL for a command that has no row, such as one that a later version adds. */
static const kind_of_report *find_kind(json_place command) {
    for (size_t i = 0; i < COUNT(kinds); i++)
        if (place_says(command, kinds[i].command))
            return &kinds[i];
    return NULL;
}

/* Accounts for all of the file that its check did not cover. `not_checked` may be NULL. */
static void finish(json_place file, const char *not_checked) {
    unread_refuse_evidence(file);
    if (place_has_failed(file))
        return;
    if (not_checked != NULL)
        fprintf(file.inspection->stream, "Not checked: %s.\n", not_checked);
    unread_print_keys(file);
}

static void check_report(json_place report) {
    place_expect_count(place_member(report, "format"), REPORT_FORMAT_READ,
                       "this referee reads only format 1");
    const kind_of_report *kind = find_kind(place_member(report, "command"));
    if (kind == NULL) {
        finish(report, "anything, since the referee knows of no evidence in this command's reports");
        return;
    }
    kind->check(report);
    finish(report, kind->not_checked);
}

static bool has_key(json_place file, const char *key) { return place_peek(file, key) != NULL; }

/* A file that has lost its "command" or its "claim" is still recognised, so that the loss is an objection. */
static bool is_report(json_place file) {
    return has_key(file, "command") || (has_key(file, "format") && has_key(file, "verdict"));
}

static bool is_counterexample(json_place file) {
    return has_key(file, "claim") || (has_key(file, "policy") && has_key(file, "instance"));
}

/* A campaign keeps its best instances in records.json, where "claim" only names the kind of ratio. */
static bool is_file_of_records(json_place file) {
    return has_key(file, "records") && has_key(file, "nights");
}

void referee_check_file(inspection *inspection, const json_t *value) {
    json_place file = inspection_top(inspection, value);
    if (is_report(file)) {
        check_report(file);
    } else if (is_counterexample(file)) {
        counterexample_check_alone(file);
        finish(file, NULL);
    } else if (has_key(file, "lower_bound")) {
        referee_check_ratio_part(file);
        finish(file, "that no instance is worse");
    } else if (is_file_of_records(file)) {
        fputs("Not checked: anything, since the referee does not read a campaign's records.\n",
              inspection->stream);
    } else {
        unread_refuse_evidence(file);
    }
}
