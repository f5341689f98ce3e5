/* Times the search on each false claim of the default suite, beside blind random sampling with the same exact
 * engines. */
#include "fuzz/search/mutate.h"
#include "fuzz/search/run.h"
#include "run/power/suites.h"

#include <math.h>
#include <stdlib.h>
#include <sys/resource.h>

enum { USUAL_SECONDS = 2, USUAL_SEEDS = 3 };

static double seconds_of(struct timeval time) { return (double)time.tv_sec + (double)time.tv_usec * 1e-6; }

/* Of this process, and of the workers that have ended. */
static double processor_seconds(void) {
    struct rusage own, workers;
    getrusage(RUSAGE_SELF, &own);
    getrusage(RUSAGE_CHILDREN, &workers);
    return seconds_of(own.ru_utime) + seconds_of(own.ru_stime) + seconds_of(workers.ru_utime) +
           seconds_of(workers.ru_stime);
}

/* Returns whether it refuted the search's claim. */
typedef bool method(search *search);

static bool refute_by_search(search *search) {
    SCOPED(counterexample, found);
    search_run(search);
    return search_confirm(search, &found, NULL) == VERDICT_VIOLATED;
}

/* Half of the instances are rounded to small integers, so that events coincide. */
static bool refute_by_sampling(search *search) {
    enum { SAMPLES_BETWEEN_CLOCKS = 100 };
    static candidate candidate;
    rng rng = {.seed = search->plan.seed};
    judge *judge = &search->judge;
    double end = processor_seconds() + search->plan.seconds;
    while (processor_seconds() < end) {
        for (int i = 0; i < SAMPLES_BETWEEN_CLOCKS; i++) {
            size_t jobs = 1 + rng_below(&rng, search->plan.most_jobs);
            mutator mutator = {&rng, judge->estimate, jobs};
            mutate_from_nothing(&mutator, &candidate);
            if (i % 2 == 1)
                mutate_round(&mutator, &candidate);
            judge_check(judge, &candidate);
            if (judge->violated != NEITHER)
                return true;
        }
    }
    return false;
}

/* Prints one column of a row, and returns how many tries refuted the claim. */
static int time_method(method *refute, const claim *claim, search_plan plan, int seeds) {
    int refuted = 0;
    double longest = 0;
    for (plan.seed = 1; plan.seed <= (uint64_t)seeds; plan.seed++) {
        double started = processor_seconds();
        search *search = search_new(claim, &plan);
        if (refute(search))
            refuted++;
        longest = fmax(longest, processor_seconds() - started);
        search_free(search);
    }
    printf("  %3d of %-3d %7.3f", refuted, seeds, longest);
    return refuted;
}

static void print_claim(const claim_text *text, const claim *claim) {
    char bounds[64];
    if (text->flow_bound != NULL)
        gmp_snprintf(bounds, sizeof bounds, "flow ratio <= %Qd", claim->flow_bound);
    else
        gmp_snprintf(bounds, sizeof bounds, "ALG <= %Qd OPT + %Qd", claim->bound, claim->additive);
    printf("%-5s %-21s %-22s", text->eps, claim->policy.text, bounds);
}

typedef struct {
    int tries, by_search, by_sampling;
} wins;

static void time_claim(wins *wins, const power_claim *entry, search_plan plan, int seeds) {
    claim claim;
    failure unused;
    claim_init(&claim);
    claim_parse(&claim, &entry->text, &unused);
    plan.most_jobs = entry->jobs;
    plan.flow_goal = !claim.has_bound;
    print_claim(&entry->text, &claim);
    wins->by_search += time_method(refute_by_search, &claim, plan, seeds);
    wins->by_sampling += time_method(refute_by_sampling, &claim, plan, seeds);
    wins->tries += seeds;
    putchar('\n');
    fflush(stdout);
    claim_clear(&claim);
}

int main(int argc, char **argv) {
    double seconds = argc > 1 ? strtod(argv[1], NULL) : USUAL_SECONDS;
    int seeds = argc > 2 ? (int)strtol(argv[2], NULL, 10) : USUAL_SEEDS;
    bool valid = seconds > 0 && seeds > 0;
    if (!valid) {
        fputs("usage: bench/power [SECONDS [SEEDS]], both above 0\n", stderr);
        return VERDICT_NONE;
    }
    failure failure;
    owned char *program = worker_find_program(&failure);
    if (program == NULL) {
        fprintf(stderr, "%s\n", failure.message);
        return VERDICT_NONE;
    }
    printf("One core, %g s a try. Tries that refuted the claim, and the processor seconds of the longest.\n"
           "%-5s %-21s %-22s  %-18s  %s\n",
           seconds, "eps", "policy", "claim", "search", "blind sampling");
    search_plan plan = {.program = program, .workers = 1, .seconds = seconds};
    wins wins = {0};
    for (size_t i = 0; i < power_claim_count && !power_claims[i].control; i++)
        time_claim(&wins, &power_claims[i], plan, seeds);
    printf("Of %d tries, the search won %d and blind sampling %d.\n", wins.tries, wins.by_search,
           wins.by_sampling);
    return 0;
}
