/* A row of tiles that say how much was searched for one claim. */
#include "draw/page/sections.h"

#include <math.h>

static void write_tile(FILE *stream, const char *class, label figure, label meaning) {
    markup(stream, "<div class='%s'><b>%s</b><small>%s</small></div>\n", class, figure.text, meaning.text);
}

static const struct {
    double size;
    const char *name;
} units[] = {{1e6, "million"}, {1e9, "billion"}, {1e12, "trillion"}};

/* Such as "12.3 million". It is rounded down, so that it never overstates. */
static label in_large_units(double count) {
    size_t unit = 0;
    while (unit + 1 < COUNT(units) && count >= units[unit + 1].size)
        unit++;
    double value = count / units[unit].size;
    double rounded = value < 100 ? floor(value * 10) / 10 : floor(value);
    return label_format("%g %s", rounded, units[unit].name);
}

static void write_amount(FILE *stream, const char *class, double count, const char *meaning) {
    if (count < units[0].size)
        write_tile(stream, class, label_count(count), label_format("%s", meaning));
    else
        write_tile(stream, class, in_large_units(count),
                   label_format("%s (%s)", meaning, label_count(count).text));
}

static label values_of_eps(size_t count) {
    return label_format("%s\u00a0of\u00a0ε", label_plural((double)count, "value").text);
}

static void write_instances(FILE *stream, const claim_group *group) {
    size_t values = 0;
    EACH (at_eps, &group->by_eps)
        if (span_instances(at_eps) > 0)
            values++;
    label meaning = label_format("instances checked, at %s", values_of_eps(values).text);
    write_amount(stream, "instances", group->instances, meaning.text);
    write_amount(stream, "jobs", group->jobs, "jobs scheduled");
}

static void write_largest_proof(FILE *stream, const claim_group *group) {
    const measurement *largest = span_largest_proof(&group->all);
    if (!largest)
        return;
    size_t values = 0;
    EACH (at_eps, &group->by_eps) {
        const measurement *proof = span_largest_proof(at_eps);
        if (proof && proof->jobs == largest->jobs)
            values++;
    }
    label figure = label_format("≤ %s", label_plural(largest->jobs, "job").text);
    label meaning = label_format(
        "%s all real instances%s, at %s", group->conclusion.measured ? "measured over" : "proved for",
        is_the_theorem(group->differences) ? "" : " of the model", values_of_eps(values).text);
    write_tile(stream, "proved", figure, meaning);
}

static void write_power(FILE *stream, const overview *overview) {
    if (overview->false_claims > 0)
        write_tile(stream, "power",
                   label_format("%zu of %zu", (size_t)overview->false_claims_refuted,
                                (size_t)overview->false_claims),
                   label_format("false claims refuted in the power check"));
    else
        write_tile(stream, "power", label_format("Not run"),
                   label_format("the power check, which tries the search on false claims"));
}

static label name_of(const claim_group *group) {
    if (is_the_theorem(group->differences))
        return label_format("the theorem");
    return words_for_differences(group->differences);
}

void section_totals(FILE *stream, const overview *overview, const claim_group *group) {
    bool is_first = group == &overview->groups.items[0];
    if (is_first && overview->groups.count > 1)
        markup(stream, "<p class='note'>These figures are for %s alone.</p>\n", name_of(group).text);
    markup(stream, "<div class='totals'>\n");
    if (group->instances > 0)
        write_instances(stream, group);
    if (group->cross_checked > 0)
        write_amount(stream, "cross-checked", group->cross_checked, "instances also run on a second engine");
    write_largest_proof(stream, group);
    if (is_first)
        write_power(stream, overview);
    markup(stream, "</div>\n");
    if (group->instances_on_trust > 0)
        markup(stream,
               "<p class='note'>The fuzzer's share, %s, is the author's statement: a replay rechecks what a "
               "search kept, not how much it tried.</p>\n",
               label_plural(group->instances_on_trust, "instance").text);
}
