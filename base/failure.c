/* Names the verdicts, and writes the messages of failures. */
#include "base/failure.h"
#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const struct {
    verdict verdict;
    const char *name;
} names[] = {
    {VERDICT_HOLDS, "holds"},           {VERDICT_VIOLATED, "violated"},       {VERDICT_MISMATCH, "mismatch"},
    {VERDICT_INCOMPLETE, "incomplete"}, {VERDICT_INTERRUPTED, "interrupted"},
};

const char *verdict_name(verdict verdict) {
    for (size_t i = 0; i < COUNT(names); i++)
        if (names[i].verdict == verdict)
            return names[i].name;
    return NULL;
}

verdict verdict_from_name(const char *name) {
    if (name == NULL)
        return VERDICT_NONE;
    if (strcmp(name, MEASURED) == 0)
        return VERDICT_HOLDS;
    for (size_t i = 0; i < COUNT(names); i++)
        if (strcmp(names[i].name, name) == 0)
            return names[i].verdict;
    return VERDICT_NONE;
}

failure *failure_format_as(failure *failure, verdict verdict, const char *format, ...) {
    failure->verdict = verdict;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(failure->message, sizeof failure->message, format, arguments);
    va_end(arguments);
    return failure;
}

failure *failure_prepend(failure *failure, const char *format, ...) {
    char cause[sizeof failure->message];
    memcpy(cause, failure->message, sizeof cause);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(failure->message, sizeof failure->message, format, arguments);
    va_end(arguments);
    size_t used = strlen(failure->message);
    size_t length = strnlen(cause, sizeof cause - used - 1);
    memcpy(failure->message + used, cause, length);
    failure->message[used + length] = '\0';
    return failure;
}
