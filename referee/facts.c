/* The facts that describe a cone, and the comparisons that they decide. */
#include "referee/facts.h"

void facts_init(cone_facts *self, int jobs, bool has_predictions) {
    int variables_per_job = has_predictions ? 3 : 2;
    *self = (cone_facts){.jobs = jobs, .width = variables_per_job * jobs};
    job_form_init(&self->difference, self->width);
}

static void drop_last(cone_facts *self) {
    self->count--;
    job_form_clear(&self->list[self->count].form);
}

void facts_clear(cone_facts *self) {
    while (self->count > 0)
        drop_last(self);
    free(self->list);
    job_form_clear(&self->difference);
}

/* Appends "form >= 0", and returns it. */
static fact *append_fact(cone_facts *self, const job_form *form) {
    self->list = memory_resize(self->list, self->count + 1, sizeof(fact));
    fact *added = &self->list[self->count];
    self->count++;
    job_form_init(&added->form, self->width);
    job_form_set(&added->form, form);
    job_form_normalise(&added->form);
    added->strict = false;
    added->owed = false;
    return added;
}

void facts_add_at_least_zero(cone_facts *self, const job_form *form) { append_fact(self, form); }

void facts_add_above_zero(cone_facts *self, const job_form *form) {
    fact *added = append_fact(self, form);
    added->strict = true;
}

void facts_add_split(cone_facts *self, const job_form *form) {
    fact *added = append_fact(self, form);
    added->strict = true;
    added->owed = true;
}

/* The facts after the split may rest on its first side, so they are dropped. */
bool facts_take_other_side(cone_facts *self) {
    while (self->count > 0 && !self->list[self->count - 1].owed)
        drop_last(self);
    if (self->count == 0)
        return false;
    fact *split = &self->list[self->count - 1];
    job_form_negate(&split->form, &split->form);
    split->strict = false;
    split->owed = false;
    return true;
}

/* Whether some fact has just this normalised form. The latest facts are the likeliest, so they come first. */
static bool has_fact(const cone_facts *self, const job_form *form, bool must_be_strict) {
    for (size_t i = self->count; i > 0; i--) {
        const fact *fact = &self->list[i - 1];
        if (must_be_strict && !fact->strict)
            continue;
        if (job_form_equal(&fact->form, form))
            return true;
    }
    return false;
}

static bool has_positive_size_coefficient(const cone_facts *self, const job_form *form) {
    for (int job = 0; job < self->jobs; job++)
        if (mpq_sgn(form->at[job_form_size(job)]) > 0)
            return true;
    return false;
}

/* Whether form > 0, by its signs alone. No variable is below 0, and each size is above 0. */
static proved_answer prove_positive_by_signs(const cone_facts *self, const job_form *form) {
    if (!job_form_has_sign(form, 1))
        return PROVED_NO;
    if (!job_form_has_sign(form, -1) && has_positive_size_coefficient(self, form))
        return PROVED_YES;
    return NOT_PROVED;
}

proved_answer facts_prove_less(cone_facts *self, const job_form *a, const job_form *b,
                               bool ties_are_harmless) {
    job_form *difference = &self->difference;
    job_form_subtract(difference, b, a);
    proved_answer by_signs = prove_positive_by_signs(self, difference);
    if (by_signs != NOT_PROVED)
        return by_signs;

    job_form_normalise(difference);
    job_form_negate(difference, difference);
    if (has_fact(self, difference, false)) /* It says that a - b >= 0. */
        return PROVED_NO;
    job_form_negate(difference, difference);
    if (has_fact(self, difference, !ties_are_harmless)) /* It says that b - a > 0, or >= 0 if that will do. */
        return PROVED_YES;
    return NOT_PROVED;
}
