/* The instances behind the ratios. Those that the charts mark come first, and so are the first to be drawn.
 */
#include "draw/page/sections.h"

static const struct {
    const char *title;
    measure measure;
    int kinds;
} headlines[] = {
    {"Worst flow ratios found", FLOW, SEARCHES},
    {"Proved maxima", FLOW, PROOFS},
    {"Built to approach the bound", FLOW, TIGHTS},
    {"Worst local ratios found", LOCAL, ANY_KIND},
};
enum { HEADLINES = sizeof headlines / sizeof *headlines };

static const result *headline_of(slice part, size_t i) {
    return headlines[i].kinds == PROOFS ? slice_proof(part)
                                        : slice_worst(part, headlines[i].measure, headlines[i].kinds);
}

static void write_witness(FILE *stream, const result *result, measure measure, bool open,
                          allowance *allowance) {
    markup(stream, "<details class='witness'%s><summary>%s: %s <b>%s</b> <small>%s</small></summary>\n",
           open ? " open" : "", label_brief("ε", object_text(result->claim, "eps")).text,
           measure_name(measure), label_exact(result->worst[measure].ratio).text,
           page_origin(result, measure).text);
    exhibit_witness(stream, result, measure, allowance);
    markup(stream, "</details>\n");
}

static bool is_headline(slice part, const result *result, measure measure) {
    for (size_t i = 0; i < HEADLINES; i++)
        if (headlines[i].measure == measure && headline_of(part, i) == result)
            return true;
    return false;
}

static bool repeats_a_record(const result *result) {
    return result->kind == RESULT_CELL && json_array_size(json_object_get(result->record, "flow_by_jobs"));
}

/* The worst of each family and job count. Returns how many; without a stream, only counts them. */
static size_t write_others(FILE *stream, slice part, allowance *allowance) {
    size_t count = 0;
    for (slice cell = {0}; slice_next_cell(part, &cell);) {
        for (measure measure = LOCAL; measure < MEASURES; measure++) {
            const result *worst = slice_worst(cell, measure, ANY_KIND);
            if (!worst || worst->jobs == 1 || (measure == FLOW && repeats_a_record(worst)) ||
                is_headline(part, worst, measure))
                continue;
            count++;
            if (stream)
                write_witness(stream, worst, measure, false, allowance);
        }
    }
    return count;
}

void section_witnesses(FILE *stream, const group *group, allowance *allowance) {
    if (!slice_worst(group->results, FLOW, ANY_KIND))
        return;
    markup(stream, "<h2>Witnesses</h2>\n<p class='note'>The instance behind each ratio. A click selects its "
                   "command, which checks it. Where the page has no room for a picture, the command draws "
                   "it.</p>\n");
    long values = 0;
    for (size_t i = 0, written = 0; i < HEADLINES; i++) {
        bool titled = false;
        for (slice part = {0}; slice_next_eps(group->results, &part); values += !i) {
            const result *result = headline_of(part, i);
            if (!result)
                continue;
            if (!titled)
                markup(stream, "<h3>%s</h3>\n", headlines[i].title);
            titled = true;
            bool open = !written && result->eps == slice_featured_eps(group->results, NULL);
            written += open;
            write_witness(stream, result, headlines[i].measure, open, allowance);
        }
    }
    bool titled = false;
    for (slice part = {0}; slice_next_eps(group->results, &part); values--) {
        size_t count = write_others(NULL, part, NULL);
        if (!count)
            continue;
        if (!titled)
            markup(stream, "<h3>The rest, by family and number of jobs</h3>\n");
        titled = true;
        markup(stream, "<details><summary>%s <small>%s more</small></summary>\n",
               label_brief("ε", slice_eps(part)).text, label_count((double)count).text);
        struct allowance share = {allowance->left / values};
        allowance->left -= share.left;
        write_others(stream, part, &share);
        allowance->left += share.left;
        markup(stream, "</details>\n");
    }
}
