#include "report/results/campaign.h"

const char *night_state_name(night_state state) {
    static const char *const names[NIGHT_STATES] = {"unfinished", "finished", "cut short", "failed"};
    return names[state];
}

const char *record_kind_name(record_kind kind) {
    static const char *const names[RECORD_KINDS] = {"local", "flow", "ratio"};
    return names[kind];
}

static const char *state_key(size_t index) { return night_state_name((night_state)index); }

static const char *kind_key(size_t index) { return record_kind_name((record_kind)index); }

static const shape state_shape = {
    FORM_CHOICE, sizeof(night_state), .length = NIGHT_STATES, .name = state_key};
static const shape kind_shape = {FORM_CHOICE, sizeof(record_kind), .length = RECORD_KINDS, .name = kind_key};

const shape night_worst_shape = OBJECT_SHAPE(
    night_worst, FIELD(night_worst, eps), FIELD(night_worst, bound, .presence = OR_NULL),
    FIELD(night_worst, local), FIELD(night_worst, flow), FIELD(night_worst, jobs),
    FIELD(night_worst, family));

static const shape night_power_shape =
    OBJECT_SHAPE(night_power, FIELD(night_power, refuted), FIELD(night_power, false_claims));

const shape night_summary_shape = OBJECT_SHAPE(
    night_summary, FIELD(night_summary, name), FIELD_AS(night_summary, state, &state_shape),
    FIELD(night_summary, conclusion, .key = "verdict"), FIELD(night_summary, instances),
    FIELD(night_summary, jobs), FIELD(night_summary, violations), FIELD(night_summary, problems),
    FIELD_AS(night_summary, worst, LIST_OF(&night_worst_shape), .only_if = FLAG(night_summary, has_worst)),
    FIELD(night_summary, config, .only_if = FLAG(night_summary, has_config)), FIELD(night_summary, about),
    FIELD_AS(night_summary, grid, POINTER_TO(&index_range_shape), .presence = UNLESS_EMPTY),
    FIELD_AS(night_summary, power, POINTER_TO(&night_power_shape), .presence = UNLESS_EMPTY),
    FIELD(night_summary, failure, .presence = UNLESS_EMPTY),
    FIELD_AS(
        night_summary, counterexamples, LIST_OF(&counterexample_shape),
        .only_if = FLAG(night_summary, has_counterexamples)),
    FIELD(night_summary, newly_reported, .presence = UNLESS_EMPTY));

#define MODEL_FIELDS                                                                                         \
    FIELD(record, policy), FIELD(record, speed, .presence = UNLESS_EMPTY),                                   \
        FIELD(record, batch, .presence = UNLESS_EMPTY), FIELD(record, error, .presence = UNLESS_EMPTY)

const shape record_model_shape = OBJECT_SHAPE(record, MODEL_FIELDS);

const shape record_shape = OBJECT_SHAPE(
    record, MODEL_FIELDS, FIELD(record, eps), FIELD(record, jobs),
    FIELD_AS(record, kind, &kind_shape, .key = "claim"), FIELD(record, ratio), FIELD(record, night),
    FIELD(record, family),
    FIELD(record, instance, .presence = OR_NULL, .only_if = FLAG(record, has_instance)),
    FIELD(record, tail, .presence = UNLESS_EMPTY), FIELD(record, at_least, .presence = UNLESS_EMPTY),
    FIELD(record, previous, .presence = OR_NULL),
    FIELD(record, flow_bound, .presence = OR_NULL, .only_if = FLAG(record, has_flow_bound)));

static const shape new_records_shape =
    OBJECT_SHAPE(new_records, FIELD_AS(new_records, fell, LIST_OF(&record_shape)), FIELD(new_records, first));

const shape campaign_shape = OBJECT_SHAPE(
    campaign_result, FIELD(campaign_result, task, .only_if = FLAG(campaign_result, is_task)),
    FIELD(campaign_result, dir, .only_if = FLAG(campaign_result, has_night)),
    FIELD_AS(campaign_result, night, &night_summary_shape, .only_if = FLAG(campaign_result, has_night)),
    FIELD_AS(
        campaign_result, earlier, LIST_OF(&night_summary_shape), .only_if = FLAG(campaign_result, has_night)),
    FIELD_AS(campaign_result, records, &new_records_shape, .only_if = FLAG(campaign_result, has_night)),
    FIELD_AS(campaign_result, best, LIST_OF(&record_shape), .only_if = FLAG(campaign_result, has_night)),
    FIELD(campaign_result, damaged, .only_if = FLAG(campaign_result, has_night)));

void counterexample_list_init(counterexample_list *self) { *self = (counterexample_list){0}; }

void counterexample_list_clear(counterexample_list *self) {
    shape_clear(LIST_OF(&counterexample_shape), self);
}

void night_summary_init(night_summary *self) { *self = (night_summary){0}; }

void night_summary_clear(night_summary *self) { shape_clear(&night_summary_shape, self); }

void night_summaries_clear(night_summaries *self) { shape_clear(LIST_OF(&night_summary_shape), self); }
