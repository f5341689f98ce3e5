/* JSON as slfcheck writes it. */
#pragma once
#include "report/json.h"

/* Indented, with each job or short record on one line. */
void json_print(FILE *stream, const json_t *value);

/* The same, in a file that is written whole or not at all. */
bool json_save(const char *path, const json_t *value, failure *failure);

/* A hash that does not depend on the order of the keys. */
uint64_t json_digest(const json_t *value);
