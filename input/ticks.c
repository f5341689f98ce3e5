/* Appends jobs to an instance, and makes its ticks finer where a value needs that. */
#include "input/ticks.h"
#include "base/limits.h"

#include <string.h>

/* What a factor's `over` is where there is no factor. */
enum { FACTOR_UNKNOWN = 0, FACTOR_TOO_LARGE = -1 };

void ticks_init(tick_writer *self, instance *instance) {
    *self = (tick_writer){.instance = instance};
    for (int which = JOB_RELEASE; which < JOB_VALUES; which++) {
        mpq_inits(self->unit[which], self->scaled[which], NULL);
        mpq_set_ui(self->unit[which], 1, 1);
        mpz_init(self->ticks[which]);
    }
}

void ticks_clear(tick_writer *writer) {
    for (int which = JOB_RELEASE; which < JOB_VALUES; which++) {
        mpq_clears(writer->unit[which], writer->scaled[which], NULL);
        mpz_clear(writer->ticks[which]);
    }
    for (size_t i = 0; i < writer->earlier_count; i++)
        mpz_clear(writer->earlier[i].scale);
    free(writer->earlier);
}

static tick_factor find_factor(tick_writer *writer, size_t which, size_t decimals) {
    mpq_ptr factor = writer->scaled[which];
    mpz_set(mpq_numref(factor), writer->instance->scale);
    mpz_ui_pow_ui(mpq_denref(factor), 10, decimals);
    mpq_canonicalize(factor);
    mpq_mul(factor, factor, writer->unit[which]);
    if (!mpz_fits_slong_p(mpq_numref(factor)) || !mpz_fits_slong_p(mpq_denref(factor)))
        return (tick_factor){.over = FACTOR_TOO_LARGE};
    return (tick_factor){mpz_get_si(mpq_numref(factor)), mpz_get_si(mpq_denref(factor))};
}

/* False if the value is no whole number of ticks, or too many. */
static inline bool short_to_ticks(int64_t *ticks, tick_writer *writer, size_t which, short_decimal value) {
    tick_factor *factor = &writer->factors[which][value.decimals];
    int64_t digits = value.digits;
    if (factor->over != 1) {
        if (factor->over == FACTOR_UNKNOWN)
            *factor = find_factor(writer, which, value.decimals);
        bool has_factor = factor->over > 0;
        if (!has_factor || digits % factor->over != 0)
            return false;
        digits /= factor->over;
    }
    return !__builtin_mul_overflow(digits, factor->times, ticks);
}

static void predict_last_job(tick_writer *writer) {
    instance_predict_ticks(writer->instance, writer->instance->jobs - 1, writer->ticks[JOB_PREDICTION]);
}

bool ticks_add_short(tick_writer *writer, const short_decimal row[JOB_VALUES]) {
    int64_t ticks[JOB_VALUES] = {0};
    for (size_t which = JOB_RELEASE; which < writer->values; which++)
        if (!short_to_ticks(&ticks[which], writer, which, row[which]))
            return false;
    instance_add_ticks(writer->instance, ticks[JOB_RELEASE], ticks[JOB_SIZE]);
    if (writer->values == JOB_VALUES) {
        mpz_set_si(writer->ticks[JOB_PREDICTION], ticks[JOB_PREDICTION]);
        predict_last_job(writer);
    }
    return true;
}

/* Makes the scale a multiple of the denominator, for the jobs from now on. */
static bool refine_scale(tick_writer *writer, mpz_srcptr denominator, failure *failure) {
    instance *instance = writer->instance;
    writer->earlier = memory_reserve(writer->earlier, &writer->earlier_capacity, writer->earlier_count + 1,
                                     sizeof(earlier_scale));
    earlier_scale *earlier = &writer->earlier[writer->earlier_count++];
    earlier->end = instance->jobs;
    mpz_init_set(earlier->scale, instance->scale);
    mpz_lcm(instance->scale, instance->scale, denominator);
    memset(writer->factors, FACTOR_UNKNOWN, sizeof writer->factors);
    if (mpz_sizeinbase(instance->scale, 2) > LIMIT_DENOMINATOR)
        return failure_set(failure,
                           "the common denominator of the values so far is past the limit of %d bits; round "
                           "them to decimals",
                           LIMIT_DENOMINATOR);
    return true;
}

static mpq_srcptr times_unit(tick_writer *writer, size_t which, mpq_srcptr value) {
    if (mpq_cmp_ui(writer->unit[which], 1, 1) == 0)
        return value;
    mpq_mul(writer->scaled[which], value, writer->unit[which]);
    return writer->scaled[which];
}

bool ticks_add(tick_writer *writer, mpq_srcptr row, failure *failure) {
    const size_t count = writer->values;
    assert(count <= JOB_VALUES && mpq_sgn(row + JOB_SIZE) > 0);
    mpz_srcptr scale = writer->instance->scale;
    mpq_srcptr values[JOB_VALUES];
    for (size_t which = JOB_RELEASE; which < count; which++) {
        values[which] = times_unit(writer, which, row + which);
        mpz_srcptr denominator = mpq_denref(values[which]);
        if (!mpz_divisible_p(scale, denominator) && !refine_scale(writer, denominator, failure))
            return false;
    }
    for (size_t which = JOB_RELEASE; which < count; which++)
        time_to_ticks(writer->ticks[which], values[which], scale);
    instance_add_wide_ticks(writer->instance, writer->ticks[JOB_RELEASE], writer->ticks[JOB_SIZE]);
    if (count == JOB_VALUES)
        predict_last_job(writer);
    return true;
}

void ticks_finish(tick_writer *writer) {
    SCOPED(mpz_t, factor);
    size_t first = 0;
    for (size_t i = 0; i < writer->earlier_count; i++) {
        const earlier_scale *earlier = &writer->earlier[i];
        mpz_divexact(factor, writer->instance->scale, earlier->scale);
        instance_multiply(writer->instance, first, earlier->end, factor);
        first = earlier->end;
    }
    instance_sort(writer->instance);
}
