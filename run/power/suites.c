/* The claims of the power check. docs/theorems.md has the sources of the theorems. */
#include "run/power/suites.h"

/* A search ends when its claim is refuted, so a false claim seldom takes many of its runs. A control takes
 * all of its own. */
enum { FALSE_CLAIM_RUNS = 126000, CONTROL_RUNS = 6000 };

/* clang-format off */
#define FALLS(suite, jobs, epsilon, ...) {SUITE_##suite, false, jobs, FALSE_CLAIM_RUNS, {.eps = (epsilon), .policy = __VA_ARGS__}}
#define STANDS(suite, jobs, epsilon, ...) {SUITE_##suite, true, jobs, CONTROL_RUNS, {.eps = (epsilon), .policy = __VA_ARGS__}}
#define AT_EACH_EPS(ROW, name) \
    ROW(BASIC, 0, "1/2", name), ROW(BASIC, 0, "1/3", name), ROW(BASIC, 0, "2/5", name), ROW(BASIC, 0, "3/4", name)
#define ONLY_FLOW(ratio) .bound = "none", .flow_bound = (ratio)
#define ONLY_LOCAL(ratio) .bound = (ratio), .flow_bound = "none"
#define BATCH .batch = "true"

/* Each row has its suite, its most jobs, eps, the policy, and the rest of the claim. */
const power_claim power_claims[] = {
    AT_EACH_EPS(FALLS, "setf"),
    AT_EACH_EPS(FALLS, "fifo"),
    AT_EACH_EPS(FALLS, "lifo"),
    AT_EACH_EPS(FALLS, "known-first"),
    AT_EACH_EPS(FALLS, "unknown-first"),
    AT_EACH_EPS(FALLS, "scaled:2"),
    AT_EACH_EPS(FALLS, "scaled:1/4"),
    FALLS(BASIC, 0, "1/2", "scaled:9/10"),
    FALLS(BASIC, 0, "1/3", "scaled:9/10"),
    FALLS(BASIC, 0, "1/2", "slf", .flow_bound = "3/2"),             /* 2 - eps holds only for a batch */
    FALLS(BASIC, 0, "2/5", "slf", .bound = "5/2", .additive = "1"), /* the ceiling cannot be dropped */
    AT_EACH_EPS(FALLS, "scaled:11/10"),
    AT_EACH_EPS(FALLS, "scaled:101/100"),

    FALLS(DEFAULT, 16, "1/2", "scaled:1.000000000001"),                  /* thin: false by one part in 10^12 */
    FALLS(DEFAULT, 96, "2/5", "slf", .bound = "5/2", .additive = "12"),  /* deep: 25 rounds, each within the last */
    FALLS(DEFAULT, 16, "1/2", "scaled:11/10", ONLY_FLOW("2")),           /* these two need a tail */
    FALLS(DEFAULT, 16, "3/4", "slf", ONLY_FLOW("9/5")),

    /* The proof appears to carry over to scaled:C for each C from (1 - eps)/((k - 1) eps) to 1. */
    AT_EACH_EPS(STANDS, "scaled:1"),
    STANDS(BASIC, 0, "2/5", "scaled:9/10"),
    STANDS(BASIC, 0, "3/4", "scaled:9/10"),
    STANDS(BASIC, 0, "3/4", "scaled:1/2"),

    FALLS(THEOREMS,  32, "0",   "ps",    BATCH, ONLY_FLOW("1.9")),
    FALLS(THEOREMS,   8, "0",   "ps",    BATCH, ONLY_FLOW("1.77")),
    FALLS(THEOREMS,  32, "1/2", "slf",   BATCH, ONLY_FLOW("1.45")),
    FALLS(THEOREMS,   8, "1/2", "slf",   BATCH, ONLY_FLOW("1.38")),
    FALLS(THEOREMS,  32, "0",   "setf",  .speed = "5/4", ONLY_LOCAL("4.6")),
    FALLS(THEOREMS,  32, "0",   "setf",  .speed = "2", ONLY_FLOW("0.95")),
    FALLS(THEOREMS,  32, "0",   "setf",  .speed = "3/2", ONLY_FLOW("2/speed")),
    FALLS(THEOREMS,  32, "1",   "psjf",  ONLY_FLOW("3/2")),
    FALLS(THEOREMS,  32, "1",   "psjf",  ONLY_LOCAL("10")),
    FALLS(THEOREMS,  32, "0",   "sprpt", .error = "9/10,1", ONLY_LOCAL("10")),
    FALLS(THEOREMS, 256, "3/4", "slf",   ONLY_FLOW("1.99")),

    STANDS(THEOREMS, 32, "0",   "ps",    BATCH, ONLY_FLOW("2")),
    STANDS(THEOREMS,  8, "0",   "ps",    BATCH, ONLY_FLOW("2*8/(8 + 1)")),
    STANDS(THEOREMS, 32, "1/2", "slf",   BATCH, ONLY_FLOW("2 - eps")),
    STANDS(THEOREMS,  8, "1/2", "slf",   BATCH, ONLY_FLOW("2 - eps - 2*(1 - eps)/(8 + 1)")),
    STANDS(THEOREMS, 32, "0",   "setf",  .speed = "5/4", .bound = "speed/(speed - 1)"),
    STANDS(THEOREMS, 32, "0",   "setf",  .speed = "2", ONLY_FLOW("2/speed")),
    STANDS(THEOREMS, 32, "0",   "setf",  .speed = "3", ONLY_FLOW("2/speed")),
    STANDS(THEOREMS, 32, "1",   "srpt",  .bound = "1"),
    STANDS(THEOREMS, 64, "3/4", "slf",   ONLY_FLOW("2")),
};
/* clang-format on */

const size_t power_claim_count = COUNT(power_claims);

const char *power_suite_name(size_t suite) {
    static const char *const names[SUITES] = {
        [SUITE_DEFAULT] = "default",
        [SUITE_THEOREMS] = "theorems",
        [SUITE_BASIC] = "basic",
    };
    return suite < SUITES ? names[suite] : NULL;
}

static bool suite_has(power_suite suite, const power_claim *claim) {
    return claim->suite == suite || (suite == SUITE_DEFAULT && claim->suite == SUITE_BASIC);
}

size_t power_suite_size(power_suite suite) {
    size_t size = 0;
    for (size_t i = 0; i < power_claim_count; i++)
        if (suite_has(suite, &power_claims[i]))
            size++;
    return size;
}

const power_claim *power_suite_claim(power_suite suite, size_t index) {
    size_t passed = 0;
    for (size_t i = 0; i < power_claim_count; i++) {
        if (!suite_has(suite, &power_claims[i]))
            continue;
        if (passed == index)
            return &power_claims[i];
        passed++;
    }
    abort();
}
