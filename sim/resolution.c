/* Works out a policy's resolution from the coefficients of its rules. */
#include "sim/resolution.h"
#include "base/memory.h"

enum { FIRST_GMP_DEPTH = 16 };

/* The linear pieces of one rule, without the nodes that take their minima and maxima. */
typedef struct {
    const rule_node *pieces[RULE_MOST_PIECES];
    size_t count;
} piece_list;

static void list_pieces(piece_list *list, const rule *rule) {
    list->count = 0;
    for (size_t i = 0; i < rule->count; i++)
        if (rule->nodes[i].kind == RULE_PIECE)
            list->pieces[list->count++] = &rule->nodes[i];
}

void resolution_coefficient(mpz_ptr coefficient, const resolution *self, const rule_node *piece,
                            int variable) {
    mpz_divexact(coefficient, self->denominator, mpq_denref(piece->by[variable]));
    mpz_mul(coefficient, coefficient, mpq_numref(piece->by[variable]));
}

static bool nodes_equal(const rule_node *a, const rule_node *b) {
    if (a->kind != b->kind)
        return false;
    if (a->kind != RULE_PIECE)
        return true;
    for (int variable = 0; variable < VARIABLES; variable++)
        if (!mpq_equal(a->by[variable], b->by[variable]))
            return false;
    return true;
}

static bool rules_equal(const rule *a, const rule *b) {
    if (a->tier != b->tier || a->shares != b->shares || a->count != b->count)
        return false;
    for (size_t i = 0; i < a->count; i++)
        if (!nodes_equal(&a->nodes[i], &b->nodes[i]))
            return false;
    return true;
}

static void take_in_denominators(resolution *self, const piece_list *list) {
    for (size_t i = 0; i < list->count; i++)
        for (int variable = 0; variable < VARIABLES; variable++)
            mpz_lcm(self->denominator, self->denominator, mpq_denref(list->pieces[i]->by[variable]));
}

/* Two pieces cross after their difference, which is a whole number of ticks, over the difference of their
 * slopes. So each difference of two slopes must divide the parts of a tick. */
static void take_in_slopes(resolution *self, const piece_list *list) {
    SCOPED(mpz_t, slope, difference);
    for (size_t i = 0; i < list->count; i++) {
        resolution_coefficient(slope, self, list->pieces[i], BY_ELAPSED);
        if (mpz_sgn(slope) > 0)
            mpz_lcm(self->slope_lcm, self->slope_lcm, slope);
        for (size_t other = 0; other < list->count; other++) {
            resolution_coefficient(difference, self, list->pieces[other], BY_ELAPSED);
            mpz_sub(difference, difference, slope);
            if (mpz_sgn(difference) != 0)
                mpz_lcm(self->parts_per_tick, self->parts_per_tick, difference);
        }
    }
}

static void take_in_coefficients(resolution *self, const rule_node *piece) {
    SCOPED(mpz_t, coefficient, sum);
    for (int variable = 0; variable < VARIABLES; variable++) {
        resolution_coefficient(coefficient, self, piece, variable);
        if (mpz_sgn(coefficient) != 0)
            self->uses[variable] = true;
        mpz_abs(coefficient, coefficient);
        mpz_add(sum, sum, coefficient);
    }
    int bits = (int)mpz_sizeinbase(sum, 2);
    if (bits > self->coefficient_bits)
        self->coefficient_bits = bits;
}

/* The divisor is the part of `slope_lcm` that does not divide every falling slope. */
static void find_divisor(resolution *self, const piece_list lists[2]) {
    SCOPED(mpz_t, slope, common);
    mpz_set(common, self->slope_lcm);
    for (int kind = UNKNOWN; kind <= KNOWN; kind++) {
        for (size_t i = 0; i < lists[kind].count; i++) {
            resolution_coefficient(slope, self, lists[kind].pieces[i], BY_ELAPSED);
            if (mpz_sgn(slope) < 0)
                mpz_gcd(common, common, slope);
        }
    }
    mpz_divexact(self->divisor, self->slope_lcm, common);
}

void resolution_init(resolution *self, const policy *policy) {
    const rule *rules = policy->rules;
    *self = (resolution){.policy = policy,
                         .one_rule = rules_equal(&rules[UNKNOWN], &rules[KNOWN]),
                         .shares = policy_shares(policy)};
    mpz_init_set_ui(self->denominator, 1);
    mpz_init_set_ui(self->slope_lcm, 1);
    mpz_init_set(self->parts_per_tick, mpq_denref(policy->eps));
    mpz_inits(self->base_scale, self->divisor, NULL);

    piece_list lists[2];
    for (int kind = UNKNOWN; kind <= KNOWN; kind++) {
        list_pieces(&lists[kind], &rules[kind]);
        take_in_denominators(self, &lists[kind]);
    }
    for (int kind = UNKNOWN; kind <= KNOWN; kind++) {
        take_in_slopes(self, &lists[kind]);
        for (size_t i = 0; i < lists[kind].count; i++)
            take_in_coefficients(self, lists[kind].pieces[i]);
    }
    find_divisor(self, lists);
    mpz_mul(self->base_scale, self->parts_per_tick, self->slope_lcm);
    mpz_mul(self->base_scale, self->base_scale, mpq_numref(policy->speed));
}

void resolution_clear(resolution *self) {
    mpz_clears(self->denominator, self->slope_lcm, self->parts_per_tick, self->base_scale, self->divisor,
               NULL);
}

void growing_scale_init(growing_scale *self, const resolution *resolution) {
    mpz_inits(self->scale, self->growth, NULL);
    mpz_init_set_ui(self->lacking, 1);
    mpz_pow_ui(self->growth, resolution->divisor, FIRST_GMP_DEPTH);
    mpz_mul(self->scale, resolution->base_scale, self->growth);
}

void growing_scale_clear(growing_scale *self) { mpz_clears(self->scale, self->growth, self->lacking, NULL); }

void growing_scale_advance(growing_scale *self) {
    mpz_mul(self->scale, self->scale, self->lacking);
    mpz_mul(self->scale, self->scale, self->growth);
    mpz_mul(self->growth, self->growth, self->growth);
    mpz_set_ui(self->lacking, 1);
}
