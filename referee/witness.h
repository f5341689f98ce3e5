/* A witness is an instance that a file gives in support of some figure, perhaps with a tail. The referee
 * trusts none of the figures. It runs both schedules itself, and the stored figures must be just its own. */
#pragma once
#include "referee/schedules.h"

typedef struct {
    const claim *claim;
    sorted_jobs jobs;
    schedule_pair schedules; /* They are of the jobs without the tail. */
    bool has_tail;
    flow_times tail_bounds; /* With a tail: at most ALG's flow time, at least OPT's, and their quotient. */
} measured_witness;

void measured_witness_init(measured_witness *self);
void measured_witness_clear(measured_witness *self);

/* Measuring. Each function returns whether the file is still free of objections. Only then may the witness be
 * used. It must be fresh, and the claim must outlive it. */

bool witness_measure(measured_witness *self, const claim *claim, json_place instance);

/* Measures the "instance" of an object, with its "tail" unless that is absent or null. */
bool witness_measure_with_tail(measured_witness *self, const claim *claim, json_place keys);

/* Some instances in a report only illustrate it, such as the worst that a search met, and may be very long.
 * This says whether the "instance" of an object has few enough jobs to be run. If not, it is left unread. */
bool witness_is_quick_to_run(const claim *claim, json_place keys);

/* For a report whose own "instance" is not run: objects unless its "jobs" is the length of that. A report on
 * over 10,000 jobs leaves them out, and only then may its instance be null. */
void witness_count_without_running(json_place report);

/* What it shows. */

/* The flow times or, with a tail, their bounds. */
const flow_times *witness_flow(const measured_witness *self);

/* Whether it breaks either part of this claim, which has the model that it was measured in. */
bool witness_breaks(const measured_witness *self, const claim *claim);

/* Comparing stored figures with it. Each function objects at a difference. */

void witness_expect_job_count(const measured_witness *self, json_place jobs);
void witness_expect_ratio(const measured_witness *self, json_place ratio);

/* `keys` has "alg", "opt" and "ratio". */
void witness_expect_flow(const measured_witness *self, json_place keys);

/* "at_least" in `keys` marks its flow figures as bounds. It is true with a tail, and not otherwise. */
void witness_expect_at_least(const measured_witness *self, json_place keys);

/* `ratio` is the greatest local ratio, from the release `from` on. */
void witness_expect_peak_ratio(const measured_witness *self, json_place ratio, mpq_srcptr from);

/* `keys` has the greatest local "ratio", its earliest "time", and the jobs that "alg" and "opt" hold then. */
void witness_expect_peak(const measured_witness *self, json_place keys);

/* `keys` has a "supremum" of flow ratios. The witness has that ratio if "attained" is true. If not, it falls
 * short of it by at most a millionth. */
void witness_expect_supremum(const measured_witness *self, json_place keys);

/* Printing. If there is no objection, each function prints, and counts the evidence as confirmed. */

/* Says that the competitive ratio is at least the witness's flow ratio. */
void witness_print_shown(const measured_witness *self, json_place keys);

/* Say that the witness breaks that part of its claim. The caller has made sure that it does. */
void witness_print_refuted_flow(const measured_witness *self, json_place keys);
void witness_print_refuted_local(const measured_witness *self, json_place keys, jobs_held held);
