/* The names of the families. */
#include "fuzz/family/family.h"

#include <string.h>

static const char *const names[FAMILIES] = {"poisson",   "pareto", "bimodal",   "batch",  "bursts",
                                            "geometric", "ties",   "staircase", "nested", "grid"};

const char *family_name(size_t family) { return family < FAMILIES ? names[family] : NULL; }

family family_named(const char *name) {
    family found = POISSON;
    while (found < FAMILIES && strcmp(name, names[found]) != 0)
        found++;
    return found;
}
