/* The parts of a night's work. Each is a request for another command, with a report of its own. */
#pragma once
#include "campaign/night.h"

/* How many parts of one kind a night has. */
typedef enum { ONE_FOR_EACH_TASK, ONE_FOR_EACH_EPS, ONE_IN_THE_LAST_STEP } part_spread;

/* Which nights' reports of one kind the page shows. */
typedef enum { SHOWN_NEVER, SHOWN_FOR_TONIGHT, SHOWN_FOR_RECENT_NIGHTS } part_showing;

typedef struct {
    report_kind kind;
    part_spread spread;
    const char *left_out_by; /* a flag of the plan, or NULL */
    void (*add_options)(arguments *given, const night *night, size_t index);
    const char *activity; /* what the user is told when it begins */

    /* Patterns in the night's folder. A search that was cut short begins again, and its report is kept as an
     * earlier attempt. A kind without that pattern goes on from its checkpoint instead. */
    const char *reports, *earlier_attempts;
    part_showing shown;
} part_kind;

enum { PART_KINDS = 4 };
extern const part_kind part_kinds[PART_KINDS];

/* The sweep's shards, joined. */
#define JOINED_SWEEP "sweep.json"

#define FUZZ_REPORTS "parts/fuzz-*.json"

/* In place of a task's number: what is done after all tasks have ended. */
#define LAST_STEP SIZE_MAX

typedef struct {
    const part_kind *row;
    size_t task;
    size_t index; /* among the parts of its kind */
    char *path;   /* of its report */
} night_part;

typedef LIST(night_part) night_parts;

void night_parts_init(night_parts *self);
void night_parts_clear(night_parts *self);

/* Adds the parts that the night's plan calls for. */
void parts_list(night_parts *parts, const night *night);

/* Refuses, before a night begins, options that a part would refuse. What the machine lacks fails the night
 * itself, so that the page shows it. */
bool parts_check(const night *night, failure *failure);

bool part_has_finished(const night *night, const night_part *part);

/* Whatever they found, a night whose parts all ran is over: to do it again would only hold up the next. So is
 * one whose plan is lost. */
bool night_is_over(const night *night);
