/* Prints, as CSV, the instance that a sweep checks at one index. */
#include "fuzz/family/family.h"
#include "run/sweep/sweep.h"

#include <inttypes.h>

/* A family's releases and sizes are whole numbers. */
static void print_jobs(FILE *stream, const instance *instance) {
    fputs("release,size\n", stream);
    for (size_t j = 0; j < instance->jobs && !ferror(stream); j++)
        fprintf(stream, "%" PRId64 ",%" PRId64 "\n", instance->release[j], instance->size[j]);
}

static void print_predicted_jobs(FILE *stream, const instance *instance) {
    SCOPED(mpq_t, release, size, prediction);
    fputs("release,size,prediction\n", stream);
    for (size_t j = 0; j < instance->jobs && !ferror(stream); j++) {
        instance_release(release, instance, j);
        instance_size(size, instance, j);
        instance_prediction(prediction, instance, j);
        gmp_fprintf(stream, "%Qd,%Qd,%Qd\n", release, size, prediction);
    }
}

static void draw_instance(instance *drawn, const settings *settings) {
    SCOPED(mpq_t, eps, load);
    settings_exact(eps, settings, "eps");
    settings_exact(load, settings, "load");
    sampler sampler;
    sampler_init(&sampler, family_named(settings_text(settings, "family")), settings_count(settings, "jobs"),
                 eps, load, settings_count(settings, "seed"));

    SCOPED(mpq_t, least_error, most_error);
    bool predicted = settings_text(settings, "error") != NULL;
    if (predicted) {
        settings_exact_at(least_error, settings, "error", 0);
        settings_exact_at(most_error, settings, "error", 1);
    }
    sampler_set_model(&sampler, settings_flag(settings, "batch"), predicted ? least_error : NULL, most_error);
    sampler.grid_from = settings_count(settings, "grid-from");
    sampler_draw(&sampler, drawn, settings_count(settings, "index"));
}

report *run_gen(request *request) {
    SCOPED(instance, drawn);
    draw_instance(&drawn, &request->settings);
    if (!request->output)
        return request_without_report(request);
    if (drawn.predicted)
        print_predicted_jobs(request->output, &drawn);
    else
        print_jobs(request->output, &drawn);
    return request_without_report(request);
}
