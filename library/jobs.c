/* The part of slfcheck.h that takes jobs in place of a file. */
#include "base/limits.h"
#include "library/client.h"

#include <string.h>

/* Either a text or an array for each of the first `values` values of a job. */
typedef struct {
    slfcheck_request *request;
    int values;
    size_t count;
    const char *texts[JOB_VALUES];
    const int64_t *arrays[JOB_VALUES];
} new_jobs;

static bool read_job(mpq_ptr values, const new_jobs *given, size_t job, failure *failure) {
    for (int which = 0; which < given->values; which++) {
        const char *text = text_or(given->texts[which], "");
        if (given->arrays[which])
            mpq_set_si(values + which, given->arrays[which][job], 1);
        else if (!exact_parse(values + which, text, strlen(text), failure))
            return false;
    }
    return true;
}

static bool add_job(instance *jobs, mpq_srcptr values, bool predicted, failure *failure) {
    if (mpq_sgn(values + JOB_RELEASE) < 0 || mpq_sgn(values + JOB_SIZE) <= 0)
        return failure_set(failure, "give a release of 0 or more, and a size above 0");
    if (jobs->jobs > 0 && jobs->predicted != predicted)
        return failure_set(failure, "give a prediction for every job, or for none");
    if (predicted && mpq_sgn(values + JOB_PREDICTION) <= 0)
        return failure_set(failure, "give a prediction above 0");
    if (jobs->jobs == LIMIT_JOBS)
        return failure_set(failure, "past the limit of %d jobs; put them in a file", LIMIT_JOBS);
    instance_add(jobs, values + JOB_RELEASE, values + JOB_SIZE);
    if (predicted)
        instance_predict(jobs, jobs->jobs - 1, values + JOB_PREDICTION);
    if (mpz_sizeinbase(jobs->scale, 2) > LIMIT_DENOMINATOR)
        return failure_set(failure, "the common denominator is past the limit of %d bits; round to decimals",
                           LIMIT_DENOMINATOR);
    return true;
}

static void add_each_job(void *context) {
    const new_jobs *given = context;
    slfcheck_request *request = given->request;
    size_t before = request->jobs.jobs;
    bool predicted = given->values == JOB_VALUES;
    mpq_ptr values = exact_array_new(JOB_VALUES);
    for (size_t j = 0; j < given->count && !client_has_mistake(request); j++)
        if (!read_job(values, given, j, &request->mistake) ||
            !add_job(&request->jobs, values, predicted, &request->mistake))
            failure_prepend(&request->mistake, "job %zu: ", before + j + 1);
    exact_array_free(values, JOB_VALUES);
}

static void add_jobs(new_jobs given) { client_guard(given.request, add_each_job, &given); }

void slfcheck_add_job(slfcheck_request *request, const char *release, const char *size) {
    add_jobs((new_jobs){request, JOB_PREDICTION, 1, .texts = {release, size}});
}

void slfcheck_add_jobs(slfcheck_request *request, const int64_t *releases, const int64_t *sizes,
                       size_t count) {
    add_jobs((new_jobs){request, JOB_PREDICTION, count, .arrays = {releases, sizes}});
}

void slfcheck_add_predicted_job(slfcheck_request *request, const char *release, const char *size,
                                const char *prediction) {
    add_jobs((new_jobs){request, JOB_VALUES, 1, .texts = {release, size, prediction}});
}

void slfcheck_add_predicted_jobs(slfcheck_request *request, const int64_t *releases, const int64_t *sizes,
                                 const int64_t *predictions, size_t count) {
    add_jobs((new_jobs){request, JOB_VALUES, count, .arrays = {releases, sizes, predictions}});
}
