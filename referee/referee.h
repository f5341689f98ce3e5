/* The two ways into the referee: for a certificate, and for any other file. README.md says where to start. */
#pragma once
#include "referee/model.h"
#include "referee/place.h"

/* A certificate may be very long, so it is given to a `referee` line by line. See certificate.c. */
typedef struct referee referee;
referee *referee_new(void);
void referee_free(referee *self);

/* Returns NULL, or an objection, which lasts until the referee is freed. The first objection is final. */
const char *referee_read(referee *self, const json_t *line);

/* Whether the lines so far are a complete proof, up to and with its totals. */
bool referee_is_convinced(const referee *self);

/* Prints what a convinced referee has seen proved. */
void referee_state(FILE *stream, const referee *self);

/* Checks a report, or a counterexample by itself; see kinds.c. The inspection is fresh, with its stream set.
 * The evidence is good if the inspection then has no objection, and has confirmed something. */
void referee_check_file(inspection *inspection, const json_t *value);
