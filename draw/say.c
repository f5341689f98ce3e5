#include "draw/say.h"
#include "draw/text.h"
#include "report/claims.h"
#include "report/document.h"

#include <inttypes.h>
#include <stdarg.h>

void say(FILE *stream, const char *format, ...) {
    text_stream text;
    va_list values;
    va_start(values, format);
    vfprintf(memory_stream(&text), format, values);
    va_end(values);
    owned char *words = memory_text(&text);
    owned char *safe = text_for_terminal(words, true);
    fputs(safe, stream);
}

/* A text is NULL where that part of the model is the paper's. */
static void say_parts_of_model(FILE *stream, const char *speed, const char *least_error,
                               const char *most_error, bool batch) {
    if (speed)
        say(stream, " at speed %s", speed);
    if (least_error)
        say(stream, " with predictions of %s to %s times the size", least_error, most_error);
    if (batch)
        say(stream, " %s all releases at 0", least_error ? "and" : "with");
}

void say_model(FILE *stream, const claim *claim) {
    owned char *speed = policy_is_fast(&claim->policy) ? exact_text(claim->policy.speed) : NULL;
    owned char *least_error = claim->has_error ? exact_text(claim->least_error) : NULL;
    owned char *most_error = exact_text(claim->most_error);
    say_parts_of_model(stream, speed, least_error, most_error, claim->batch);
}

void say_model_of_settings(FILE *stream, const settings *settings) {
    const setting *speed = settings_find(settings, "speed");
    const text_list *error = settings_values(settings, "error");
    bool has_error = error->count > 0;
    say_parts_of_model(stream, setting_is_usual(speed) ? NULL : speed->values.items[0],
                       has_error ? error->items[0] : NULL, has_error ? error->items[1] : NULL,
                       settings_flag(settings, "batch"));
}

static void say_violation(FILE *stream, const reported_counterexample *found, const claim_text *claim) {
    if (found->time) {
        owned char *time = text_of_exact(found->time->text);
        say(stream, "ALG holds %" PRIu64 " and OPT %" PRIu64 " at t = %s\n", found->alg, found->opt, time);
        return;
    }
    owned char *ratio = text_of_exact(found->flow.ratio->text);
    say(stream, "the flow ratio is %s%s, above %s\n", found->at_least ? "at least " : "", ratio,
        text_or(claim->flow_bound, "none"));
}

void say_counterexample(FILE *stream, const char *title, const reported_counterexample *found) {
    if (!found)
        return;
    SCOPED(claim_text, claim);
    claim_spell(&claim, found->claim);
    size_t jobs = found->instance->jobs;
    say(stream, "%s, %zu job%s%s at eps = %s: ", title, jobs, text_plural((double)jobs),
        found->at_least ? " and a tail" : "", claim.eps);
    say_violation(stream, found, &claim);
    if (jobs > MOST_JOBS_SAID) {
        say(stream, "  The JSON report lists its jobs; check and shrink read that file.\n");
        return;
    }
    owned char *command = text_witness_command(found->claim, found->instance, found->tail);
    say(stream, "  %s\n", command);
}

void say_findings(FILE *stream, const report *report) {
    if (report_mismatch(report))
        say(stream, "Mismatch: %s\n", report_mismatch(report));
    const reported_counterexample *shrunken = report_counterexample(report);
    const reported_counterexample *found = report_counterexample_found(report);
    say_counterexample(stream, "Counterexample", shrunken);
    if (found && !(shrunken && document_equals(&counterexample_shape, shrunken, found)))
        say_counterexample(stream, "As first found", found);
}

static void say_job_of_lemma(FILE *stream, const reported_lemma *failed) {
    const instance *jobs = failed->instance;
    if (!failed->job.known || failed->job.value >= jobs->jobs)
        return;
    owned size_t *by_row = jobs_by_row(jobs);
    SCOPED(mpq_t, release, size);
    instance_release(release, jobs, by_row[failed->job.value]);
    instance_size(size, jobs, by_row[failed->job.value]);
    gmp_fprintf(stream, ", on the job (%Qd, %Qd)", release, size);
}

void say_failed_lemma(FILE *stream, const reported_lemma *failed) {
    if (!failed)
        return;
    owned char *eps = exact_text(failed->claim->policy.eps);
    say(stream, "First to break: Lemma %s (%s)\n", lemma_name(failed->lemma), lemma_statement(failed->lemma));
    say(stream, "  at eps = %s, for the target %s", eps, failed->target->text);
    const step_span *step = failed->step;
    if (step)
        say(stream, ", in Case %s from %s to %s", step_case_name(step->kind), step->from->text,
            step->to->text);
    say_job_of_lemma(stream, failed);
    if (failed->left && failed->right)
        say(stream, ": it needs %s >= %s", failed->left->text, failed->right->text);
    if (failed->instance->jobs > MOST_JOBS_SAID) {
        say(stream, "\n  The JSON report lists its jobs, under failed_lemma.\n");
        return;
    }
    owned char *command = text_audit_command(failed);
    say(stream, "\n  %s\n", command);
}

void say_vacuous(FILE *stream, bool wholly, size_t vacuous_cells, size_t cells) {
    if (wholly)
        say(stream,
            "Vacuous: with so few jobs, no policy could break this claim; raise --jobs to test it.\n");
    else if (vacuous_cells > 0)
        say(stream, "Vacuous in %zu of %zu cells: with so few jobs, no policy could break the claim there.\n",
            vacuous_cells, cells);
}
