#include "report/results/audit.h"

static const char *lemma_key(size_t index) { return lemma_name((lemma)index); }

static const char *case_key(size_t index) { return step_case_name((step_case)index); }

static const char *result_key(size_t index) {
    static const char *const keys[] =
        {[LEMMA_HELD] = "held", [LEMMA_TIGHT] = "tight", [LEMMA_FAILED] = "failed"};
    return keys[index];
}

static const shape lemma_shape = {FORM_CHOICE, sizeof(lemma), .length = LEMMA_COUNT, .name = lemma_key};
static const shape case_shape = {FORM_CHOICE, sizeof(step_case), .length = CASE_TARGET, .name = case_key};
static const shape result_shape = {
    FORM_CHOICE, sizeof(lemma_result), .length = LEMMA_FAILED + 1, .name = result_key};
static const shape results_shape = {
    FORM_TABLE,
    sizeof(lemma_result[LEMMA_COUNT]),
    .item = &result_shape,
    .length = LEMMA_COUNT,
    .name = lemma_key};

typedef __typeof__(((audit_tally *)0)->lemmas[0]) counts_of_lemma;

static const shape counts_shape = OBJECT_SHAPE(
    counts_of_lemma, FIELD(counts_of_lemma, checked), FIELD(counts_of_lemma, tight),
    FIELD(counts_of_lemma, failed));

static const shape counts_by_lemma_shape = {
    FORM_TABLE,
    sizeof(counts_of_lemma[LEMMA_COUNT]),
    .item = &counts_shape,
    .length = LEMMA_COUNT,
    .name = lemma_key};

const shape audit_tally_shape = OBJECT_SHAPE(
    audit_tally, FIELD(audit_tally, targets), FIELD_AS(audit_tally, lemmas, &counts_by_lemma_shape));

static const shape span_shape = OBJECT_SHAPE(
    step_span, FIELD(step_span, from), FIELD(step_span, to),
    FIELD_AS(step_span, kind, &case_shape, .key = "case"));

const shape reported_lemma_shape = OBJECT_SHAPE(
    reported_lemma, FIELD_AS(reported_lemma, lemma, &lemma_shape), FIELD(reported_lemma, target),
    FIELD_AS(reported_lemma, step, POINTER_TO(&span_shape), .presence = OR_NULL),
    FIELD(reported_lemma, job, .presence = OR_NULL), FIELD(reported_lemma, left, .presence = OR_NULL),
    FIELD(reported_lemma, right, .presence = OR_NULL), FIELD(reported_lemma, claim, .flat = true),
    FIELD(reported_lemma, instance));

static const shape queue_shape = OBJECT_SHAPE(
    reported_queue, FIELD(reported_queue, active), FIELD(reported_queue, delta), FIELD(reported_queue, b),
    FIELD(reported_queue, vol_b), FIELD(reported_queue, vol_opt));

static const shape step_shape = OBJECT_SHAPE(
    reported_step, FIELD_AS(reported_step, span, &span_shape, .flat = true), FIELD(reported_step, frozen),
    FIELD_AS(reported_step, at_from, &queue_shape), FIELD_AS(reported_step, at_to, &queue_shape),
    FIELD(reported_step, leader, .only_if = FLAG(reported_step, fast_forwards)),
    FIELD(reported_step, gamma, .only_if = FLAG(reported_step, fast_forwards)),
    FIELD(reported_step, s1, .only_if = FLAG(reported_step, fast_forwards)),
    FIELD(reported_step, s2, .only_if = FLAG(reported_step, fast_forwards)),
    FIELD_AS(reported_step, lemmas, &results_shape));

static const shape target_shape = OBJECT_SHAPE(
    reported_target, FIELD_AS(reported_target, queue, &queue_shape, .flat = true),
    FIELD_AS(reported_target, lemmas, &results_shape));

const shape audit_steps_shape = OBJECT_SHAPE(
    audit_steps, FIELD_AS(audit_steps, steps, LIST_OF(&step_shape)),
    FIELD_AS(audit_steps, at_target, POINTER_TO(&target_shape), .presence = OR_NULL));

const shape audit_shape = OBJECT_SHAPE(
    audit_result, FIELD(audit_result, claim, .flat = true),
    FIELD_AS(audit_result, tally, &audit_tally_shape, .flat = true),
    FIELD(audit_result, at, .presence = OR_NULL, .given = true),
    FIELD_AS(
        audit_result, induction, &audit_steps_shape, .flat = true, .only_if = FLAG(audit_result, has_steps)),
    FIELD_AS(audit_result, failed_lemma, POINTER_TO(&reported_lemma_shape), .presence = OR_NULL),
    FIELD_AS(audit_result, given, &given_jobs_shape, .flat = true));

reported_lemma *reported_lemma_new(const failed_lemma *failed, const claim *claim) {
    if (failed->lemma == LEMMA_COUNT)
        return NULL;
    reported_lemma *self = NEW(reported_lemma);
    self->lemma = failed->lemma;
    self->target = rational_new(failed->target);
    if (failed->kind != CASE_TARGET) {
        self->step = NEW(step_span);
        *self->step = (step_span){rational_new(failed->from), rational_new(failed->to), failed->kind};
    }
    if (failed->row != NO_JOB)
        self->job = (optional_count){true, failed->row};
    if (failed->has_sides) {
        self->left = rational_new(failed->left);
        self->right = rational_new(failed->right);
    }
    self->claim = claim_new_copy(claim);
    self->instance = instance_new_copy(&failed->instance);
    return self;
}

bool audit_tally_has_failure(const audit_tally *tally) {
    for (lemma lemma = 0; lemma < LEMMA_COUNT; lemma++)
        if (tally->lemmas[lemma].failed > 0)
            return true;
    return false;
}

/* Stored counts are below 2^63, so the sum of two does not overflow. */
bool audit_tally_is_possible(const audit_tally *tally, failure *failure) {
    for (lemma lemma = 0; lemma < LEMMA_COUNT; lemma++)
        if (tally->lemmas[lemma].tight + tally->lemmas[lemma].failed > tally->lemmas[lemma].checked)
            return failure_mismatch(
                failure,
                "lemma %s is tight or fails more often than it is checked",
                lemma_name(lemma));
    return true;
}
