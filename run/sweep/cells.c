/* Sets up a sweep from a request. */
#include "run/sweep/cells.h"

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
