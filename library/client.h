/* A request as a client of slfcheck.h holds it: what it has been given, and what its last run left. */
#pragma once
#include "run/request.h"

#define OUT_OF_MEMORY "out of memory; use fewer jobs or threads, or raise the memory limit"

struct slfcheck_request {
    const command *command; /* NULL if there is none of the name that was given */
    arguments given;
    text_list files;
    instance jobs;   /* in the order given */
    failure mistake; /* the first that no later call can mend; empty while there is none */
    monitor monitor;

    /* Of the last run. */
    FILE *output;
    verdict verdict;
    report *report;
    char *report_text;
    failure error;
};

static inline bool client_has_mistake(const slfcheck_request *self) {
    return self->mistake.message[0] != '\0';
}

/* Runs `work`, unless the request is NULL. If memory runs out, that is a mistake of the request. */
void client_guard(slfcheck_request *self, void (*work)(void *context), void *context);

void client_forget_run(slfcheck_request *self);
