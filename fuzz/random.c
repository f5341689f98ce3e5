#include "fuzz/random.h"

#include <Random123/philox.h>
#include <string.h>

void random_block(uint32_t words[4], uint64_t seed, uint64_t index, uint32_t block) {
    philox4x32_ctr_t counter = {{block, 0, (uint32_t)index, (uint32_t)(index >> 32)}};
    philox4x32_key_t key = {{(uint32_t)seed, (uint32_t)(seed >> 32)}};
    counter = philox4x32(counter, key);
    memcpy(words, counter.v, sizeof counter.v);
}
