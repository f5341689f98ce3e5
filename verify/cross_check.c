#include "verify/cross_check.h"
#include "opt/optimum.h"

bool cross_check(const outcome *fast, const claim *claim, const instance *instance, failure *mismatch) {
    outcome slow;
    schedule opt;
    optimum optimum;
    outcome_init(&slow);
    schedule_init(&opt, instance->jobs);
    optimum_init(&optimum);
    outcome_of_reference_keeping(&slow, &opt, claim, instance);
    bool agreed = outcome_equal(fast, &slow)
                      ? optimum_check(&optimum, instance, &opt, OPTIMUM_QUICK, mismatch)
                      : failure_set(mismatch, "the kernel and the reference engine disagree");
    optimum_clear(&optimum);
    schedule_clear(&opt);
    outcome_clear(&slow);
    return agreed;
}
