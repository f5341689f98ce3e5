/* The records: the greatest ratio that any night has found, for each policy, model, epsilon, job count and
 * kind. They are kept in records.json. */
#pragma once
#include "run/request.h"

typedef struct {
    char *model; /* its policy and its model, as one text to compare */
    record record;
} filed_record;

typedef struct {
    LIST(filed_record) sorted; /* by model, epsilon, job count and the name of the kind */
    text_list nights;          /* whose witnesses have been taken in */
} records;

/* `self` is empty, and stays so if the file is absent, or damaged and now set aside. */
void records_load(records *self, const request *caller, const char *dir);
void records_clear(records *self);

/* It also notes that this night has been taken in. */
bool records_save(records *self, const char *dir, const char *night_name, failure *failure);

/* Copies the candidate if it beats the record in its place, or if there is none. It needs no `previous`. */
void records_offer(records *self, const record *candidate);

/* A record that is empty but for the policy and the model of a command's settings. End with `record_clear`.
 */
record record_of_model(const settings *settings);
void record_clear(record *self);

/* The text that a filed record of that policy and model has. The caller frees it. */
char *records_model_text(const settings *settings);

/* The last two are for a report, and so leave out the instances. */
new_records records_of_night(const records *self, const char *night_name);

/* For each claim of the plan, the best lower bound on the competitive ratio in its model. */
record_list records_best(const records *self, const request *plan);
