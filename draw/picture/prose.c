/* Writes the sentences at the top of a picture. */
#include "draw/picture/prose.h"
#include "draw/picture/frame.h"
#include "draw/picture/svg.h"

enum { LINE_HEIGHT = 17, BELOW_THE_TITLE = 3, LONGEST_LINE = 108, LONGEST_TITLE = 72 };

void prose_write_line(canvas *canvas, const char *style, const char *text) {
    if (canvas->bare)
        return;
    canvas->y += LINE_HEIGHT;
    svg_text(canvas->stream, MARGIN, canvas->y, style, label_cut(text, LONGEST_LINE).text);
}

static void write_title(canvas *canvas, const char *title) {
    prose_write_line(canvas, BOLD " font-size='14'", label_cut(title, LONGEST_TITLE).text);
    canvas->y += BELOW_THE_TITLE;
}

/* Only what differs from the paper's model is said. */
static void write_model(canvas *canvas, const timeline *timeline) {
    const claim *claim = timeline->claim;
    if (!policy_is_slf(&claim->policy)) {
        label line = label_format("ALG is not SLF, but the policy %.200s.", claim->policy.text);
        prose_write_line(canvas, "", line.text);
    }
    if (policy_is_fast(&claim->policy)) {
        label speed = label_number(NULL, claim->policy.speed);
        label line = label_format("%s runs at speed %s, and OPT at speed 1.", timeline->name, speed.text);
        prose_write_line(canvas, "", line.text);
    }
    if (claim->has_error) {
        label least = label_number(NULL, claim->least_error);
        label most = label_number(NULL, claim->most_error);
        label line =
            label_format("Each prediction is from %s to %s times its job's size.", least.text, most.text);
        prose_write_line(canvas, "", line.text);
    }
}

static label describe_local_claim(const timeline *timeline) {
    if (claim_is_empty(timeline->claim))
        return label_format("No bound is claimed.");
    if (!timeline->claim->has_bound)
        return label_format("No bound is claimed on the number of jobs.");
    label claim = label_format("The claim |%s(t)| ≤ %s", timeline->name, timeline_limit(timeline).text);
    mpq_srcptr violation = timeline_first_violation(timeline);
    if (violation)
        return label_format("%s first fails at %s.", claim.text, label_number("t", violation).text);
    return label_format("%s holds throughout.", claim.text);
}

static void write_local_claim(canvas *canvas, const timeline *timeline) {
    label jobs = label_plural((double)timeline->instance->jobs, "job");
    label eps = label_number("ε", timeline->claim->policy.eps);
    label line = label_format("%s at %s. %s", jobs.text, eps.text, describe_local_claim(timeline).text);
    prose_write_line(canvas, timeline_first_violation(timeline) ? FILL(RED) : "", line.text);
}

static label describe_moment(const timeline *timeline, const event *moment) {
    return label_format("%s, where %s holds %s and OPT %s", label_number("t", moment->time).text,
                        timeline->name, label_plural(moment->alg, "job").text, label_count(moment->opt).text);
}

/* A report gives the earliest moment with the worst ratio. Where the picture shows a fuller one, it says so.
 */
static void write_ratios(canvas *canvas, const timeline *timeline) {
    SCOPED(mpq_t, local, flow);
    outcome_local_ratio(local, &timeline->outcome);
    outcome_flow_ratio(flow, &timeline->outcome);
    const char *fullest = timeline->worst.opt > timeline->outcome.peak.opt ? ", fullest" : "";
    label line =
        label_format("%s%s at %s. %s.", label_number("Worst ratio", local).text, fullest,
                     describe_moment(timeline, &timeline->worst).text, label_number("Flow ratio", flow).text);
    prose_write_line(canvas, "", line.text);
}

static void write_broken_flow_claim(canvas *canvas, const claim *claim) {
    label bound = label_number(NULL, claim->flow_bound);
    label line = label_format("That breaks the claim of a flow ratio of at most %s.", bound.text);
    prose_write_line(canvas, FILL(RED), line.text);
}

/* That the flow claim is met is said only where it is the only claim. */
static void write_flow_claim(canvas *canvas, const timeline *timeline) {
    const claim *claim = timeline->claim;
    if (outcome_violated(&timeline->outcome, claim) == FLOW) {
        write_broken_flow_claim(canvas, claim);
    } else if (claim->has_flow_bound && !claim->has_bound) {
        label bound = label_number(NULL, claim->flow_bound);
        label line = label_format("That meets the claim of a flow ratio of at most %s.", bound.text);
        prose_write_line(canvas, "", line.text);
    }
}

static void write_tail(canvas *canvas, const scene *scene) {
    const tail *tail = scene->tail;
    SCOPED(mpq_t, count);
    mpq_set_z(count, tail->count);
    label jobs =
        label_format("Those jobs are drawn alone. A tail follows: %s jobs of size %s, back to back from %s.",
                     label_number(NULL, count).text, label_number(NULL, tail->size).text,
                     label_number("t", tail->start).text);
    prose_write_line(canvas, "", jobs.text);

    const char *at_least = scene->subject->simulated_ratio ? "" : "at least ";
    label ratio = label_format("With the tail, the flow ratio is %s%s.", at_least,
                               label_number(NULL, scene->tail_ratio).text);
    prose_write_line(canvas, BOLD, ratio.text);
    if (claim_forbids_ratio(scene->subject->claim, FLOW, scene->tail_ratio))
        write_broken_flow_claim(canvas, scene->subject->claim);
}

static void write_failed_lemma(canvas *canvas, const reported_lemma *failed) {
    label line =
        label_format("Lemma %s fails: %s.", lemma_name(failed->lemma), lemma_statement(failed->lemma));
    prose_write_line(canvas, BOLD FILL(RED), line.text);
    if (!failed->left)
        return;
    label left = label_brief(NULL, rational_text(failed->left));
    label right = label_brief(NULL, rational_text(failed->right));
    prose_write_line(canvas, FILL(RED), label_format("It needs %s ≥ %s.", left.text, right.text).text);
}

void prose_write_heading(canvas *canvas, const scene *scene, const char *title) {
    if (title)
        write_title(canvas, title);
    write_model(canvas, &scene->timeline);
    write_local_claim(canvas, &scene->timeline);
    write_ratios(canvas, &scene->timeline);
    if (scene->tail)
        write_tail(canvas, scene);
    else
        write_flow_claim(canvas, &scene->timeline);
    if (scene->subject->failed_lemma)
        write_failed_lemma(canvas, scene->subject->failed_lemma);
}
