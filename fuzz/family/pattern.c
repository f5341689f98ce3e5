#include "fuzz/family/pattern.h"
#include "fuzz/random.h"

enum { LARGEST_NESTED = 1 << 24, STAIRCASE_SIZE = 1000 };

/* What one instance does: how many of its values move, how far, and a spare word. */
typedef struct {
    random_source source;
    uint32_t rarity, fineness, spare;
} mood;

/* The first block sets the mood; the jobs' words follow it. */
static mood draw_mood(const sampler *sampler, uint64_t index) {
    random_source source = {sampler->seed, index, 1 + sampler->family};
    uint32_t a[2], b[2];
    random_pairs(a, b, source, 0, 2);
    return (mood){source, (1U << a[0] % 5) - 1, 1 + b[0] % 12, a[1]};
}

/* One value in 1, 2, 4, 8 or 16 moves, by up to 1/2 to 1/4096 of `size`, and by at least one tick. */
static int64_t move(int64_t value, int64_t size, int64_t least, uint32_t word, const mood *mood) {
    int64_t reach = (size >> mood->fineness) + 1;
    value += word & mood->rarity ? 0 : ((word >> 4) * (2 * reach + 1) >> 28) - reach;
    return value < least ? least : value;
}

static void perturb(const sampler *sampler, int64_t *gap, int64_t *size, const mood *mood) {
    uint32_t a[2], b[2];
    for (size_t j = 0; j < sampler->jobs; j++) {
        if (j % 2 == 0)
            random_pairs(a, b, mood->source, j + 2, 2);
        gap[j] = move(gap[j], size[j], 0, a[j % 2], mood);
        size[j] = move(size[j], size[j], 1, b[j % 2], mood);
    }
}

void pattern_staircase(const sampler *sampler, int64_t *gap, int64_t *size, uint64_t index) {
    int64_t part = (STAIRCASE_SIZE + sampler->b - 1) / sampler->b;
    for (size_t j = 0; j < sampler->jobs; j++)
        gap[j] = part * (sampler->b - sampler->a), size[j] = part * sampler->b;
    mood mood = draw_mood(sampler, index);
    perturb(sampler, gap, size, &mood);
}

/* With s = min(eps, 1 - (k - 1) eps), a round of size x lasts x (k - (k - 1) eps - s), and the next has size
 * x s. As k = ceil(1/eps), that s is the second term, and a round lasts x (k - 1). */
void pattern_nested(const sampler *sampler, int64_t *gap, int64_t *size, uint64_t index) {
    int64_t a = sampler->a, b = sampler->b, k = (b + a - 1) / a, most_rounds = 1;
    for (int64_t x = b * b; b > 1 && x <= LARGEST_NESTED && (most_rounds + 1) * k <= (int64_t)sampler->jobs;
         x *= b)
        most_rounds++;
    mood mood = draw_mood(sampler, index);
    int64_t rounds = 1 + mood.spare % most_rounds, x = 1, wait = 0;
    for (int64_t round = 0; round < rounds; round++)
        x *= b;
    while (x < LARGEST_NESTED / 256)
        x *= 2;
    for (int64_t j = 0; j < (int64_t)sampler->jobs; j++) {
        gap[j] = wait, size[j] = x;
        wait = j < rounds * k ? 0 : x;
        if (j < rounds * k && (j + 1) % k == 0) {
            wait = x * (k - 1);
            x = x / b * (b - (k - 1) * a);
        }
    }
    perturb(sampler, gap, size, &mood);
}

/* Stops growing past every index. */
static uint64_t power(uint64_t base, size_t exponent) {
    unsigned __int128 result = exponent && !base ? 0 : 1;
    for (; base > 1 && exponent && result <= FAMILY_MOST_INDICES; exponent--)
        result *= base;
    return result <= FAMILY_MOST_INDICES ? (uint64_t)result : FAMILY_MOST_INDICES + 1;
}

/* The greatest m with m^digits <= index. */
static uint64_t root(uint64_t index, size_t digits) {
    uint64_t low = 0, high = 1;
    while (power(high, digits) <= index)
        low = high, high *= 2;
    while (high - low > 1)
        *(power((low + high) / 2, digits) <= index ? &low : &high) = (low + high) / 2;
    return low;
}

/* The digits are size - 1, gap, size - 1, and so on. Indices go by the largest digit, then by the place where
 * it first stands, then by the other digits. */
void pattern_grid(const sampler *sampler, int64_t *gap, int64_t *size, uint64_t index) {
    size_t digits = 2 * sampler->jobs - 1, first = 0;
    uint64_t largest = root(index, digits);
    index -= power(largest, digits);
    for (unsigned __int128 count;
         (count = (unsigned __int128)power(largest, first) * power(largest + 1, digits - 1 - first)) <= index;
         first++)
        index -= (uint64_t)count;
    gap[0] = 0;
    for (size_t place = 0; place < digits; place++) {
        uint64_t base = place < first ? largest : largest + 1, digit = largest;
        if (place != first)
            digit = index % base, index /= base;
        if (place % 2)
            gap[place / 2 + 1] = (int64_t)digit;
        else
            size[place / 2] = (int64_t)digit + 1;
    }
}
