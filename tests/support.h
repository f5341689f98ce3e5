/* What the cmocka tests share. They run in the project's root. */
#pragma once
#include "sim/instance.h"
#include "verify/claim.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <jansson.h>

/* `usual` times the variable SLFCHECK_TEST_MULTIPLIER, which scales every random test. */
size_t test_rounds(size_t usual);

/* A number below `bound`; `seed` advances. */
uint64_t test_random(uint64_t *seed, uint64_t bound);

/* Refills `instance` with 1 to `most` jobs of small integers, so that events coincide. */
void test_tie_heavy(instance *instance, uint64_t *seed, size_t most);

/* Refills `instance` from text such as "0,2 1,5/2". */
void test_instance(instance *instance, const char *jobs);

/* Initialises `claim`, and fails the test if the text is refused. */
void test_claim(claim *claim, claim_text text);

/* Whether the referee is convinced by a certificate, given as the list of its lines. */
bool test_accepts_certificate(const json_t *lines);

void assert_exact(mpq_srcptr value, const char *expected);
