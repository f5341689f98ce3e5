/* Finds the witness with the greatest flow ratio in a report, and draws a sweep's witnesses again. */
#include "report/overview/worst_witness.h"
#include "fuzz/family/family.h"
#include "report/overview/assessment.h"

bool witness_draw_again(instance *jobs, const measurement *cell, measure measure, failure *failure) {
    const settings *config = &cell->source->report->sweep.config;
    const claim *claim = cell->tested->claim;
    family family = family_named(cell->family);
    uint64_t index = cell->worst[measure].index;
    if (cell->cell->jobs == 0 || family == FAMILIES || index >= FAMILY_MOST_INDICES)
        return failure_set(failure, "a witness is of no family");

    SCOPED(mpq_t, load);
    settings_exact(load, config, "load");
    sampler sampler;
    sampler_init(&sampler, family, cell->cell->jobs, claim->policy.eps, load, settings_count(config, "seed"));
    sampler_set_model(&sampler, claim->batch, claim->has_error ? claim->least_error : NULL,
                      claim->most_error);
    sampler.grid_from = settings_count(config, "grid-from");
    sampler_draw(&sampler, jobs, index);
    return true;
}

void worst_witness_init(worst_witness *self) { *self = (worst_witness){0}; }

void worst_witness_clear(worst_witness *self) {
    claim_free(self->claim);
    instance_free(self->jobs);
    worst_witness_init(self);
}

/* The first of several that are equal. NULL if the report has no flow ratio. */
static const measurement *greatest_flow_ratio(const assessed_report *assessed) {
    const measurement *greatest = NULL;
    const rational *ratio = NULL;
    EACH (each, &assessed->measurements) {
        if (rational_compare(each->worst[FLOW].ratio, ratio) > 0) {
            greatest = each;
            ratio = each->worst[FLOW].ratio;
        }
    }
    return greatest;
}

static bool take_jobs(worst_witness *self, const measurement *found, failure *failure) {
    if (found->worst[FLOW].instance || found->origin != FROM_SWEEP_CELL) {
        self->jobs = instance_new_copy(found->worst[FLOW].instance);
        return true;
    }
    SCOPED(instance, jobs);
    if (!witness_draw_again(&jobs, found, FLOW, failure))
        return false;
    self->jobs = instance_new_copy(&jobs);
    return true;
}

static bool take_greatest(worst_witness *self, const assessed_report *assessed, failure *failure) {
    const measurement *found = greatest_flow_ratio(assessed);
    if (!found)
        return true;
    const measured_worst *worst = &found->worst[FLOW];
    self->claim = claim_new_copy(found->tested->claim);
    self->ratio = worst->ratio;
    self->tail = worst->tail;
    if (worst->tail && !worst->at_least)
        self->simulated_ratio = worst->ratio;
    if (found->origin == FROM_TIGHT)
        self->tight_family = assessed->report->tight.family;
    self->proved = found->proved;
    self->only_near = worst->only_near;
    return take_jobs(self, found, failure);
}

bool worst_witness_find(worst_witness *self, const report *report, failure *failure) {
    const loaded_report loaded = {.name = "--svg", .report = (void *)report};
    assessed_report assessed;
    bool taken = assessed_report_init(&assessed, &loaded, failure);
    if (taken)
        taken = take_greatest(self, &assessed, failure);
    assessed_report_clear(&assessed);
    return taken;
}
