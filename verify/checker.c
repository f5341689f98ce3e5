#include "verify/checker.h"
#include "opt/srpt.h"
#include "sim/memory.h"
#include "sim/reference.h"

#include <stdlib.h>

struct checker {
    const claim *claim;
};

checker *checker_new(const claim *claim) {
    checker *checker = memory_new(1, sizeof *checker);
    checker->claim = claim;
    return checker;
}

void checker_free(checker *checker) { free(checker); }

void checker_run(checker *checker, outcome *outcome, const instance *instance) {
    outcome_of_reference(outcome, checker->claim, instance);
}

void checker_run_schedules(checker *checker, outcome *outcome, const instance *instance, schedule *alg,
                           schedule *opt) {
    reference_run(alg, &checker->claim->policy, instance);
    srpt_run(opt, instance);
    outcome_of_schedules(outcome, checker->claim, instance, alg, opt);
}
