/* Arithmetic on linear forms. Most coefficients are 0, and it saves much time to pass over those. */
#include "referee/form.h"

void job_form_init(job_form *self, int width) {
    self->width = width;
    for (int i = 0; i < width; i++)
        mpq_init(self->at[i]);
}

void job_form_clear(job_form *self) {
    for (int i = 0; i < self->width; i++)
        mpq_clear(self->at[i]);
}

void job_form_set_zero(job_form *to) {
    for (int i = 0; i < to->width; i++)
        mpq_set_ui(to->at[i], 0, 1);
}

void job_form_set_variable(job_form *to, int variable) {
    job_form_set_zero(to);
    mpq_set_ui(to->at[variable], 1, 1);
}

void job_form_set(job_form *to, const job_form *a) {
    for (int i = 0; i < to->width; i++)
        mpq_set(to->at[i], a->at[i]);
}

void job_form_negate(job_form *to, const job_form *a) {
    for (int i = 0; i < to->width; i++)
        mpq_neg(to->at[i], a->at[i]);
}

void job_form_add(job_form *to, const job_form *a, const job_form *b) {
    for (int i = 0; i < to->width; i++) {
        if (mpq_sgn(b->at[i]) == 0)
            mpq_set(to->at[i], a->at[i]);
        else
            mpq_add(to->at[i], a->at[i], b->at[i]);
    }
}

void job_form_subtract(job_form *to, const job_form *a, const job_form *b) {
    for (int i = 0; i < to->width; i++) {
        if (mpq_sgn(b->at[i]) == 0)
            mpq_set(to->at[i], a->at[i]);
        else
            mpq_sub(to->at[i], a->at[i], b->at[i]);
    }
}

void job_form_multiply(job_form *to, const job_form *a, mpq_srcptr factor) {
    bool is_one = mpq_cmp_ui(factor, 1, 1) == 0;
    for (int i = 0; i < to->width; i++) {
        if (is_one || mpq_sgn(a->at[i]) == 0)
            mpq_set(to->at[i], a->at[i]);
        else
            mpq_mul(to->at[i], a->at[i], factor);
    }
}

void job_form_divide(job_form *to, const job_form *a, mpq_srcptr divisor) {
    bool is_one = mpq_cmp_ui(divisor, 1, 1) == 0;
    for (int i = 0; i < to->width; i++) {
        if (is_one || mpq_sgn(a->at[i]) == 0)
            mpq_set(to->at[i], a->at[i]);
        else
            mpq_div(to->at[i], a->at[i], divisor);
    }
}

/* It divides by the greatest common divisor of the numerators, over the least common multiple of the
 * denominators. That fraction is in lowest terms, since each coefficient is. */
void job_form_normalise(job_form *self) {
    SCOPED(mpq_t, divisor);
    for (int i = 0; i < self->width; i++) {
        if (mpq_sgn(self->at[i]) == 0)
            continue;
        mpz_gcd(mpq_numref(divisor), mpq_numref(divisor), mpq_numref(self->at[i]));
        mpz_lcm(mpq_denref(divisor), mpq_denref(divisor), mpq_denref(self->at[i]));
    }
    bool is_zero_form = mpq_sgn(divisor) == 0;
    if (!is_zero_form)
        job_form_divide(self, self, divisor);
}

bool job_form_equal(const job_form *a, const job_form *b) {
    for (int i = 0; i < a->width; i++)
        if (!mpq_equal(a->at[i], b->at[i]))
            return false;
    return true;
}

bool job_form_has_sign(const job_form *self, int sign) {
    for (int i = 0; i < self->width; i++)
        if (mpq_sgn(self->at[i]) == sign)
            return true;
    return false;
}
