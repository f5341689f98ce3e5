/* Measures a witness, compares stored figures with it, and says what it shows. */
#include "referee/witness.h"
#include "referee/tail.h"
#include "referee/wording.h"

/* The engine's time can grow with the square of the number of jobs, and under "share" with the cube. */
enum { MOST_QUICK_JOBS = 1000, MOST_QUICK_JOBS_THAT_SHARE = 200 };

enum { MOST_JOBS_IN_REPORT = 10000 };
enum { MILLION = 1000000 };

void measured_witness_init(measured_witness *self) {
    *self = (measured_witness){0};
    sorted_jobs_init(&self->jobs);
    schedule_pair_init(&self->schedules);
    flow_times_init(&self->tail_bounds);
}

void measured_witness_clear(measured_witness *self) {
    sorted_jobs_clear(&self->jobs);
    schedule_pair_clear(&self->schedules);
    flow_times_clear(&self->tail_bounds);
}

bool witness_measure(measured_witness *self, const claim *claim, json_place instance) {
    self->claim = claim;
    if (!sorted_jobs_read(&self->jobs, claim, instance))
        return false;
    schedule_pair_run(&self->schedules, &claim->policy, &self->jobs);
    return true;
}

bool witness_measure_with_tail(measured_witness *self, const claim *claim, json_place keys) {
    if (!witness_measure(self, claim, place_member(keys, "instance")))
        return false;
    json_place tail = place_member(keys, "tail");
    self->has_tail = place_is_present(tail) && !place_is_null(tail);
    if (self->has_tail)
        tail_find_bounds(&self->tail_bounds, claim, &self->jobs, tail);
    return !place_has_failed(keys);
}

/* What is no list counts as having no jobs here, and meets its objection when it is read. */
bool witness_is_quick_to_run(const claim *claim, json_place keys) {
    size_t jobs = json_array_size(place_peek(keys, "instance"));
    if (claim->policy.rules[UNKNOWN].shares || claim->policy.rules[KNOWN].shares)
        return jobs <= MOST_QUICK_JOBS_THAT_SHARE;
    return jobs <= MOST_QUICK_JOBS;
}

static const char wrong_job_count[] = "it is not the number of jobs in the instance";

void witness_count_without_running(json_place report) {
    const json_t *instance = place_peek(report, "instance");
    json_place jobs = place_member(report, "jobs");
    if (!json_is_null(instance))
        place_expect_count(jobs, json_array_size(instance), wrong_job_count);
    else if (place_count(jobs) <= MOST_JOBS_IN_REPORT)
        place_refuse(place_member(report, "instance"), "it is null, though a report keeps so few jobs");
}

const flow_times *witness_flow(const measured_witness *self) {
    return self->has_tail ? &self->tail_bounds : &self->schedules.flow;
}

/* A head is an instance by itself, so it counts both with its tail and without. */
bool witness_breaks(const measured_witness *self, const claim *claim) {
    if (schedule_pair_first_violation(&self->schedules, claim) != NULL)
        return true;
    if (!claim_allows_flow_ratio(claim, self->schedules.flow.ratio))
        return true;
    return self->has_tail && !claim_allows_flow_ratio(claim, self->tail_bounds.ratio);
}

void witness_expect_job_count(const measured_witness *self, json_place jobs) {
    place_expect_count(jobs, self->jobs.count, wrong_job_count);
}

static const char wrong_flow[] = "the instance's flow times are not the stored ones";

void witness_expect_ratio(const measured_witness *self, json_place ratio) {
    place_expect_number(ratio, witness_flow(self)->ratio, wrong_flow);
}

void witness_expect_flow(const measured_witness *self, json_place keys) {
    place_expect_number(place_member(keys, "alg"), witness_flow(self)->alg, wrong_flow);
    place_expect_number(place_member(keys, "opt"), witness_flow(self)->opt, wrong_flow);
    witness_expect_ratio(self, place_member(keys, "ratio"));
}

void witness_expect_at_least(const measured_witness *self, json_place keys) {
    json_place at_least = place_member(keys, "at_least");
    if (place_optional_flag(at_least) != self->has_tail)
        place_refuse(at_least, "it must be true just where there is a tail");
}

void witness_expect_peak_ratio(const measured_witness *self, json_place ratio, mpq_srcptr from) {
    SCOPED(mpq_t, greatest);
    jobs_held_ratio(greatest, schedule_pair_peak(&self->schedules, from));
    place_expect_number(ratio, greatest, "it is not the instance's greatest local ratio");
}

void witness_expect_peak(const measured_witness *self, json_place keys) {
    static const char reason[] = "it is not of the earliest moment with the greatest local ratio";
    mpq_srcptr first_release = self->jobs.at[0].release;
    witness_expect_peak_ratio(self, place_member(keys, "ratio"), first_release);
    jobs_held peak = schedule_pair_peak(&self->schedules, first_release);
    place_expect_number(place_member(keys, "time"), peak.time, reason);
    place_expect_count(place_member(keys, "alg"), peak.alg, reason);
    place_expect_count(place_member(keys, "opt"), peak.opt, reason);
}

void witness_expect_supremum(const measured_witness *self, json_place keys) {
    SCOPED(mpq_t, shortfall);
    place_number(shortfall, place_member(keys, "supremum"));
    mpq_sub(shortfall, shortfall, witness_flow(self)->ratio);
    if (place_flag(place_member(keys, "attained"))) {
        if (mpq_sgn(shortfall) != 0)
            place_refuse(keys, "the flow ratio of its instance is not equal to the supremum");
    } else if (mpq_sgn(shortfall) <= 0 || mpq_cmp_ui(shortfall, 1, MILLION) > 0) {
        place_refuse(keys, "the flow ratio of its instance is not just below the supremum");
    }
}

/* Prints the model if it is new, and then a line's first words, such as "Shown: on 6 jobs and a tail, ". */
static void begin_line(const measured_witness *self, inspection *inspection, const char *word) {
    inspection->confirmed++;
    wording_print_heading(inspection, self->claim);
    const char *noun = self->jobs.count == 1 ? "job" : "jobs";
    const char *and_tail = self->has_tail ? " and a tail" : "";
    fprintf(inspection->stream, "%s: on %zu %s%s, ", word, self->jobs.count, noun, and_tail);
}

static void print_flow_ratio(const measured_witness *self, FILE *stream) {
    const char *at_least = self->has_tail ? "at least " : "";
    gmp_fprintf(stream, "the flow ratio is %s%Qd.", at_least, witness_flow(self)->ratio);
}

static void print_so_for_model(const measured_witness *self, FILE *stream) {
    fputs(" So for ", stream);
    wording_print_model_briefly(stream, self->claim);
    fputs(", ", stream);
}

void witness_print_shown(const measured_witness *self, json_place keys) {
    if (place_has_failed(keys))
        return;
    FILE *stream = keys.inspection->stream;
    begin_line(self, keys.inspection, "Shown");
    print_flow_ratio(self, stream);
    print_so_for_model(self, stream);
    fputs("the competitive ratio is at least that.\n", stream);
}

void witness_print_refuted_flow(const measured_witness *self, json_place keys) {
    if (place_has_failed(keys))
        return;
    FILE *stream = keys.inspection->stream;
    begin_line(self, keys.inspection, "Refuted");
    print_flow_ratio(self, stream);
    print_so_for_model(self, stream);
    fputs("it is false that ", stream);
    wording_print_flow_claim(stream, self->claim);
    fputs(".\n", stream);
}

void witness_print_refuted_local(const measured_witness *self, json_place keys, jobs_held held) {
    if (place_has_failed(keys))
        return;
    FILE *stream = keys.inspection->stream;
    begin_line(self, keys.inspection, "Refuted");
    gmp_fprintf(stream, "ALG holds %zu and OPT %zu at t = %Qd.", held.alg, held.opt, held.time);
    print_so_for_model(self, stream);
    fputs("it is false that ", stream);
    wording_print_local_claim(stream, self->claim);
    fputs(".\n", stream);
}
