/* Finds the instance at an index of the grid. An instance is a row of digits: size - 1, gap, size - 1, and so
 * on. Rows are in order of their largest digit, then of the place where it first stands, and then of the
 * other digits. */
#include "fuzz/family/grid.h"

/* The result stops growing once it is above every index. */
static uint64_t power(uint64_t base, size_t exponent) {
    if (exponent == 0)
        return 1;
    if (base <= 1)
        return base;
    unsigned __int128 result = 1;
    for (size_t i = 0; i < exponent; i++) {
        result *= base;
        if (result > FAMILY_MOST_INDICES)
            return FAMILY_MOST_INDICES + 1;
    }
    return (uint64_t)result;
}

/* The greatest m with m^digits <= index. */
static uint64_t root(uint64_t index, size_t digits) {
    uint64_t low = 0;
    uint64_t high = 1;
    while (power(high, digits) <= index) {
        low = high;
        high *= 2;
    }
    while (high - low > 1) {
        uint64_t middle = (low + high) / 2;
        if (power(middle, digits) <= index)
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* The place where the largest digit first stands. `index` counts the rows with that largest digit, and then
 * only those that also have it first at that place. */
static size_t find_first_place(uint64_t *index, uint64_t largest, size_t digits) {
    for (size_t place = 0;; place++) {
        unsigned __int128 beginnings = power(largest, place);
        unsigned __int128 rows = beginnings * power(largest + 1, digits - 1 - place);
        if (rows > *index)
            return place;
        *index -= (uint64_t)rows;
    }
}

void grid_instance(int64_t *gap, int64_t *size, size_t jobs, uint64_t index) {
    size_t digits = 2 * jobs - 1;
    uint64_t largest = root(index, digits);
    index -= power(largest, digits);
    size_t first_place = find_first_place(&index, largest, digits);
    gap[0] = 0;
    for (size_t place = 0; place < digits; place++) {
        uint64_t digit = largest;
        if (place != first_place) {
            uint64_t base = place < first_place ? largest : largest + 1;
            digit = index % base;
            index /= base;
        }
        if (place % 2 == 0)
            size[place / 2] = (int64_t)digit + 1;
        else
            gap[place / 2 + 1] = (int64_t)digit;
    }
}
