/* The measurements of all reports, as a CSV table. Each writer of a cell ends it with a comma. */
#include "draw/page/page.h"

#include <math.h>
#include <string.h>

/* A spreadsheet runs a cell that starts like this, even in quotes. */
static bool starts_a_formula(const char *text) {
    char first = text[strspn(text, " \"")];
    return first != '\0' && strchr("=+-@", first);
}

/* A leading ' makes a formula text. A spreadsheet that is set to split at semicolons starts a cell after each
 * of those too. NULL is an empty cell. */
static void write_text(FILE *stream, const char *text) {
    owned char *plain = text_for_terminal(text, false);
    const char *quote = strpbrk(plain, ",;\" ") ? "\"" : "";
    fputs(quote, stream);
    for (const char *at = plain; *at != '\0'; at++) {
        bool starts_a_cell = at == plain || at[-1] == ';';
        if (starts_a_cell && starts_a_formula(at))
            fputc('\'', stream);
        if (*at == '"')
            fputc('"', stream);
        fputc(*at, stream);
    }
    fprintf(stream, "%s,", quote);
}

/* NaN is an empty cell. */
static void write_number(FILE *stream, double value) {
    if (isfinite(value))
        fprintf(stream, "%.15g", value);
    fputc(',', stream);
}

static void write_value(FILE *stream, mpq_srcptr value) {
    owned char *text = exact_text(value);
    write_text(stream, text);
}

static void write_exact_and_decimal(FILE *stream, const rational *number) {
    write_text(stream, rational_text(number));
    write_number(stream, rational_double(number));
}

static void write_source(FILE *stream, const measurement *row) {
    static const char *const origins[ORIGINS] = {
        [FROM_SWEEP_CELL] = "cell", [FROM_FUZZ_CELL] = "cell", [FROM_FUZZ_RECORD] = "record",
        [FROM_PROOF] = "proof",     [FROM_TIGHT] = "tight",    [FROM_INSTANCE] = "instance",
    };
    write_text(stream, row->source->name);
    write_text(stream, report_command(row->source->report));
    write_text(stream, conclusion_name((conclusion){row->source->conclusion.verdict, row->measured}));
    write_text(stream, origins[row->origin]);
}

static void write_claim(FILE *stream, const tested_claim *tested) {
    write_text(stream, tested->claim->policy.text);
    write_text(stream, rational_text(tested->bound[LOCAL]));
    write_value(stream, tested->claim->additive);
    write_text(stream, rational_text(tested->bound[FLOW]));
    write_exact_and_decimal(stream, tested->eps);
}

static void write_figures(FILE *stream, const measurement *row) {
    bool counts_instances = row->origin != FROM_FUZZ_RECORD && row->origin != FROM_PROOF;
    write_text(stream, row->family);
    write_number(stream, row->jobs);
    write_number(stream, counts_instances ? row->instances : NAN);
    write_exact_and_decimal(stream, row->worst[LOCAL].ratio);
    write_exact_and_decimal(stream, row->worst[FLOW].ratio);
    write_text(stream, row->proved ? "true" : "false");
    write_text(stream, row->source->report->run.finished);
    write_number(stream, row->cell ? rational_double(row->cell->mean_flow_ratio) : NAN);
}

/* This ends the row. */
static void write_model(FILE *stream, const claim *claim) {
    write_value(stream, claim->policy.speed);
    if (claim->has_error) {
        write_value(stream, claim->least_error);
        write_value(stream, claim->most_error);
    } else {
        fputs(",,", stream);
    }
    fputs(claim->batch ? "true\n" : "false\n", stream);
}

void page_write_csv(FILE *stream, const overview *overview) {
    fputs("report,command,verdict,kind,"
          "policy,bound,additive,flow_bound,eps,eps_decimal,"
          "family,jobs,instances,worst_local,worst_local_decimal,worst_flow,worst_flow_decimal,"
          "proved,finished,mean_flow_decimal,"
          "speed,error_low,error_high,batch\n",
          stream);
    EACH (report, &overview->reports) {
        EACH (row, &report->measurements) {
            write_source(stream, row);
            write_claim(stream, row->tested);
            write_figures(stream, row);
            write_model(stream, row->tested->claim);
        }
    }
}
