/* Axes, marks and keys for measured ratios. */
#include "draw/page/ratio_marks.h"
#include "draw/page/html.h"
#include "draw/page/words.h"

axis ratio_axis(const measurement_span *span, measure measure) {
    axis axis = {.name = words_for_measure(measure), .low = 1, .high = 1};
    EACH (each, span) {
        axis_include(&axis, rational_double(each->tested->bound[measure]));
        axis_include(&axis, rational_double(each->worst[measure].ratio));
    }
    return axis;
}

void ratio_mark(chart *chart, const measurement *found, measure measure, double x) {
    if (!found)
        return;
    const rational *ratio = found->worst[measure].ratio;
    double y = rational_double(ratio);
    label tip = label_format("%s at %s: %s (%s)", found->proved ? "Proved" : "Found",
                             label_eps(found->tested->eps).text, label_exact(ratio->text).text,
                             label_origin(found, measure).text);
    if (found->proved)
        chart_mark(chart, SQUARE, x, y, PROVED_MARK, tip.text);
    else if (found->origin == FROM_TIGHT)
        chart_mark(chart, TRIANGLE, x, y, TIGHT_MARK, tip.text);
    else
        chart_mark(chart, DISC, x, y, FOUND_MARK, tip.text);
}

void ratio_keys(gallery *gallery, const claim_group *group, bool bounded) {
    if (bounded)
        gallery_key(gallery, DASH, BOUND_LINE,
                    is_the_theorem(group->differences) ? "the bound ⌈1/ε⌉" : "the bound claimed");
    gallery_key(gallery, DISC, FOUND_MARK, "worst found");
    if (span_largest_proof(&group->all))
        gallery_key(gallery, SQUARE, PROVED_MARK, "proved maximum for its number of jobs");
}
