/* Badges, tables and short labels. */
#include "draw/page/html.h"

#include <string.h>

enum { MOST_COLUMNS_ON_A_PHONE = 4, MOST_IN_A_CELL = 9, MOST_IN_A_FAMILY = 40 };

void html_badge(FILE *stream, conclusion conclusion) {
    const char *name = conclusion_name(conclusion);
    markup(stream, "<span class='badge %s'>%s</span>", name, name);
}

typedef struct {
    label head;
    bool is_of_numbers;
} column_head;

/* Takes the first head off the front of `heads`. */
static column_head take_column(const char **heads) {
    column_head taken = {.is_of_numbers = **heads == '>'};
    if (taken.is_of_numbers)
        (*heads)++;
    size_t length = strcspn(*heads, "|");
    taken.head = label_format("%.*s", (int)length, *heads);
    *heads += length;
    if (**heads == '|')
        (*heads)++;
    return taken;
}

/* On a phone each cell of a wide table shows its own head, which the style sheet takes from these variables.
 */
static void open_box(FILE *stream, const char *heads) {
    size_t columns = 0;
    markup(stream, "<div style='");
    while (*heads != '\0') {
        column_head column = take_column(&heads);
        columns++;
        markup(stream, "--h%zu:%s;", columns, label_format("\"%s\"", column.head.text).text);
    }
    markup(stream, "' class='scroll%s'>", columns > MOST_COLUMNS_ON_A_PHONE ? " wide" : "");
}

void html_table(FILE *stream, const char *class, const char *heads) {
    open_box(stream, heads);
    markup(stream, "<table class='%s'><thead><tr>", class);
    while (*heads != '\0') {
        column_head column = take_column(&heads);
        if (column.is_of_numbers)
            markup(stream, "<th class='n'>%s", column.head.text);
        else
            markup(stream, "<th>%s", column.head.text);
    }
    markup(stream, "<tbody>\n");
}

void html_table_end(FILE *stream) { markup(stream, "</table></div>\n"); }

static label label_for_cell(const rational *ratio) {
    if (!ratio)
        return label_format("–");
    if (strlen(ratio->text) > MOST_IN_A_CELL)
        return label_brief(NULL, ratio->text);
    return label_exact(ratio->text);
}

void html_ratio_cell(FILE *stream, const rational *ratio) {
    markup(stream, "<td class='n'>%s", label_for_cell(ratio).text);
}

label label_eps(const rational *eps) { return label_brief("ε", eps->text); }

label label_eps_of(const claim *claim) { return label_of_value("ε", claim->policy.eps); }

label label_of_value(const char *name, mpq_srcptr value) {
    owned char *text = exact_text(value);
    return label_brief(name, text);
}

label label_jobs(uint64_t jobs, bool has_tail) {
    return label_format("%s%s", label_plural((double)jobs, "job").text, has_tail ? " and a tail" : "");
}

label label_origin(const measurement *found, measure measure) {
    const instance *listed = found->worst[measure].instance;
    bool is_cell = found->origin == FROM_SWEEP_CELL || found->origin == FROM_FUZZ_CELL;
    double jobs = is_cell && listed ? (double)listed->jobs : found->jobs;
    return label_format("%s, %s", label_cut(found->family, MOST_IN_A_FAMILY).text,
                        label_plural(jobs, "job").text);
}
