/* The files of a campaign's folder that are neither reports nor parts of one. */
#pragma once
#include "report/results/campaign.h"

/* A night's file `failure`. */
typedef struct {
    char *message;
    bool mismatch;
} noted_failure;

extern const shape noted_failure_shape;

void noted_failure_init(noted_failure *self);
void noted_failure_clear(noted_failure *self);

/* records.json. The first release wrote neither the digest nor the nights. */
typedef struct {
    uint64_t format;
    bool has_digest;
    uint64_t digest;  /* of the records */
    text_list nights; /* whose witnesses were taken in */
    record_list records;
} records_file;

extern const shape records_file_shape;

void records_file_init(records_file *self);
void records_file_clear(records_file *self);

/* Whether it has the records that were written, as far as the file can tell. */
bool records_file_is_intact(const records_file *self);

/* On one line, and whole or not at all. */
bool records_file_save(const char *path, const text_list *nights, const record_list *records,
                       failure *failure);
