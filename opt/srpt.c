#include "opt/srpt.h"
#include "sim/reference.h"

void srpt_run(schedule *opt, const instance *instance) {
    policy srpt;
    policy_init(&srpt);
    policy_set_srpt(&srpt);
    reference_run(opt, &srpt, instance);
    policy_clear(&srpt);
}
