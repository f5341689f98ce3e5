/* Draws predictions, in 64 bits where they fit and otherwise in GMP. Both ways give the same numbers. */
#include "fuzz/family/predictions.h"
#include "base/memory.h"
#include "fuzz/family/streams.h"

/* The ticks are this many times finer than the ends of the error need, to leave values between them. */
enum { EXTRA_TICKS = 4 };

/* A place says where a prediction is in its range: 0 is the least, and LAST_PLACE the most. */
enum { PLACE_POINT = 15, LAST_PLACE = 1 << PLACE_POINT, PLACES_A_BLOCK = 8 };

/* `ticks` in one unit of time make both ends of the error integers: `least` and `most`. */
static void measure_errors(mpz_ptr ticks, mpz_ptr least, mpz_ptr most, const sampler *sampler) {
    mpz_lcm(ticks, mpq_denref(sampler->least_error), mpq_denref(sampler->most_error));
    mpz_mul_ui(ticks, ticks, EXTRA_TICKS);
    time_to_ticks(least, sampler->least_error, ticks);
    time_to_ticks(most, sampler->most_error, ticks);
}

void predictions_prepare(sampler *sampler) {
    SCOPED(mpz_t, ticks, least, most);
    measure_errors(ticks, least, most, sampler);
    if (!mpz_fits_slong_p(ticks) || !mpz_fits_slong_p(most))
        return;
    sampler->ticks = mpz_get_si(ticks);
    sampler->least = mpz_get_si(least);
    sampler->most = mpz_get_si(most);
}

/* Sixteen bits span twice the range, and what falls outside goes to the nearer end. */
static int64_t place_of(uint16_t bits) {
    int64_t place = (int64_t)bits - LAST_PLACE / 2;
    if (place < 0)
        place = 0;
    if (place > LAST_PLACE)
        place = LAST_PLACE;
    return place;
}

static void draw_places(int64_t *place, const sampler *sampler, uint64_t index) {
    random_source source = stream_of_predictions(sampler, index);
    for (size_t first = 0; first < sampler->jobs; first += PLACES_A_BLOCK) {
        size_t block = first / PLACES_A_BLOCK;
        uint32_t words[4];
        random_pairs(words, words + 2, source, 2 * block, 2);
        for (size_t j = 0; j < PLACES_A_BLOCK && first + j < sampler->jobs; j++) {
            size_t half = j % 2;
            place[first + j] = place_of((uint16_t)(words[j / 2] >> (16 * half)));
        }
    }
}

static void draw_in_gmp(const sampler *sampler, instance *instance, uint64_t index) {
    owned int64_t *place = memory_new(sampler->jobs, sizeof *place);
    draw_places(place, sampler, index);
    SCOPED(mpz_t, ticks, least, most);
    SCOPED(mpz_t, range, size, prediction);
    measure_errors(ticks, least, most, sampler);
    mpz_sub(range, most, least);
    instance_refine(instance, ticks);
    for (size_t j = 0; j < sampler->jobs; j++) {
        instance_size_ticks(size, instance, j);
        mpz_divexact(size, size, ticks);
        mpz_mul(prediction, size, range);
        mpz_mul_si(prediction, prediction, place[j]);
        mpz_fdiv_q_2exp(prediction, prediction, PLACE_POINT);
        mpz_addmul(prediction, size, least);
        instance_predict_ticks(instance, j, prediction);
    }
}

static void draw_in_64_bits(const sampler *sampler, instance *instance, uint64_t index) {
    const int64_t ticks = sampler->ticks;
    const int64_t least = sampler->least;
    const int64_t most = sampler->most;
    const size_t jobs = sampler->jobs;
    instance->predicted = true;
    instance_reserve(instance, jobs);
    mpz_set_si(instance->scale, ticks);
    int64_t *release = instance->release;
    int64_t *size = instance->size;
    int64_t *prediction = instance->prediction;
    draw_places(prediction, sampler, index);
    for (size_t j = 0; j < jobs; j++) {
        int64_t place = prediction[j];
        int64_t range = size[j] * (most - least);
        prediction[j] = size[j] * least + (int64_t)(((__int128)range * place) >> PLACE_POINT);
        release[j] *= ticks;
        size[j] *= ticks;
    }
}

static bool product_fits(int64_t a, int64_t b) {
    int64_t product;
    return !__builtin_mul_overflow(a, b, &product);
}

/* The bitwise or of some numbers is at least the largest of them, and is quicker to find. */
static bool fits_in_64_bits(const sampler *sampler, const instance *instance) {
    if (sampler->ticks == 0)
        return false;
    int64_t size_bound = 0;
    for (size_t j = 0; j < sampler->jobs; j++)
        size_bound |= instance->size[j];
    int64_t value_bound = size_bound | instance->release[sampler->jobs - 1];
    return product_fits(value_bound, sampler->ticks) && product_fits(size_bound, sampler->most);
}

void predictions_draw(const sampler *sampler, instance *instance, uint64_t index) {
    if (fits_in_64_bits(sampler, instance))
        draw_in_64_bits(sampler, instance, index);
    else
        draw_in_gmp(sampler, instance, index);
}
