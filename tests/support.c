#include "tests/support.h"
#include "base/exact.h"
#include "base/memory.h"
#include "referee/referee.h"

#include <stdlib.h>
#include <string.h>

size_t test_rounds(size_t usual) {
    const char *multiplier = getenv("SLFCHECK_TEST_MULTIPLIER");
    unsigned long times = multiplier ? strtoul(multiplier, NULL, 10) : 1;
    assert_true(times > 0);
    return usual * times;
}

uint64_t test_random(uint64_t *seed, uint64_t bound) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (uint64_t)((unsigned __int128)*seed * bound >> 64);
}

void test_tie_heavy(instance *instance, uint64_t *seed, size_t most) {
    static const int64_t sizes[] = {1, 2, 2, 3, 4, 4, 5, 6, 8, 12};
    size_t jobs = 1 + test_random(seed, most), span = 1 + test_random(seed, 5 * jobs);
    instance_reset(instance);
    for (size_t j = 0; j < jobs; j++) {
        int64_t release = (int64_t)test_random(seed, span);
        instance_add_ticks(instance, release, sizes[test_random(seed, COUNT(sizes))]);
    }
    instance_sort(instance);
}

void test_instance(instance *instance, const char *jobs) {
    mpq_t release, size;
    mpq_inits(release, size, NULL);
    failure failure;
    instance_reset(instance);
    while (*jobs) {
        size_t comma = strcspn(jobs, ","), end = strcspn(jobs, " ");
        assert_true(exact_parse(release, jobs, comma, &failure));
        assert_true(exact_parse(size, jobs + comma + 1, end - comma - 1, &failure));
        instance_add(instance, release, size);
        jobs += end + strspn(jobs + end, " ");
    }
    instance_sort(instance);
    mpq_clears(release, size, NULL);
}

void test_claim(claim *claim, claim_text text) {
    failure failure;
    claim_init(claim);
    if (!claim_parse(claim, &text, &failure))
        fail_msg("%s", failure.message);
}

void assert_exact(mpq_srcptr value, const char *expected) {
    char *text = exact_text(value);
    assert_string_equal(text, expected);
    free(text);
}

bool test_accepts_certificate(const json_t *lines) {
    referee *referee = referee_new();
    for (size_t i = 0; i < json_array_size(lines); i++)
        referee_read(referee, json_array_get(lines, i));
    bool is_convinced = referee_is_convinced(referee);
    referee_free(referee);
    return is_convinced;
}
