/* A report: the result of one command, with its verdict, and how it was run. */
#pragma once
#include "report/results/audit.h"
#include "report/results/campaign.h"
#include "report/results/check.h"
#include "report/results/fuzz.h"
#include "report/results/power.h"
#include "report/results/prove.h"
#include "report/results/ratio.h"
#include "report/results/replay.h"
#include "report/results/run.h"
#include "report/results/sweep.h"
#include "report/results/tight.h"

#define REPORT_FORMAT 1

/* Each has a row in the table of report/report.c, which alone knows their names. */
typedef enum {
    KIND_NONE,
    KIND_CHECK,
    KIND_SHRINK,
    KIND_AUDIT,
    KIND_TIGHT,
    KIND_SWEEP,
    KIND_FUZZ,
    KIND_POWER,
    KIND_RATIO,
    KIND_PROVE,
    KIND_CERTIFICATE,
    KIND_CAMPAIGN,
    KIND_REPLAY,
    KINDS
} report_kind;

typedef struct {
    const char *name;   /* under the key `command` */
    const shape *shape; /* of its result */
    bool has_config;    /* the keys of its options are under `config`, and not among the result's */
} kind_row;

extern const kind_row report_kinds[KINDS];

/* KIND_NONE for any other text, and for NULL. */
report_kind report_kind_named(const char *name);

typedef struct {
    report_kind kind;
    release release; /* the latest that can have written just these keys */
    verdict verdict;
    bool measured; /* it holds only in that nothing was claimed */
    union {
        check_result check; /* also of shrink */
        audit_result audit;
        tight_result tight;
        sweep_result sweep;
        fuzz_result fuzz;
        power_result power;
        ratio_result ratio;
        prove_result prove;
        certificate_head certificate;
        campaign_result campaign;
        replay_result replay;
    };
    char *unread; /* why the result of a stored mismatch could not be read, and so is empty; or NULL */
    bool has_run;
    run_details run;
} report;

/* Of the latest release, with an empty result. */
report *report_new(report_kind kind, verdict verdict);
report *report_copy(const report *original);
void report_free(report *self);

/* For a local that is freed when its block ends, unless `report_take` has taken it to be returned. */
static inline void report_release(report *const *self) { report_free(*self); }
#define owned_report __attribute__((cleanup(report_release))) report
report *report_take(report **self);

/* The member of the union, whichever it is. */
static inline void *report_result(const report *self) { return (void *)&self->check; }

static inline const char *report_command(const report *self) { return report_kinds[self->kind].name; }

/* Such as "holds" or "measured". */
const char *report_verdict_name(const report *self);

/* It then no longer reads as "measured". */
void report_set_verdict(report *self, verdict verdict);

/* What several kinds have, under the same keys. Each is NULL or false where the kind or the report has none.
 */
const char *report_mismatch(const report *self);
const reported_counterexample *report_counterexample(const report *self);
const reported_counterexample *report_counterexample_found(const report *self);
const reported_lemma *report_failed_lemma(const report *self);

/* The time that the work took, as if on one thread; for a merge, that of its shards. */
double report_thread_seconds(const report *self);

/* A stored report that does not contradict itself, unless its verdict is a mismatch. */
typedef struct {
    char *name; /* of its file */
    report *report;
    text_list on_trust; /* the fields that no replay can check */

    /* A stored witness, with a tail, breaks the claim that the report says holds; or NULL. The first release
     * tried no tails, so such a report is true of its instances, but its claim is false. */
    reported_counterexample *refutation;
} loaded_report;

typedef LIST(loaded_report) loaded_reports;

void loaded_report_init(loaded_report *self);
void loaded_report_clear(loaded_report *self);
void loaded_reports_init(loaded_reports *self);
void loaded_reports_clear(loaded_reports *self);
