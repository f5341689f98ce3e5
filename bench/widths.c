/* How often each number type is needed: the share of `poisson` jobs that each takes in a sweep. */
#include "base/memory.h"
#include "fuzz/family/family.h"
#include "sim/checker.h"
#include "verify/claim.h"

#include <stdlib.h>

enum { TOTAL_JOBS = 2000000 };

/* Checks TOTAL_JOBS jobs as a sweep would, and returns how many of them were finished in batches. */
static uint64_t check_instances(checker *checker, const sampler *sampler) {
    size_t jobs = sampler->jobs;
    bool in_batches = checker_takes_batches(checker) && jobs <= BATCH_MOST_JOBS;
    SCOPED(instance, instance);
    SCOPED(outcome, outcome);
    instance_batch batch = {.gap = memory_new(jobs + 1, sizeof *batch.gap),
                            .size = memory_new(jobs + 1, sizeof *batch.size)};
    batch_outcomes outcomes = {0};
    uint64_t finished = 0;
    for (uint64_t index = 0; index < TOTAL_JOBS / jobs; index++) {
        int place = (int)(index % BATCH_INSTANCES);
        if (in_batches && place == 0) {
            sampler_draw_batch(sampler, &batch, index, &instance);
            checker_run_batch(checker, &outcomes, &batch);
        }
        if (batch_finished(&outcomes, place)) {
            finished += jobs;
        } else {
            sampler_draw(sampler, &instance, index);
            checker_run(checker, &outcome, &instance);
        }
    }
    free(batch.gap);
    free(batch.size);
    return finished;
}

static void print_share(uint64_t jobs) { printf(" %.1f |", 100.0 * (double)jobs / TOTAL_JOBS); }

static void print_row(const claim *claim, size_t jobs) {
    SCOPED(mpq_t, load);
    mpq_set_ui(load, 9, 10);
    sampler sampler;
    sampler_init(&sampler, POISSON, jobs, claim->policy.eps, load, 1);
    checker *checker = checker_new(claim);
    gmp_printf("| %Qd | %zu |", claim->policy.eps, jobs);
    print_share(check_instances(checker, &sampler));
    for (int width = 0; width < WIDTHS; width++)
        print_share(checker_jobs_at(checker, width));
    puts("");
    checker_free(checker);
}

int main(void) {
    static const char *const epsilons[] = {"1/2", "2/5", "3/4", "99/100"};
    static const size_t sizes[] = {32, 1000, 1000000};
    SCOPED(claim, claim);
    puts("| eps | jobs | lanes % | 64 bits % | 128 bits % | GMP % |\n|---|---|---|---|---|---|");
    for (size_t i = 0; i < COUNT(epsilons); i++) {
        failure failure;
        if (!claim_parse(&claim, &(claim_text){.eps = epsilons[i]}, &failure))
            return EXIT_FAILURE;
        for (size_t size = 0; size < COUNT(sizes); size++)
            print_row(&claim, sizes[size]);
    }
    return EXIT_SUCCESS;
}
