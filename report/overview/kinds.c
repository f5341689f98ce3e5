/* Reads the claims and the measurements out of each kind of report. A new kind gets a case in `kinds_read`.
 */
#include "report/overview/kinds.h"
#include "report/claims.h"

/* `given` are the settings that made the claim, or NULL. */
static const tested_claim *add_claim(assessed_report *self, const claim *claim, const settings *given) {
    tested_claim *tested = NEW(tested_claim);
    tested->claim = claim_new_copy(claim);
    tested->eps = rational_new(claim->policy.eps);
    if (claim->has_bound)
        tested->bound[LOCAL] = rational_new(claim->bound);
    if (claim->has_flow_bound)
        tested->bound[FLOW] = rational_new(claim->flow_bound);
    *list_push(&self->claims) = tested;
    claim_differences_add(&self->differences, claim, given);
    return tested;
}

/* The pointer is good until the next is added. */
static measurement *add_measurement(assessed_report *self, measurement_origin origin,
                                    const tested_claim *tested, uint64_t jobs) {
    measurement *added = list_push(&self->measurements);
    added->source = self;
    added->origin = origin;
    added->tested = tested;
    added->family = report_command(self->report);
    added->jobs = (double)jobs;
    added->measured = claim_is_empty(tested->claim);
    return added;
}

static void set_work(assessed_report *self, double amount, const char *unit) {
    self->work = amount;
    self->work_unit = unit;
}

/* The sums of a sweep or a search, once its cells are in. */
static void add_totals(assessed_report *self, uint64_t jobs, uint64_t cross_checked) {
    EACH (each, &self->measurements)
        self->instances += each->instances;
    self->jobs = (double)jobs;
    self->cross_checked = (double)cross_checked;
    self->is_nightly_work = true;
    if (self->measurements.count > 0)
        set_work(self, self->instances, "instance");
}

/* A sweep's cell has its epsilon and its bound. The rest of its claim is in the sweep's settings. */
static const tested_claim *add_cell_claim(assessed_report *self, const sweep_cell *cell, failure *failure) {
    if (self->claims.count > 0) {
        const tested_claim *last = self->claims.items[self->claims.count - 1];
        if (rational_compare(last->eps, cell->eps) == 0 &&
            rational_compare(last->bound[LOCAL], cell->bound) == 0)
            return last;
    }
    const settings *config = &self->report->sweep.config;
    claim_text text = claim_text_of_settings(config, 0);
    text.eps = cell->eps->text;
    text.bound = text_or(rational_text(cell->bound), "none");
    SCOPED(claim, claim);
    if (!claim_parse(&claim, &text, failure))
        return NULL;
    return add_claim(self, &claim, config);
}

/* Call it for each cell. The first release did not say where a claim was vacuous, so that is worked out. */
static void note_reach_of_cell(report_reach *reach, const claim *claim, uint64_t jobs, bool is_first) {
    bool vacuous = claim_is_vacuous(claim, jobs);
    if (vacuous)
        reach->some_cells_vacuous = true;
    if (is_first || !vacuous)
        reach->vacuous = vacuous;
}

static measured_worst worst_of_sweep(const sweep_witness *witness) {
    if (!witness)
        return (measured_worst){0};
    return (measured_worst){.ratio = witness->ratio, .instance = witness->instance, .index = witness->index};
}

static bool read_sweep(assessed_report *self, const sweep_result *sweep, report_reach *reach,
                       failure *failure) {
    for (size_t i = 0; i < sweep->cells.count; i++) {
        const sweep_cell *cell = &sweep->cells.items[i];
        const tested_claim *tested = add_cell_claim(self, cell, failure);
        if (!tested)
            return failure_prefix(failure, "cell %zu: ", i + 1);
        measurement *added = add_measurement(self, FROM_SWEEP_CELL, tested, cell->jobs);
        added->cell = cell;
        added->family = cell->family;
        added->instances = (double)cell->instances;
        added->worst[LOCAL] = worst_of_sweep(cell->worst_local);
        added->worst[FLOW] = worst_of_sweep(cell->worst_flow);
        note_reach_of_cell(reach, tested->claim, cell->jobs, i == 0);
    }
    add_totals(self, sweep->jobs, sweep->cross_checked);
    reach->is_part = !sweep->complete;
    return true;
}

static measured_worst worst_of_search(const flow_witness *witness) {
    return (measured_worst){.ratio = witness->flow.ratio, .instance = witness->instance};
}

static void add_fuzz_cell(assessed_report *self, const fuzz_cell *cell, const settings *config) {
    const tested_claim *tested = add_claim(self, cell->claim, config);
    measurement *added = add_measurement(self, FROM_FUZZ_CELL, tested, cell->jobs);
    added->family = cell->family;
    added->instances = (double)cell->counts.instances;
    added->worst[LOCAL].ratio = cell->worst_local.local.ratio;
    added->worst[LOCAL].instance = cell->worst_local.instance;
    added->worst[FLOW] = worst_of_search(&cell->worst_flow);
    added->has_records = cell->flow_by_jobs.count > 0;
    EACH (best, &cell->flow_by_jobs) {
        added = add_measurement(self, FROM_FUZZ_RECORD, tested, best->jobs);
        added->worst[FLOW] = worst_of_search(&best->witness);
    }
}

static void read_fuzz(assessed_report *self, const fuzz_result *fuzz, report_reach *reach) {
    EACH (cell, &fuzz->cells) {
        add_fuzz_cell(self, cell, &fuzz->config.settings);
        note_reach_of_cell(reach, cell->claim, cell->jobs, cell == fuzz->cells.items);
        if (cell->claim->has_bound && !cell->local_breakable)
            reach->some_cells_vacuous = true;
    }
    add_totals(self, fuzz->jobs, fuzz->counts.cross_checked);
    self->instances_on_trust = true;
    reach->is_part = !fuzz->complete;
}

static bool read_proof(assessed_report *self, const prove_result *proof, report_reach *reach,
                       failure *failure) {
    if (proof->by_jobs.count == 0)
        return failure_set(failure, "it has no \"by_jobs\"");
    const tested_claim *tested = add_claim(self, proof->claim, NULL);
    EACH (row, &proof->by_jobs) {
        measurement *added = add_measurement(self, FROM_PROOF, tested, row->jobs);
        if (!row->flow)
            continue;
        added->worst[FLOW].ratio = row->flow->supremum;
        added->worst[FLOW].instance = row->flow->instance;
        added->worst[FLOW].only_near = !row->flow->attained;
    }
    set_work(self, (double)proof->cones, "cone");
    reach->is_part = !proof->complete;
    reach->vacuous = claim_is_vacuous(proof->claim, proof->jobs);
    return true;
}

/* The only measurement of a report on one instance. `jobs` counts if the instance is not listed. */
static measurement *add_instance(assessed_report *self, measurement_origin origin, const claim *claim,
                                 const instance *listed, uint64_t jobs) {
    const tested_claim *tested = add_claim(self, claim, NULL);
    measurement *added = add_measurement(self, origin, tested, listed ? listed->jobs : jobs);
    added->instances = 1;
    added->worst[LOCAL].instance = listed;
    added->worst[FLOW].instance = listed;
    self->instances = 1;
    self->jobs = added->jobs;
    set_work(self, 1, "instance");
    return added;
}

static void add_tail(measurement *self, const tail *tail, bool at_least) {
    for (measure measure = LOCAL; measure < MEASURES; measure++) {
        self->worst[measure].tail = tail;
        self->worst[measure].at_least = at_least;
    }
    if (tail)
        self->jobs += mpz_get_d(tail->count);
    /* A tail's lower bound can break a claim, but cannot show that one holds. */
    if (at_least && self->source->report->measured)
        self->measured = true;
}

static void read_check(assessed_report *self, const check_result *check) {
    measurement *added =
        add_instance(self, FROM_INSTANCE, check->claim, check->given.instance, check->given.jobs);
    added->worst[LOCAL].ratio = check->local.ratio;
    added->worst[FLOW].ratio = check->flow.ratio;
    add_tail(added, check->tail, check->at_least);
}

static void read_tight(assessed_report *self, const tight_result *tight) {
    measurement *added = add_instance(self, FROM_TIGHT, tight->claim, tight->instance, tight->jobs);
    added->worst[FLOW].ratio = tight->flow.ratio;
    add_tail(added, tight->tail, tight->at_least);
}

static void read_audit(assessed_report *self, const audit_result *audit) {
    /* A clean audit of one moment says nothing of the claim on its instance. */
    if (audit->at && !audit->failed_lemma)
        return;
    add_instance(self, FROM_INSTANCE, audit->claim, audit->given.instance, audit->given.jobs);
}

static void read_power(assessed_report *self, const power_result *power, report_reach *reach) {
    set_work(self, (double)power->claims.count, "claim");
    reach->why_incomplete = power->controls_refuted > 0 ? CAVEAT_CONTROL_FELL : CAVEAT_FALSE_CLAIM_MISSED;
}

/* It has no figures, but a counterexample in it counts against that claim. */
static void read_replay(assessed_report *self, const replay_result *replay) {
    if (replay->counterexample)
        add_claim(self, replay->counterexample->claim, NULL);
}

/* Likewise. Where the verdict is from an earlier night, so is the counterexample. */
static void read_campaign(assessed_report *self, const campaign_result *campaign) {
    const night_summary *night = &campaign->night;
    size_t earlier = self->report->verdict == VERDICT_VIOLATED ? campaign->earlier.count : 0;
    while (night->counterexamples.count == 0 && earlier > 0) {
        earlier--;
        night = &campaign->earlier.items[earlier];
    }
    if (night->counterexamples.count == 0)
        return;
    self->counterexample = &night->counterexamples.items[0];
    add_claim(self, self->counterexample->claim, NULL);
}

bool kinds_read(assessed_report *self, report_reach *reach, failure *failure) {
    const report *report = self->report;
    *reach = (report_reach){.why_incomplete = CAVEAT_WORK_MISSING};
    if (report->unread)
        return true;
    switch (report->kind) {
    case KIND_SWEEP:
        return read_sweep(self, &report->sweep, reach, failure);
    case KIND_PROVE:
        return read_proof(self, &report->prove, reach, failure);
    case KIND_FUZZ:
        read_fuzz(self, &report->fuzz, reach);
        break;
    case KIND_CHECK:
    case KIND_SHRINK:
        read_check(self, &report->check);
        break;
    case KIND_TIGHT:
        read_tight(self, &report->tight);
        break;
    case KIND_AUDIT:
        read_audit(self, &report->audit);
        break;
    case KIND_POWER:
        read_power(self, &report->power, reach);
        break;
    case KIND_RATIO:
        self->conclusion.measured = true;
        break;
    case KIND_REPLAY:
        read_replay(self, &report->replay);
        break;
    case KIND_CAMPAIGN:
        read_campaign(self, &report->campaign);
        break;
    case KIND_CERTIFICATE:
    case KIND_NONE:
    case KINDS:
        break;
    }
    return true;
}
