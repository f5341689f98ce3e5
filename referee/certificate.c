/* Reads a certificate, which proves a claim for all instances of up to a few jobs. It is a sequence of JSON
 * values, one to a line. This one is about two jobs under the policy fifo:
 *
 *   {"format":1,"command":"certificate","verdict":"holds","jobs":2, ...the keys of the claim... }
 *   {"jobs":1,"facts":[],"ratio":"1"}
 *   {"jobs":2,"facts":[{"split":["0","1","-1","-1"]}],"ratio":"2"}
 *   {"jobs":2,"facts":[],"ratio":"1"}
 *   {"cones":3,"flow":{"supremum":"2","attained":false,"instance":[["0","10000002"],["0","1"]]}}
 *
 * The first line is the head. Then come the cones of 1 job, of 2 jobs, and so on. Each of those lines appends
 * its "facts" to the list of facts.h, in which they are numbered from 0:
 *
 *   {"split": [...]}               assumes that the form with these coefficients is above 0
 *   {"sum": {"5": "2", "6": "3"}}  is 2 times fact 5, plus 3 times fact 6
 *
 * The given facts come first; see cone.c. In the example, the split is over g0, p0, g1, p1, and assumes that
 * p0 - g1 > p1: the second job is the shorter when it arrives. The next line has the other side of that.
 *
 * A line with a "ratio" ends a cone. Its facts must prove the local claim there, and that no flow ratio is
 * above that one. A line without has facts that decide ALG's schedule, so that one run of ALG serves all the
 * cones that keep them. The referee, not the file, says when the cones of a number of jobs are complete.
 *
 * The last line has the totals: the number of cones, their greatest ratio, and an instance that comes within
 * a millionth of that ratio. So the bound could not be lowered by more. "attained" is checked only for that
 * instance: where it is false, the referee does not confirm that no other instance has just that ratio. */
#include "referee/claim_keys.h"
#include "referee/cone.h"
#include "referee/referee.h"
#include "referee/verdict.h"
#include "referee/witness.h"
#include "referee/wording.h"

#include <string.h>

enum { CERTIFICATE_FORMAT_READ = 1 };

struct referee {
    enum { AT_HEAD, AT_CONES, AT_TOTALS, AT_END } stage; /* It says what the next line must be. */
    const char *objection;                               /* It is the first one, or NULL. */
    inspection inspection;                               /* The head and the totals are read with this. */
    claim claim;
    int most_jobs;
    cone_checker *checker; /* It is for the number of jobs at hand, and NULL before the head is read. */
    size_t cones;          /* So many have been proved. */
    mpq_t supremum;        /* It is their greatest ratio. */
};

/* Whether this is an object with no key outside `keys`, which ends with NULL. A key that the referee does not
 * know might change the meaning of the rest, so a certificate may have none. */
static bool has_only_keys(const json_t *object, const char *const *keys) {
    size_t known = 0;
    for (size_t i = 0; keys[i] != NULL; i++)
        if (json_object_get(object, keys[i]) != NULL)
            known++;
    return json_is_object(object) && json_object_size(object) == known;
}

/* The objection that reading the head or the totals has raised, or NULL. */
static const char *objection_at(json_place line) {
    return place_has_failed(line) ? line.inspection->objection : NULL;
}

/* The head. */

static bool is_head(json_place head) {
    static const char *const keys[] = {"format",   "command",    "verdict", "jobs",  "eps",
                                       "policy",   "speed",      "batch",   "error", "bound",
                                       "additive", "flow_bound", NULL};
    if (!has_only_keys(head.value, keys))
        return false;
    if (place_count(place_member(head, "format")) != CERTIFICATE_FORMAT_READ)
        return false;
    size_t jobs = place_count(place_member(head, "jobs"));
    return place_says(place_member(head, "command"), "certificate") && jobs >= 1 && jobs <= FORM_MOST_JOBS;
}

static const char *read_head(referee *self, const json_t *line) {
    json_place head = inspection_top(&self->inspection, line);
    if (!is_head(head))
        return "this is not the head of a certificate of format 1, for 1 to 8 jobs";
    const claim *claim = &self->claim;
    if (!claim_read_keys(&self->claim, head))
        return objection_at(head);
    if (claim->policy.predicts && !claim->has_error)
        return "a policy with predictions needs an error, with 0 < LO <= HI";
    bool has_claim = claim->has_bound || claim->has_flow_bound;
    if (!verdict_is(head, has_claim ? "holds" : "measured"))
        return "the verdict does not fit the bounds";

    self->most_jobs = (int)place_count(place_member(head, "jobs"));
    self->checker = cone_checker_new(claim, 1);
    self->stage = AT_CONES;
    return NULL;
}

/* Facts. Each function returns whether it could read its part. `form` and `sum` start as 0. */

static bool read_split(cone_facts *facts, job_form *form, const json_t *coefficients) {
    if (json_array_size(coefficients) != (size_t)facts->width)
        return false;
    for (int i = 0; i < facts->width; i++)
        if (!number_read(form->at[i], json_array_get(coefficients, i)))
            return false;
    facts_add_split(facts, form);
    return true;
}

/* Returns the fact whose number is `key`, or NULL if there is none. */
static const fact *find_fact(const cone_facts *facts, const char *key) {
    size_t digits = strspn(key, "0123456789");
    if (digits == 0 || key[digits] != '\0')
        return NULL;
    size_t index = strtoul(key, NULL, 10); /* One that is too large comes out as the largest. */
    return index < facts->count ? &facts->list[index] : NULL;
}

static void add_multiple(job_form *sum, const job_form *form, mpq_srcptr multiplier) {
    SCOPED(mpq_t, product);
    for (int i = 0; i < sum->width; i++) {
        if (mpq_sgn(form->at[i]) == 0)
            continue;
        mpq_mul(product, form->at[i], multiplier);
        mpq_add(sum->at[i], sum->at[i], product);
    }
}

/* A sum of terms that are at least 0 is at least 0. It is above 0 if one of its terms is. */
static bool read_sum(cone_facts *facts, job_form *sum, json_t *terms) {
    if (!json_is_object(terms))
        return false;
    bool is_above_zero = false;
    SCOPED(mpq_t, multiplier);
    const char *key;
    json_t *text;
    json_object_foreach (terms, key, text) {
        const fact *earlier = find_fact(facts, key);
        if (earlier == NULL || !number_read(multiplier, text))
            return false;
        if (mpq_sgn(multiplier) < 0)
            return false;
        add_multiple(sum, &earlier->form, multiplier);
        if (earlier->strict && mpq_sgn(multiplier) > 0)
            is_above_zero = true;
    }
    if (is_above_zero)
        facts_add_above_zero(facts, sum);
    else
        facts_add_at_least_zero(facts, sum);
    return true;
}

static bool read_fact(cone_facts *facts, const json_t *entry) {
    if (json_object_size(entry) != 1)
        return false;
    job_form form;
    job_form_init(&form, facts->width);
    const json_t *split = json_object_get(entry, "split");
    bool is_read;
    if (split != NULL)
        is_read = read_split(facts, &form, split);
    else
        is_read = read_sum(facts, &form, json_object_get(entry, "sum"));
    job_form_clear(&form);
    return is_read;
}

/* Cones. */

/* Goes on to the next cone, or else to one job more, or else to the totals. */
static void advance(referee *self) {
    if (cone_checker_advance(self->checker))
        return;
    int jobs = cone_checker_facts(self->checker)->jobs;
    if (jobs == self->most_jobs) {
        self->stage = AT_TOTALS;
        return;
    }
    cone_checker_free(self->checker);
    self->checker = cone_checker_new(&self->claim, jobs + 1);
}

static const char *finish_cone(referee *self, const json_t *stored_ratio) {
    SCOPED(mpq_t, ratio);
    if (!number_read(ratio, stored_ratio))
        return "this cone's flow ratio is not a number";
    const char *objection = cone_checker_prove(self->checker, ratio);
    if (objection != NULL)
        return objection;
    if (!claim_allows_flow_ratio(&self->claim, ratio))
        return "this cone's ratio is above the flow bound";
    if (mpq_cmp(ratio, self->supremum) > 0)
        mpq_set(self->supremum, ratio);
    self->cones++;
    advance(self);
    return NULL;
}

static const char *read_cone_line(referee *self, const json_t *line) {
    static const char *const keys[] = {"jobs", "facts", "ratio", NULL};
    cone_facts *facts = cone_checker_facts(self->checker);
    if (json_integer_value(json_object_get(line, "jobs")) != facts->jobs)
        return "a cone is left out";
    const json_t *entries = json_object_get(line, "facts");
    if (!has_only_keys(line, keys) || !json_is_array(entries))
        return "a cone has its jobs, a list of facts, perhaps a ratio, and nothing else";
    for (size_t i = 0; i < json_array_size(entries); i++)
        if (!read_fact(facts, json_array_get(entries, i)))
            return "a fact is neither a split nor a sum of earlier facts";

    const char *objection = cone_checker_run_alg(self->checker);
    if (objection != NULL)
        return objection;
    const json_t *ratio = json_object_get(line, "ratio");
    if (ratio == NULL)
        return NULL;
    return finish_cone(self, ratio);
}

/* The totals. */

static const char *read_totals(referee *self, const json_t *line) {
    static const char *const keys[] = {"cones", "flow", NULL};
    static const char *const keys_of_flow[] = {"supremum", "attained", "instance", NULL};
    static const char wrong[] = "the totals are due, with the count of the cones and their greatest ratio";
    if (!has_only_keys(line, keys) || !has_only_keys(json_object_get(line, "flow"), keys_of_flow))
        return wrong;
    json_place totals = inspection_top(&self->inspection, line);
    json_place flow = place_member(totals, "flow");
    place_expect_count(place_member(totals, "cones"), self->cones, wrong);
    place_expect_number(place_member(flow, "supremum"), self->supremum, wrong);
    if (place_has_failed(totals))
        return objection_at(totals);

    json_place instance = place_member(flow, "instance");
    SCOPED(measured_witness, witness);
    if (place_length(instance) > (size_t)self->most_jobs ||
        !witness_measure(&witness, &self->claim, instance))
        return "the instance in the totals is not among those of the proof";
    witness_expect_supremum(&witness, flow);
    self->stage = AT_END;
    return objection_at(totals);
}

/* The whole. */

static const char *read_line(referee *self, const json_t *line) {
    switch (self->stage) {
    case AT_HEAD:
        return read_head(self, line);
    case AT_CONES:
        return read_cone_line(self, line);
    case AT_TOTALS:
        return read_totals(self, line);
    default:
        return "there is more after the totals";
    }
}

const char *referee_read(referee *self, const json_t *line) {
    if (self->objection == NULL)
        self->objection = read_line(self, line);
    return self->objection;
}

bool referee_is_convinced(const referee *self) { return self->stage == AT_END && self->objection == NULL; }

void referee_state(FILE *stream, const referee *self) {
    const claim *claim = &self->claim;
    wording_print_model(stream, claim);
    if (claim->has_bound) {
        fputs("Claim: ", stream);
        wording_print_local_claim(stream, claim);
        fputs(".\n", stream);
    }
    if (claim->has_flow_bound) {
        fputs("Claim: ", stream);
        wording_print_flow_claim(stream, claim);
        fputs(".\n", stream);
    }
    gmp_fprintf(stream, "Proved for all instances of up to %d jobs. The flow ratio is at most %Qd.\n",
                self->most_jobs, self->supremum);
}

referee *referee_new(void) {
    referee *self = memory_new(1, sizeof *self);
    self->stage = AT_HEAD;
    inspection_init(&self->inspection);
    claim_init(&self->claim);
    mpq_init(self->supremum);
    return self;
}

void referee_free(referee *self) {
    if (self->checker != NULL)
        cone_checker_free(self->checker);
    inspection_clear(&self->inspection);
    claim_clear(&self->claim);
    mpq_clear(self->supremum);
    free(self);
}
