/* The reference engine on linear forms with rational entries, for the referee alone. */
#pragma once
#include "sim/exact_factor.h"
#include "verify/prove/referee.h"

static _Thread_local int width; /* twice the jobs */

typedef struct {
    mpq_t at[2 * REFEREE_MOST_JOBS];
} number;

#define EACH_ENTRY(statement)                                                                                \
    ({                                                                                                       \
        for (int e = 0; e < width; e++)                                                                      \
            (statement);                                                                                     \
    })
#define number_init(to) EACH_ENTRY(mpq_init((to)->at[e]))
#define number_clear(a) EACH_ENTRY(mpq_clear((a)->at[e]))
#define number_set(to, a) EACH_ENTRY(mpq_set((to)->at[e], (a)->at[e]))
#define number_add(to, a, b) EACH_ENTRY(mpq_add((to)->at[e], (a)->at[e], (b)->at[e]))
#define number_sub(to, a, b) EACH_ENTRY(mpq_sub((to)->at[e], (a)->at[e], (b)->at[e]))
#define number_times(to, a, by) EACH_ENTRY(mpq_mul((to)->at[e], (a)->at[e], by))
#define number_over(to, a, by) EACH_ENTRY(mpq_div((to)->at[e], (a)->at[e], by))

static bool is_less(referee *referee, const number *a, const number *b);
#define number_less is_less
#include "sim/engine.h"
