/* Adds up a night's instances, and finds its worst ratios at each epsilon. */
#include "campaign/totals.h"

/* A search's counts are on trust, and so may be any. The sum stops at the most that a report can hold. */
static uint64_t sum(uint64_t total, uint64_t more) {
    return more > INT64_MAX - total ? INT64_MAX : total + more;
}

static void add_counts(night_summary *summary, uint64_t instances, uint64_t jobs, uint64_t violations) {
    summary->instances = sum(summary->instances, instances);
    summary->jobs = sum(summary->jobs, jobs);
    summary->violations = sum(summary->violations, violations);
}

static night_worst *row_at(const night_summary *summary, const rational *eps) {
    EACH (row, &summary->worst)
        if (rational_compare(row->eps, eps) == 0)
            return row;
    return NULL;
}

/* False if it was no less already. */
static bool raise_to(rational **ratio, const rational *other) {
    if (rational_compare(other, *ratio) <= 0)
        return false;
    rational_free(*ratio);
    *ratio = rational_copy(other);
    return true;
}

/* `cell` has the worst of one cell, and only borrows what it points to. */
static void add_cell(night_summary *summary, const night_worst *cell) {
    night_worst *row = row_at(summary, cell->eps);
    if (!row) {
        shape_copy(&night_worst_shape, list_push(&summary->worst), cell);
        return;
    }
    raise_to(&row->local, cell->local);
    if (raise_to(&row->flow, cell->flow)) {
        row->jobs = cell->jobs;
        free(row->family);
        row->family = text_copy(cell->family);
    }
}

/* The next night goes on from there, so only a range that leaves no gap counts. */
static void set_grid(night_summary *summary, const sweep_result *sweep) {
    if (sweep->ranges.count == 0 || sweep->ranges.items[0].from != 0)
        return;
    uint64_t from = settings_count(&sweep->config, "grid-from");
    free(summary->grid);
    summary->grid = NEW(index_range);
    *summary->grid = (index_range){from, sum(from, sweep->ranges.items[0].to)};
}

void totals_add_sweep(night_summary *summary, const sweep_result *sweep) {
    add_counts(summary, sweep->instances, sweep->jobs, sweep->violations);
    EACH (cell, &sweep->cells) {
        if (!cell->worst_local || !cell->worst_flow)
            continue;
        const instance *witness = cell->worst_flow->instance;
        add_cell(summary, &(night_worst){.eps = cell->eps,
                                         .bound = cell->bound,
                                         .local = cell->worst_local->ratio,
                                         .flow = cell->worst_flow->ratio,
                                         .jobs = witness ? witness->jobs : cell->jobs,
                                         .family = cell->family});
    }
    set_grid(summary, sweep);
}

void totals_add_fuzz(night_summary *summary, const fuzz_result *fuzz) {
    add_counts(summary, fuzz->counts.instances, fuzz->jobs, fuzz->counts.violations);
    EACH (cell, &fuzz->cells) {
        owned_rational *eps = rational_new(cell->claim->policy.eps);
        owned_rational *bound = cell->claim->has_bound ? rational_new(cell->claim->bound) : NULL;
        add_cell(summary, &(night_worst){.eps = eps,
                                         .bound = bound,
                                         .local = cell->worst_local.local.ratio,
                                         .flow = cell->worst_flow.flow.ratio,
                                         .jobs = cell->worst_flow.instance->jobs,
                                         .family = cell->family});
    }
}

void totals_set_power(night_summary *summary, const power_result *power) {
    free(summary->power);
    summary->power = NEW(night_power);
    *summary->power = (night_power){power->refuted, power->false_claims};
}

static int compare_rows(const void *left, const void *right) {
    const night_worst *a = left;
    const night_worst *b = right;
    return rational_compare(a->eps, b->eps);
}

void totals_sort(night_summary *summary) {
    if (summary->worst.count > 0)
        qsort(summary->worst.items, summary->worst.count, sizeof(night_worst), compare_rows);
}
