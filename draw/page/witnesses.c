/* The instances behind the ratios. Those that the charts against epsilon mark come first, and so are the
 * first to be drawn. */
#include "draw/page/sections.h"

static const measurement *worst_flow(const measurement_span *at_eps) {
    return span_worst(at_eps, FLOW, AMONG_SEARCHES);
}

static const measurement *tightest(const measurement_span *at_eps) {
    return span_worst(at_eps, FLOW, AMONG_TIGHT);
}

static const measurement *worst_local(const measurement_span *at_eps) {
    return span_worst(at_eps, LOCAL, AMONG_ALL);
}

/* A list with one witness for each epsilon. */
typedef struct {
    const char *title;
    measure measure;
    const measurement *(*pick)(const measurement_span *at_eps);
} main_list;

static const main_list main_lists[] = {
    {"Worst flow ratios found", FLOW, worst_flow},
    {"Proved maxima", FLOW, span_largest_proof},
    {"Built to approach the bound", FLOW, tightest},
    {"Worst local ratios found", LOCAL, worst_local},
};

static void write_witness(FILE *stream, const measurement *found, measure measure, bool unfolded,
                          byte_budget *budget) {
    markup(stream, "<details class='witness'%s><summary>%s: %s <b>%s</b> <small>%s</small></summary>\n",
           unfolded ? " open" : "", label_eps(found->tested->eps).text, words_for_measure(measure),
           label_exact(found->worst[measure].ratio->text).text, label_origin(found, measure).text);
    show_witness(stream, found, measure, budget);
    markup(stream, "</details>\n");
}

/* The first witness at the epsilon nearest to 1/2 starts unfolded. */
static void write_main_lists(FILE *stream, const claim_group *group, byte_budget *budget) {
    const rational *central = span_central_eps(&group->all, false);
    bool any_unfolded = false;
    for (const main_list *list = main_lists; list < main_lists + COUNT(main_lists); list++) {
        bool has_title = false;
        EACH (at_eps, &group->by_eps) {
            const measurement *found = list->pick(at_eps);
            if (!found)
                continue;
            if (!has_title)
                markup(stream, "<h3>%s</h3>\n", list->title);
            has_title = true;
            bool unfolded = !any_unfolded && rational_compare(found->tested->eps, central) == 0;
            if (unfolded)
                any_unfolded = true;
            write_witness(stream, found, list->measure, unfolded, budget);
        }
    }
}

static bool is_in_a_main_list(const measurement_span *at_eps, const measurement *found, measure measure) {
    for (const main_list *list = main_lists; list < main_lists + COUNT(main_lists); list++)
        if (list->measure == measure && list->pick(at_eps) == found)
            return true;
    return false;
}

typedef struct {
    const measurement *found;
    measure measure;
} other_witness;

typedef LIST(other_witness) other_witnesses;

/* A single job says nothing, and no witness is shown twice. */
static bool is_worth_showing(const measurement_span *at_eps, const measurement *found, measure measure) {
    if (found->jobs == 1 || (measure == FLOW && found->has_records))
        return false;
    return !is_in_a_main_list(at_eps, found, measure);
}

/* The worst of each family and number of jobs. */
static void find_others(other_witnesses *others, const measurement_span *at_eps) {
    SCOPED(span_list, cells);
    span_split_by_cell(&cells, at_eps);
    EACH (cell, &cells) {
        for (measure measure = LOCAL; measure < MEASURES; measure++) {
            const measurement *worst = span_worst(cell, measure, AMONG_ALL);
            if (worst && is_worth_showing(at_eps, worst, measure))
                *list_push(others) = (other_witness){worst, measure};
        }
    }
}

static void write_others_at(FILE *stream, const rational *eps, const other_witnesses *others,
                            byte_budget *budget) {
    markup(stream, "<details><summary>%s <small>%s more</small></summary>\n", label_eps(eps).text,
           label_count((double)others->count).text);
    EACH (other, others)
        write_witness(stream, other->found, other->measure, false, budget);
    markup(stream, "</details>\n");
}

/* Each epsilon gets an equal share of what is left of the budget, and hands on what it does not spend. */
static void write_others(FILE *stream, const claim_group *group, byte_budget *budget) {
    bool has_title = false;
    for (size_t i = 0; i < group->by_eps.count; i++) {
        const measurement_span *at_eps = &group->by_eps.items[i];
        other_witnesses others = {0};
        find_others(&others, at_eps);
        if (others.count == 0)
            continue;
        if (!has_title)
            markup(stream, "<h3>The rest, by family and number of jobs</h3>\n");
        has_title = true;
        byte_budget share = {budget->left / (long)(group->by_eps.count - i)};
        budget->left -= share.left;
        write_others_at(stream, span_claim(at_eps)->eps, &others, &share);
        budget->left += share.left;
        free(others.items);
    }
}

void section_witnesses(FILE *stream, const claim_group *group, byte_budget *budget) {
    if (!span_worst(&group->all, FLOW, AMONG_ALL))
        return;
    markup(stream, "<h2>Witnesses</h2>\n<p class='note'>The instance behind each ratio. A click selects its "
                   "command, which checks it. Where the page has no room for a picture, the command draws "
                   "it.</p>\n");
    write_main_lists(stream, group, budget);
    write_others(stream, group, budget);
}
