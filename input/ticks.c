#include "input/ticks.h"
#include "base/limits.h"
#include "base/memory.h"

#include <stdlib.h>

void ticks_init(ticks *self, instance *instance) {
    *self = (ticks){.instance = instance};
    for (role role = RELEASE; role < ROLES; role++) {
        mpq_inits(self->unit[role], self->scaled[role], NULL);
        mpq_set_ui(self->unit[role], 1, 1);
        mpz_init(self->whole[role]);
    }
}

void ticks_clear(ticks *ticks) {
    for (role role = RELEASE; role < ROLES; role++) {
        mpq_clears(ticks->unit[role], ticks->scaled[role], NULL);
        mpz_clear(ticks->whole[role]);
    }
    for (size_t i = 0; i < ticks->era_count; i++)
        mpz_clear(ticks->eras[i].scale);
    free(ticks->eras);
}

static struct conversion find_conversion(ticks *ticks, role role, size_t decimals) {
    mpq_ptr conversion = ticks->scaled[role];
    mpz_set(mpq_numref(conversion), ticks->instance->scale);
    mpz_ui_pow_ui(mpq_denref(conversion), 10, decimals);
    mpq_canonicalize(conversion);
    mpq_mul(conversion, conversion, ticks->unit[role]);
    if (!mpz_fits_slong_p(mpq_numref(conversion)) || !mpz_fits_slong_p(mpq_denref(conversion)))
        return (struct conversion){0, -1};
    return (struct conversion){mpz_get_si(mpq_numref(conversion)), mpz_get_si(mpq_denref(conversion))};
}

bool ticks_add_plain(ticks *ticks, const plain values[ROLES]) {
    int64_t whole[ROLES] = {0};
    for (role role = RELEASE; role < ticks->roles; role++) {
        struct conversion *conversion = &ticks->conversions[role][values[role].decimals];
        int64_t digits = values[role].digits;
        if (conversion->over != 1) {
            if (!conversion->over)
                *conversion = find_conversion(ticks, role, values[role].decimals);
            if (conversion->over < 1 || digits % conversion->over)
                return false;
            digits /= conversion->over;
        }
        if (__builtin_mul_overflow(digits, conversion->times, &whole[role]))
            return false;
    }
    instance_add_ticks(ticks->instance, whole[RELEASE], whole[SIZE]);
    if (ticks->roles == ROLES) {
        mpz_set_si(ticks->whole[PREDICTION], whole[PREDICTION]);
        instance_predict_ticks(ticks->instance, ticks->instance->jobs - 1, ticks->whole[PREDICTION]);
    }
    return true;
}

static bool refine(ticks *ticks, mpz_srcptr denominator, failure *failure) {
    instance *instance = ticks->instance;
    ticks->eras = memory_reserve(ticks->eras, &ticks->era_capacity, ticks->era_count + 1, sizeof(era));
    era *past = &ticks->eras[ticks->era_count++];
    past->end = instance->jobs;
    mpz_init_set(past->scale, instance->scale);
    mpz_lcm(instance->scale, instance->scale, denominator);
    memset(ticks->conversions, 0, sizeof ticks->conversions);
    return mpz_sizeinbase(instance->scale, 2) <= LIMIT_DENOMINATOR ||
           failure_set(failure,
                       "the common denominator of the values so far is past the limit of %d bits; round "
                       "them to decimals",
                       LIMIT_DENOMINATOR);
}

bool ticks_add(ticks *ticks, mpq_srcptr row, failure *failure) {
    const role roles = ticks->roles;
    assert(roles <= ROLES && mpq_sgn(row + SIZE) > 0);
    mpq_srcptr values[ROLES] = {row + RELEASE, row + SIZE, row + PREDICTION};
    mpz_srcptr scale = ticks->instance->scale;
    for (role role = RELEASE; role < roles; role++) {
        if (mpq_cmp_ui(ticks->unit[role], 1, 1)) {
            mpq_mul(ticks->scaled[role], values[role], ticks->unit[role]);
            values[role] = ticks->scaled[role];
        }
        if (!mpz_divisible_p(scale, mpq_denref(values[role])) &&
            !refine(ticks, mpq_denref(values[role]), failure))
            return false;
    }
    for (role role = RELEASE; role < roles; role++)
        time_to_ticks(ticks->whole[role], values[role], scale);
    instance_add_wide_ticks(ticks->instance, ticks->whole[RELEASE], ticks->whole[SIZE]);
    if (roles == ROLES)
        instance_predict_ticks(ticks->instance, ticks->instance->jobs - 1, ticks->whole[PREDICTION]);
    return true;
}

void ticks_finish(ticks *ticks) {
    mpz_ptr factor = ticks->whole[SIZE];
    for (size_t i = 0, first = 0; i < ticks->era_count; first = ticks->eras[i++].end) {
        mpz_divexact(factor, ticks->instance->scale, ticks->eras[i].scale);
        instance_multiply(ticks->instance, first, ticks->eras[i].end, factor);
    }
    instance_sort(ticks->instance);
}
