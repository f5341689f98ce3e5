/* Lays out the staircase and the nested rounds, and adds noise to them. */
#include "fuzz/family/patterns.h"
#include "fuzz/family/streams.h"

enum { STAIRCASE_SIZE = 1000, NESTED_LEAST_SIZE = 1 << 16, NESTED_MOST_SIZE = 1 << 24 };

/* The words of the first two jobs of the stream decide the noise, and the jobs' own words follow them. */
enum { NOISE_JOBS = 2 };

/* How the values of one instance move. */
typedef struct {
    random_source source;
    uint32_t rarity;     /* A value moves if these bits of its word are 0: one in 1, 2, 4, 8 or 16 does. */
    uint32_t fineness;   /* It moves by up to its job's size over 2^fineness, plus one tick. */
    uint32_t spare_word; /* The pattern may use this. */
} noise;

static noise draw_noise(const sampler *sampler, uint64_t index) {
    enum { RARITIES = 5, FINEST = 12 };
    random_source source = stream_of_jobs(sampler, index);
    uint32_t a[NOISE_JOBS], b[NOISE_JOBS];
    random_pairs(a, b, source, 0, NOISE_JOBS);
    return (noise){.source = source,
                   .rarity = (1U << (a[0] % RARITIES)) - 1,
                   .fineness = 1 + b[0] % FINEST,
                   .spare_word = a[1]};
}

/* The low four bits of the word say whether a value moves, and the other 28 how far. */
static int64_t displacement(const noise *noise, uint32_t word, int64_t size) {
    if ((word & noise->rarity) != 0)
        return 0;
    int64_t reach = (size >> noise->fineness) + 1;
    int64_t fraction = word >> 4;
    return ((fraction * (2 * reach + 1)) >> 28) - reach;
}

static int64_t at_least(int64_t least, int64_t value) { return value < least ? least : value; }

static void add_noise(const sampler *sampler, int64_t *gap, int64_t *size, const noise *noise) {
    uint32_t gap_words[2], size_words[2];
    for (size_t j = 0; j < sampler->jobs; j++) {
        if (j % 2 == 0)
            random_pairs(gap_words, size_words, noise->source, NOISE_JOBS + j, 2);
        gap[j] = at_least(0, gap[j] + displacement(noise, gap_words[j % 2], size[j]));
        size[j] = at_least(1, size[j] + displacement(noise, size_words[j % 2], size[j]));
    }
}

void pattern_staircase(const sampler *sampler, int64_t *gap, int64_t *size, uint64_t index) {
    int64_t unit = (STAIRCASE_SIZE + sampler->b - 1) / sampler->b;
    for (size_t j = 0; j < sampler->jobs; j++) {
        gap[j] = unit * (sampler->b - sampler->a);
        size[j] = unit * sampler->b;
    }
    noise noise = draw_noise(sampler, index);
    add_noise(sampler, gap, size, &noise);
}

/* Each round takes k jobs, and a factor of b in the first size. */
static int64_t most_rounds(int64_t b, int64_t k, int64_t jobs) {
    int64_t rounds = 1;
    if (b == 1)
        return rounds;
    for (int64_t size = b * b; size <= NESTED_MOST_SIZE && (rounds + 1) * k <= jobs; size *= b)
        rounds++;
    return rounds;
}

/* A multiple of b^rounds keeps every later size an integer. */
static int64_t first_size(int64_t b, int64_t rounds) {
    int64_t size = 1;
    for (int64_t round = 0; round < rounds; round++)
        size *= b;
    while (size < NESTED_LEAST_SIZE)
        size *= 2;
    return size;
}

/* With s = min(eps, 1 - (k - 1) eps), a round of size x lasts x (k - (k - 1) eps - s), and the next has size
 * x s. As k = ceil(1/eps), that s is the second term, and a round lasts x (k - 1). */
void pattern_nested(const sampler *sampler, int64_t *gap, int64_t *size, uint64_t index) {
    int64_t a = sampler->a;
    int64_t b = sampler->b;
    assert(a >= 1 && a <= b && b <= SAMPLER_MOST_DENOMINATOR);
    int64_t k = (b + a - 1) / a;
    int64_t jobs = (int64_t)sampler->jobs;
    noise noise = draw_noise(sampler, index);
    int64_t rounds = 1 + noise.spare_word % most_rounds(b, k, jobs);
    int64_t x = first_size(b, rounds);
    int64_t next_gap = 0;
    for (int64_t j = 0; j < jobs; j++) {
        gap[j] = next_gap;
        size[j] = x;
        if (j >= rounds * k) { /* The rounds are over. */
            next_gap = x;
        } else if ((j + 1) % k == 0) { /* This job is the last of its round. */
            next_gap = x * (k - 1);
            x = x / b * (b - (k - 1) * a);
        } else {
            next_gap = 0;
        }
    }
    add_noise(sampler, gap, size, &noise);
}
