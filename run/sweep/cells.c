/* Sets up a sweep from a request, and from any work that was stored. */
#include "run/sweep/cells.h"
#include "report/sweep/restore.h"
#include "run/findings.h"

enum { MOST_CELLS = 100000 };

static void add_cells_of_claim(sweep *self, const claim *claim, const settings *settings) {
    SCOPED(mpq_t, load);
    settings_exact(load, settings, "load");
    size_t job_counts = settings_values(settings, "jobs")->count;
    EACH (name, settings_values(settings, "family")) {
        for (size_t i = 0; i < job_counts; i++)
            sweep_add_cell(self, claim, family_named(*name), settings_count_at(settings, "jobs", i), load);
    }
}

bool sweep_of_request(sweep *self, request *request) {
    *self = (sweep){
        .seed = request_count(request, "seed"),
        .cross_check = request_count(request, "cross-check"),
        .grid_from = request_count(request, "grid-from"),
        .instances = request_count(request, "instances"),
        .endless = request_text(request, "instances") == NULL,
        .audit = request_flag(request, "audit"),
    };
    const settings *settings = &request->settings;
    size_t families = settings_values(settings, "family")->count;
    size_t job_counts = settings_values(settings, "jobs")->count;
    double cells = (double)request->claim_count * (double)families * (double)job_counts;
    if (cells > MOST_CELLS)
        return failure_set(&request->failure, "--eps, --family and --jobs make %.0f cells; give from 1 to %d",
                           cells, MOST_CELLS);
    for (size_t i = 0; i < request->claim_count; i++)
        add_cells_of_claim(self, &request->claims[i], settings);
    return true;
}

static bool first_failed_lemma_fits(const sweep *self, const totals *totals) {
    if (totals->first_mismatch != NO_INDEX) /* a faulty engine may give anything */
        return true;
    if (totals->first_failed_lemma == NO_INDEX)
        return !audit_tally_has_failure(&totals->sums.audit);
    return audit_tally_has_failure(&totals->sums.audit) && sweep_covers(self, totals->first_failed_lemma);
}

static bool check_audits(const sweep *self, const sweep_result *stored, failure *failure) {
    for (size_t i = 0; i < self->cell_count; i++) {
        if (!audit_tally_is_possible(&stored->cells.items[i].audit, failure))
            return failure_prefix(failure, "cells[%zu]: ", i);
        if (!first_failed_lemma_fits(self, &self->cells[i].totals)) {
            failure_format_as(failure, VERDICT_MISMATCH,
                              "first_failed_lemma does not fit the lemmas and the ranges");
            return sweep_blame_cell(stored, i, failure);
        }
    }
    return true;
}

bool sweep_add_stored(sweep *self, const sweep_result *stored, failure *failure) {
    if (!sweep_restore(self, stored, failure))
        return false;
    if (!self->audit)
        return true;
    return check_audits(self, stored, failure);
}
