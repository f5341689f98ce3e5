/* Tails. A tail is a stream of `count` more jobs, all of one `size`, that are released at `start`,
 * start + size, and so on. It follows an instance, which is then called its head. Its jobs arrive just as
 * fast as the machine can do them. So if ALG holds more jobs than OPT at `start`, it stays behind for as long
 * as the tail lasts. A tail may be far too long to simulate, so its effect is bounded instead.
 *
 * Let `start` be at or after the head's last release, and let length = count * size. Take a schedule that
 * holds h jobs of the head at `start`, and go on like this: serve each job of the tail as it arrives, and
 * then finish the h jobs, the least work left first. While the tail lasts, that holds the h jobs and one of
 * the tail. So its flow time is
 *
 *     F = (the flow time up to `start`) + (h + 1) * length + (the flow time of the h jobs after the tail).
 *
 * OPT's flow time is at most the F of SRPT, since that is one way to schedule all the jobs.
 *
 * ALG's flow time is at least its own F, if none of its h jobs has less work left than `size`. For ALG does
 * not see the tail coming, and so is in the same state at `start` as without it. The work left then, with the
 * tail, is an instance like any other, on which no schedule does better than SRPT. And SRPT may go on just as
 * above, as a job of the tail always has the least work left. Nothing here depends on what ALG does after
 * `start`, so the jobs of the tail may have any predictions that the model allows.
 *
 * So the quotient of the two F is a lower bound on the flow ratio. As the tail grows, that tends to
 * (ALG's h + 1) / (OPT's h + 1). The argument needs speed 1, and a model that allows late releases. */
#pragma once
#include "referee/schedules.h"

/* Reads the tail at `keys`, {"start", "size", "count"}, and objects unless the argument above applies to it.
 * Then fills the fresh `bounds` with the two F and their quotient. */
void tail_find_bounds(flow_times *bounds, const claim *claim, const sorted_jobs *head, json_place keys);

/* Whether the head would break the flow claim with some tail that is long enough. */
bool tail_could_break_claim(const claim *claim, const sorted_jobs *head, const schedule_pair *schedules);
