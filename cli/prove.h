/* The report of `prove`, or of a merge of its shards, in plain words. */
#pragma once
#include <jansson.h>

void prove_print(const json_t *report);
