/* `report` shows stored reports as a page or a table. */
#include "run/page.h"

static const option report_options[] = {
    {"html", "F", "write one self-contained page to F (- for standard output)", OPTION_OUTPUT, .dash = true},
    {"csv", "F", "write the table of results to F (- for standard output)", OPTION_OUTPUT, .dash = true},
    {0},
};

const command command_report = {
    .name = "report",
    .operands = SOME_REPORTS,
    .summary = "Show reports as one HTML page, or as a CSV table",
    .example = "sweep.json fuzz.json --html results.html",
    .options = {report_options},
    .stops = STOPS_SOON,
    .run = run_page,
};
