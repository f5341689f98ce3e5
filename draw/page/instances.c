/* Draws instances within a budget, and writes the command that checks each. */
#include "draw/page/instances.h"
#include "draw/page/html.h"
#include "draw/picture/picture.h"
#include "draw/text.h"
#include "report/overview/worst_witness.h"

#include <string.h>

/* Past a few jobs, a command that makes them is shorter than their list. */
enum { FEW_JOBS = 16, MOST_JOBS_LISTED = 1000, MOST_JOBS_DRAWN_AGAIN = 10000 };

typedef struct {
    const assessed_report *source;
    const claim *claim;
    const instance *jobs;         /* NULL if the report does not list them */
    const tail *tail;             /* one that was not simulated, or NULL */
    const reported_lemma *failed; /* on these jobs, or NULL */
} shown_instance;

/* False if the budget is spent, or the jobs cannot be drawn. */
static bool draw(FILE *stream, const shown_instance *shown, byte_budget *budget) {
    failure unused;
    if (budget->left <= 0 || !shown->jobs || !claim_admits(shown->claim, shown->jobs, &unused))
        return false;
    const picture_subject subject = {.claim = shown->claim, .jobs = shown->jobs, .tail = shown->tail};
    text_stream picture;
    picture_draw(memory_stream(&picture), &subject, &(picture_view){0}, &unused);
    owned char *svg = memory_text(&picture);
    fprintf(stream, "<div class='scroll'>%s</div>\n", svg);
    budget->left -= (long)picture.length;
    return true;
}

/* Where the page has no picture, the command draws it. */
static void write_command(FILE *stream, const char *command, bool drawn) {
    markup(stream, "<pre>%s%s</pre>\n", command, drawn ? "" : " --svg witness.svg");
}

static char *command_with_jobs(const shown_instance *shown) {
    if (shown->failed)
        return text_audit_command(shown->failed);
    return text_witness_command(shown->claim, shown->jobs, shown->tail);
}

static void write_listed_jobs(FILE *stream, const shown_instance *shown, bool drawn, byte_budget *budget) {
    owned char *command = command_with_jobs(shown);
    budget->left -= (long)strlen(command);
    write_command(stream, command, drawn);
}

static void show(FILE *stream, const shown_instance *shown, byte_budget *budget) {
    size_t most_listed = budget->left > 0 ? MOST_JOBS_LISTED : FEW_JOBS;
    bool drawn = draw(stream, shown, budget);
    if (shown->jobs && shown->jobs->jobs <= most_listed)
        write_listed_jobs(stream, shown, drawn, budget);
    else
        markup(stream, "<p class='note'>Too long to list here: <code>%s</code> %s.</p>\n",
               shown->source->name, shown->jobs ? "has its jobs" : "names the file that has its jobs");
}

static shown_instance instance_behind(const measurement *found, measure measure) {
    const measured_worst *worst = &found->worst[measure];
    return (shown_instance){.source = found->source,
                            .claim = found->tested->claim,
                            .jobs = worst->instance,
                            .tail = worst->at_least ? worst->tail : NULL};
}

/* Only SLF is quick to run on a long witness. */
static bool draw_from_index(FILE *stream, const measurement *cell, measure measure, byte_budget *budget) {
    shown_instance shown = instance_behind(cell, measure);
    if (budget->left <= 0 || !policy_is_slf(&shown.claim->policy) || cell->jobs > MOST_JOBS_DRAWN_AGAIN)
        return false;
    SCOPED(instance, jobs);
    failure unused;
    if (!witness_draw_again(&jobs, cell, measure, &unused))
        return false;
    shown.jobs = &jobs;
    return draw(stream, &shown, budget);
}

static void show_sweep_witness(FILE *stream, const measurement *cell, measure measure, byte_budget *budget) {
    shown_instance shown = instance_behind(cell, measure);
    bool drawn = shown.jobs ? draw(stream, &shown, budget) : draw_from_index(stream, cell, measure, budget);
    if (shown.jobs && shown.jobs->jobs <= FEW_JOBS) {
        write_listed_jobs(stream, &shown, drawn, budget);
        return;
    }
    const settings *config = &cell->source->report->sweep.config;
    owned char *command = text_gen_command(shown.claim, config, cell->cell, cell->worst[measure].index);
    write_command(stream, command, drawn);
}

static void write_tail(FILE *stream, const tail *tail) {
    SCOPED(mpq_t, count);
    mpq_set_z(count, tail->count);
    markup(stream,
           "<p>The ratio above comes from a tail that the picture leaves out: %s jobs of size %s, back to "
           "back from %s.</p>\n",
           label_of_value(NULL, count).text, label_of_value(NULL, tail->size).text,
           label_of_value("t", tail->start).text);
}

static void show_tight(FILE *stream, const measurement *found, byte_budget *budget) {
    const tight_result *tight = &found->source->report->tight;
    if (tight->tail)
        write_tail(stream, tight->tail);
    shown_instance shown = instance_behind(found, FLOW);
    draw(stream, &shown, budget);
    markup(stream, "<pre>slfcheck tight --eps %s --within %s --family %s", found->tested->eps->text,
           tight->within->text, tight->family);
    if (strcmp(tight->claim->policy.text, "slf") != 0) {
        owned char *policy = text_for_shell(tight->claim->policy.text);
        markup(stream, " --policy %s", policy);
    }
    markup(stream, " --json</pre>\n");
}

void show_witness(FILE *stream, const measurement *found, measure measure, byte_budget *budget) {
    if (found->worst[measure].only_near)
        markup(stream, "<p>No instance attains this supremum. This one comes close.</p>\n");
    if (found->origin == FROM_TIGHT) {
        show_tight(stream, found, budget);
    } else if (found->origin == FROM_SWEEP_CELL) {
        show_sweep_witness(stream, found, measure, budget);
    } else {
        shown_instance shown = instance_behind(found, measure);
        show(stream, &shown, budget);
    }
}

void show_counterexample(FILE *stream, const assessed_report *source,
                         const reported_counterexample *counterexample, byte_budget *budget) {
    const shown_instance shown = {source, counterexample->claim, counterexample->instance,
                                  .tail = counterexample->at_least ? counterexample->tail : NULL};
    show(stream, &shown, budget);
}

void show_failed_lemma(FILE *stream, const assessed_report *source, const reported_lemma *failed,
                       byte_budget *budget) {
    const shown_instance shown = {source, failed->claim, failed->instance, .failed = failed};
    show(stream, &shown, budget);
}

void show_lower_bound(FILE *stream, const assessed_report *source, const policy_bounds *policy,
                      byte_budget *budget) {
    const ratio_witness *witness = policy->lower_bound;
    const shown_instance shown = {source, policy->claim, witness->instance,
                                  .tail = witness->at_least ? witness->tail : NULL};
    show(stream, &shown, budget);
}
