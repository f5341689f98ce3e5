#include "command/load.h"
#include "base/limits.h"
#include "command/deliver.h"
#include "draw/text.h"

#include <string.h>

/* False where the releases have no span. */
static bool measure_load(mpq_ptr load, const instance *instance) {
    mpz_ptr total = mpq_numref(load), span = mpq_denref(load);
    instance_release_ticks(span, instance, instance->jobs - 1);
    instance_release_ticks(total, instance, 0);
    mpz_sub(span, span, total);
    if (!mpz_sgn(span))
        return false;
    unsigned __int128 sum = 0; /* of at most 2^32 sizes, each below 2^63 */
    for (size_t j = 0; !instance->wide && j < instance->jobs; j++)
        sum += (uint64_t)instance->size[j];
    mpz_import(total, 1, 1, sizeof sum, 0, 0, &sum);
    for (size_t j = 0; instance->wide && j < instance->jobs; j++)
        mpz_add(total, total, instance->wide_size + j);
    mpq_canonicalize(load);
    return true;
}

json_t *load_to_json(const instance *instance) {
    SCOPED(mpq_t, load);
    return measure_load(load, instance) ? exact_to_json(load) : json_null();
}

bool load_parse(mpq_ptr load, const char *text, failure *failure) {
    if (!exact_parse(load, text, strlen(text), failure))
        return failure_prefix(failure, "--load: ");
    return mpq_sgn(load) > 0 ||
           failure_set(failure, "--load: \"%.40s\" is out of range; give a number above 0, such as 0.9",
                       text);
}

bool load_set(instance *instance, mpq_srcptr load, failure *failure) {
    SCOPED(mpq_t, factor);
    if (!measure_load(factor, instance))
        return failure_set(failure,
                           "--load: all jobs are released at one time, so they have no load; leave it out");
    mpq_div(factor, load, factor);
    mpz_srcptr times = mpq_numref(factor), over = mpq_denref(factor);
    mpz_mul(instance->scale, instance->scale, over);
    if (mpz_sizeinbase(instance->scale, 2) > LIMIT_DENOMINATOR)
        return failure_set(failure,
                           "--load: the common denominator is then past the limit of %d bits; give a round "
                           "--size-scale instead",
                           LIMIT_DENOMINATOR);
    /* Stretching all values by the larger makes room for either. */
    mpz_srcptr larger = mpz_cmp(times, over) > 0 ? times : over;
    instance_multiply(instance, 0, instance->jobs, larger);
    for (int which = 0; which < instance_values(instance); which++) {
        mpz_srcptr due = which == JOB_RELEASE ? over : times;
        for (size_t j = 0; due != larger && j < instance->jobs; j++) {
            if (instance->wide) {
                mpz_divexact(instance->wide_values[which] + j, instance->wide_values[which] + j, larger);
                mpz_mul(instance->wide_values[which] + j, instance->wide_values[which] + j, due);
            } else {
                instance->narrow[which][j] =
                    instance->narrow[which][j] / mpz_get_si(larger) * mpz_get_si(due);
            }
        }
    }
    return true;
}

void say_load(FILE *stream, const json_t *report) {
    const json_t *source = json_object_get(report, "source");
    const char *load = object_text(source, "load");
    if (!load)
        return;
    owned char *text = text_of_exact(load);
    say(stream, "  load         %s (total size over the span of the releases)\n", text);
    double value = text_to_double(load);
    if ((value > 5 || value < 0.01) && !object_text(json_object_get(source, "options"), "load"))
        say(stream, "  At that load %s. For a trace, --load 0.9 scales the sizes to a busy machine.\n",
            value > 5 ? "most jobs arrive before much is done" : "jobs seldom meet");
}
