/* Times the search on each false claim of the default suite, beside blind random sampling with the same exact
 * engines. */
#include "command/fuzz/power.h"
#include "fuzz/search/mutate.h"
#include "fuzz/search/run.h"

#include <math.h>
#include <stdlib.h>
#include <sys/resource.h>

static double processor_seconds(void) {
    struct rusage own, workers;
    getrusage(RUSAGE_SELF, &own);
    getrusage(RUSAGE_CHILDREN, &workers);
    const struct timeval *parts[] = {&own.ru_utime, &own.ru_stime, &workers.ru_utime, &workers.ru_stime};
    double sum = 0;
    for (int i = 0; i < 4; i++)
        sum += (double)parts[i]->tv_sec + (double)parts[i]->tv_usec * 1e-6;
    return sum;
}

static bool guided(search *search) {
    counterexample found;
    counterexample_init(&found);
    search_run(search);
    bool refuted = search_confirm(search, &found, NULL) == VERDICT_VIOLATED;
    counterexample_clear(&found);
    return refuted;
}

/* Half of the instances are rounded to small integers, so that events coincide. */
static bool sample(search *search) {
    static candidate candidate;
    rng rng = {.seed = search->plan.seed};
    judge *judge = &search->judge;
    for (double end = processor_seconds() + search->plan.seconds; processor_seconds() < end;) {
        for (int i = 0; i < 100; i++) {
            mutator mutator = {&rng, judge->estimate, 1 + rng_below(&rng, search->plan.most_jobs)};
            mutate_from_nothing(&mutator, &candidate);
            if (i % 2)
                mutate_round(&mutator, &candidate);
            judge_check(judge, &candidate);
            if (judge->violated != NEITHER)
                return true;
        }
    }
    return false;
}

static int time_it(bool (*method)(search *), const claim *claim, search_plan plan, int seeds) {
    int refuted = 0;
    double longest = 0;
    for (plan.seed = 1; plan.seed <= (uint64_t)seeds; plan.seed++) {
        double started = processor_seconds();
        search *search = search_new(claim, &plan);
        refuted += method(search);
        longest = fmax(longest, processor_seconds() - started);
        search_free(search);
    }
    printf("  %3d of %-3d %7.3f", refuted, seeds, longest);
    return refuted;
}

int main(int argc, char **argv) {
    failure failure = {.message = "usage: bench/power [SECONDS [SEEDS]], both above 0"};
    int seeds = argc > 2 ? (int)strtol(argv[2], NULL, 10) : 3, searched = 0, sampled = 0, tries = 0;
    search_plan plan = {.workers = 1, .seconds = argc > 1 ? strtod(argv[1], NULL) : 2};
    char *program = seeds > 0 && plan.seconds > 0 ? worker_find_program(&failure) : NULL;
    if (!program) {
        fprintf(stderr, "%s\n", failure.message);
        return VERDICT_NONE;
    }
    plan.program = program;
    printf("One core, %g s a try. Tries that refuted the claim, and the processor seconds of the longest.\n"
           "%-5s %-21s %-22s  %-18s  %s\n",
           plan.seconds, "eps", "policy", "claim", "search", "blind sampling");
    for (const power_claim *entry = power_claims; entry < power_claims + power_claim_count && !entry->control;
         entry++) {
        claim claim;
        claim_init(&claim);
        claim_parse(&claim, &entry->text, &failure);
        plan.most_jobs = entry->jobs, plan.flow_goal = !claim.has_bound;
        char bounds[64];
        if (entry->text.flow_bound)
            gmp_snprintf(bounds, sizeof bounds, "flow ratio <= %Qd", claim.flow_bound);
        else
            gmp_snprintf(bounds, sizeof bounds, "ALG <= %Qd OPT + %Qd", claim.bound, claim.additive);
        printf("%-5s %-21s %-22s", entry->text.eps, claim.policy.text, bounds);
        searched += time_it(guided, &claim, plan, seeds);
        sampled += time_it(sample, &claim, plan, seeds);
        tries += seeds;
        putchar('\n');
        fflush(stdout);
        claim_clear(&claim);
    }
    printf("Of %d tries, the search won %d and blind sampling %d.\n", tries, searched, sampled);
    free(program);
    return 0;
}
