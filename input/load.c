#include "input/load.h"
#include "base/limits.h"

#include <string.h>

static void total_ticks(mpz_ptr total, const instance *jobs) {
    if (jobs->wide) {
        mpz_set_ui(total, 0);
        for (size_t j = 0; j < jobs->jobs; j++)
            mpz_add(total, total, jobs->wide_size + j);
        return;
    }
    unsigned __int128 sum = 0; /* of at most 2^32 sizes, each below 2^63 */
    for (size_t j = 0; j < jobs->jobs; j++)
        sum += (uint64_t)jobs->size[j];
    mpz_import(total, 1, 1, sizeof sum, 0, 0, &sum);
}

bool load_measure(mpq_ptr load, const instance *jobs) {
    SCOPED(mpz_t, first, last);
    instance_release_ticks(first, jobs, 0);
    instance_release_ticks(last, jobs, jobs->jobs - 1);
    if (mpz_cmp(first, last) == 0)
        return false;
    total_ticks(mpq_numref(load), jobs);
    mpz_sub(mpq_denref(load), last, first);
    mpq_canonicalize(load);
    return true;
}

bool load_parse(mpq_ptr load, const char *text, failure *failure) {
    if (!exact_parse(load, text, strlen(text), failure))
        return failure_prefix(failure, "--load: ");
    if (mpq_sgn(load) <= 0)
        return failure_set(failure, "--load: \"%.40s\" is out of range; give a number above 0, such as 0.9",
                           text);
    return true;
}

/* One value of every job has been multiplied by `applied`, and should have been by the smaller `due`. */
static void replace_factor(instance *jobs, int which, mpz_srcptr applied, mpz_srcptr due) {
    for (size_t j = 0; j < jobs->jobs; j++) {
        if (jobs->wide) {
            mpz_ptr value = jobs->wide_values[which] + j;
            mpz_divexact(value, value, applied);
            mpz_mul(value, value, due);
        } else {
            int64_t *value = jobs->narrow[which] + j;
            *value = *value / mpz_get_si(applied) * mpz_get_si(due);
        }
    }
}

bool load_set(instance *jobs, mpq_srcptr load, failure *failure) {
    SCOPED(mpq_t, factor);
    if (!load_measure(factor, jobs))
        return failure_set(failure,
                           "--load: all jobs are released at one time, so they have no load; leave it out");
    mpq_div(factor, load, factor);

    /* Ticks become finer by the factor's denominator. So a release has that many more of them, and a size has
     * the numerator more. */
    mpz_srcptr for_sizes = mpq_numref(factor);
    mpz_srcptr for_releases = mpq_denref(factor);
    mpz_mul(jobs->scale, jobs->scale, for_releases);
    if (mpz_sizeinbase(jobs->scale, 2) > LIMIT_DENOMINATOR)
        return failure_set(failure,
                           "--load: the common denominator is then past the limit of %d bits; give a round "
                           "--size-scale instead",
                           LIMIT_DENOMINATOR);

    /* Multiplying all values by the larger makes room for either. */
    mpz_srcptr larger = mpz_cmp(for_sizes, for_releases) > 0 ? for_sizes : for_releases;
    instance_multiply(jobs, 0, jobs->jobs, larger);
    for (int which = 0; which < instance_values(jobs); which++) {
        mpz_srcptr due = which == JOB_RELEASE ? for_releases : for_sizes;
        if (due != larger)
            replace_factor(jobs, which, larger, due);
    }
    return true;
}
