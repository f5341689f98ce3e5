/* How work ends: in a verdict, or in a failure, whose words name the place and the cure. */
#pragma once
#include "include/slfcheck.h"

typedef enum {
    VERDICT_HOLDS = SLFCHECK_HOLDS,
    VERDICT_VIOLATED = SLFCHECK_VIOLATED,
    VERDICT_NONE = SLFCHECK_REFUSED,
    VERDICT_MISMATCH = SLFCHECK_MISMATCH,
    VERDICT_INCOMPLETE = SLFCHECK_INCOMPLETE,
    VERDICT_INTERRUPTED = SLFCHECK_INTERRUPTED,
} verdict;

const char *verdict_name(verdict verdict);

/* The name of VERDICT_HOLDS where nothing was claimed. */
#define MEASURED "measured"

/* VERDICT_NONE for any other text, and for NULL. */
verdict verdict_from_name(const char *name);

typedef struct {
    char message[1024];
    verdict verdict;
} failure;

/* Both return their first argument. */
failure *failure_format_as(failure *failure, verdict verdict, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
failure *failure_prepend(failure *failure, const char *format, ...) __attribute__((format(printf, 2, 3)));
#define failure_format(failure, ...) failure_format_as(failure, VERDICT_NONE, __VA_ARGS__)

/* It is inline so that compilers and analysers see the false. */
static inline bool false_after(const failure *failure) {
    (void)failure;
    return false;
}

/* All are false, so that a function can end with `return failure_set(...)`. `failure_mismatch` is for two
 * things that must agree. `failure_prefix` puts the place in front of a message from further down. */
#define failure_set(...) false_after(failure_format(__VA_ARGS__))
#define failure_mismatch(failure, ...) false_after(failure_format_as(failure, VERDICT_MISMATCH, __VA_ARGS__))
#define failure_prefix(...) false_after(failure_prepend(__VA_ARGS__))
