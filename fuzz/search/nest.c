/* Nesting takes its moment and its scale from the tail that the crowd would get. */
#include "fuzz/search/nest.h"
#include "fuzz/adversary.h"
#include "verify/tail.h"

/* The factor from each copy to the next is 1 / ceil((2 start + size) / size). The tail's size is at most the
 * least work left at its start, and all later copies together then last less than that. */
static void find_factor(mpq_ptr factor, const tail *tail) {
    SCOPED(mpq_t, ratio);
    mpq_add(ratio, tail->start, tail->start);
    mpq_add(ratio, ratio, tail->size);
    mpq_div(ratio, ratio, tail->size);
    mpq_set_ui(factor, 1, 1);
    mpz_cdiv_q(mpq_denref(factor), mpq_numref(ratio), mpq_denref(ratio));
}

static void append_copy(instance *nested, const instance *crowd, mpq_srcptr start, mpq_srcptr scale) {
    SCOPED(mpq_t, release, size, prediction);
    for (size_t j = 0; j < crowd->jobs; j++) {
        instance_release(release, crowd, j);
        mpq_mul(release, release, scale);
        mpq_add(release, release, start);
        instance_size(size, crowd, j);
        mpq_mul(size, size, scale);
        instance_add(nested, release, size);
        if (crowd->predicted) {
            instance_prediction(prediction, crowd, j);
            mpq_mul(prediction, prediction, scale);
            instance_predict(nested, nested->jobs - 1, prediction);
        }
    }
}

bool nest(instance *nested, const instance *crowd, size_t copies, const claim *claim, checker *checker) {
    SCOPED(moment, worst);
    tail_best_start(&worst, checker, crowd);
    SCOPED(tail, tail);
    if (!tail_choose(&tail, claim, crowd, worst.time, NULL))
        return false;
    SCOPED(mpq_t, factor, scale);
    SCOPED(mpq_t, start, delay);
    find_factor(factor, &tail);
    mpq_set_ui(scale, 1, 1);
    for (size_t copy = 0; copy < copies; copy++) {
        if (mpz_sizeinbase(nested->scale, 2) >= ADVERSARY_MOST_BITS / 2)
            break;
        append_copy(nested, crowd, start, scale);
        mpq_mul(delay, tail.start, scale);
        mpq_add(start, start, delay);
        mpq_mul(scale, scale, factor);
    }
    mpz_set_ui(nested->scale, 1);
    return true;
}
