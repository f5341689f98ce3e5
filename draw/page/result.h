/* Reports of every kind, brought to one shape: each is an entry, with results at one epsilon each. */
#pragma once
#include "report/values.h"
#include "verify/claim.h"

typedef struct {
    const char *ratio;    /* NULL where there is none */
    const json_t *holder; /* has the `instance`, the `index` in a sweep, or both */
} witness;

typedef enum {
    RESULT_CELL,    /* of a sweep or a fuzz campaign */
    RESULT_RECORD,  /* a fuzz cell's best at one job count */
    RESULT_PROOF,   /* over all instances */
    RESULT_TIGHT,   /* an instance and its tail */
    RESULT_INSTANCE /* any other single instance */
} result_kind;

typedef struct {
    const struct entry *entry;
    result_kind kind;
    const json_t *record; /* the part of the report that it comes from */
    json_t *claim;        /* as `claim_put_json` writes it */
    const char *family;
    double eps, jobs, instances; /* `eps` is 0 only if it is exactly that */
    bool measured;               /* nothing is claimed */
    witness worst[MEASURES];
} result;

typedef struct entry {
    const char *name, *command;
    const json_t *report, *on_trust;
    verdict standing;   /* the report's verdict, unless that would overstate it */
    const char *caveat; /* why it is less than a verdict on a whole run, or NULL */
    bool measured;      /* it has results, and none has a claim */
    json_t *departures; /* of its claims from the theorem */
    double instances, jobs;
    result *results;
    size_t count, capacity;
} entry;

/* `given` is {name, report, on_trust}, and must outlive the entry, which is cleared even after a failure.
 * The report does not contradict itself, unless its verdict is a mismatch. */
bool entry_init(entry *self, const json_t *given, failure *failure);
void entry_clear(entry *entry);

bool entry_is(const entry *entry, const char *command);

/* Without a claim, what would hold is only "measured". */
const char *standing_name(verdict standing, bool measured);

/* Then the proof does not cover the claim, which may still be true. */
bool entry_breaks_only_a_lemma(const entry *entry);

/* Whether its flow ratio is the supremum over all instances of its size. */
bool result_is_proved(const result *result);

/* Whether it gives a flow ratio for just `jobs` jobs. A fuzz cell's `jobs` is only a ceiling. */
bool result_has_job_count(const result *result);

/* The bound claimed on that ratio, for drawing; NaN if there is none. */
double result_bound(const result *result, measure measure);

/* "local ratio" or "flow ratio". */
const char *measure_name(measure measure);

/* Compares two exact texts. What is NULL, or no number, is least. */
int ratio_compare(const char *a, const char *b);

/* A sweep stores a long witness by its index alone, which `holder` has. This draws it again. */
bool result_sample(instance *instance, const result *cell, const claim *claim, const json_t *holder,
                   failure *failure);
