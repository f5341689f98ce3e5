/* Chooses each column: by the user's number, by its name, or by its place where there are no names. */
#include "input/columns.h"
#include "input/heading.h"

/* How well a name answers the user's choice, or without one the role. From worst to best. */
typedef enum { FIT_NONE, FIT_STEM, FIT_LETTERS, FIT_EXACT } name_fit;

static name_fit fit_to_choice(span name, const char *choice) {
    if (span_equal(name, span_of(choice)))
        return FIT_EXACT;
    column_heading found = heading_of(name);
    column_heading asked = heading_of(span_of(choice));
    if (asked.length == 0)
        return FIT_NONE;
    if (span_equal(heading_letters(&asked), heading_letters(&found)))
        return FIT_LETTERS;
    return span_equal(heading_letters(&asked), heading_stem(&found)) ? FIT_STEM : FIT_NONE;
}

/* "p" is a size beside "r", but elsewhere a process or a priority. */
static name_fit fit_to_role(span name, role role, bool beside_r) {
    if (is_digit(span_peek(name, 0)))
        return FIT_NONE;
    column_heading found = heading_of(name);
    span stem = heading_stem(&found);
    if (role == SIZE && beside_r && span_is(stem, "p pj"))
        return FIT_STEM;
    return stem_names_role(stem, role) ? FIT_STEM : FIT_NONE;
}

static bool has_name_r(const span *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (span_is(names[i], "r rj r_j"))
            return true;
    return false;
}

/* How many names fit best, and the first two of them. */
typedef struct {
    size_t count, first, second;
} best_names;

static best_names find_best(const span *names, size_t count, role role, const char *choice) {
    bool beside_r = has_name_r(names, count);
    best_names best = {0};
    name_fit best_fit = FIT_NONE;
    for (size_t i = 0; i < count; i++) {
        name_fit fit =
            choice != NULL ? fit_to_choice(names[i], choice) : fit_to_role(names[i], role, beside_r);
        if (fit > best_fit) {
            best_fit = fit;
            best = (best_names){.count = 1, .first = i};
        } else if (fit == best_fit && fit != FIT_NONE) {
            if (best.count == 1)
                best.second = i;
            best.count++;
        }
    }
    return best;
}

static bool is_number(const char *choice) {
    return choice != NULL && *choice != '\0' && strspn(choice, "0123456789") == strlen(choice);
}

/* Users count columns from 1. Their 0 becomes an index past every column. */
static size_t index_of_number(const char *choice) { return strtoull(choice, NULL, 10) - 1; }

static bool is_recognised(const span *names, size_t count, role role, const char *choice) {
    if (find_best(names, count, role, NULL).count > 0)
        return true;
    return choice != NULL && !is_number(choice) && find_best(names, count, role, choice).count > 0;
}

int columns_recognised(const span *names, size_t count, column_choices wanted) {
    int recognised = 0;
    for (role role = RELEASE; role < BASIC_VALUES; role++)
        if (is_recognised(names, count, role, wanted[role]))
            recognised++;
    return recognised;
}

/* Cells as a message lists them. */
typedef struct {
    char text[720];
} cell_list;

static cell_list list_cells(first_cells first) {
    enum { ROOM_FOR_ONE_MORE = sizeof(shown) + 40 };
    size_t count = first.count;
    while (count > 0 && span_is_empty(first.cells[count - 1]))
        count--;
    cell_list list = {""};
    size_t used = 0;
    size_t listed = 0;
    for (; listed < count && used + ROOM_FOR_ONE_MORE < sizeof list.text; listed++)
        used +=
            sprintf(list.text + used, "%s%s", listed > 0 ? ", " : "", span_show(first.cells[listed]).text);
    if (listed < count)
        sprintf(list.text + used, " and %zu more", count - listed);
    return list;
}

static bool choose_by_number(column *column, first_cells first, const char *choice, failure *failure) {
    column->index = index_of_number(choice);
    if (column->index >= first.count)
        return failure_set(failure, "--%s-column: no column %.20s among %s; give a number from 1 to %zu",
                           column->word, choice, list_cells(first).text, first.count);
    return true;
}

static bool refuse_absent(const char *word, first_cells header, role role, failure *failure) {
    cell_list names = list_cells(header);
    if (role == PREDICTION)
        return failure_set(
            failure,
            "the policy uses predictions, and there is no prediction column among %s; add one, "
            "or choose one with --prediction-column",
            names.text);
    const char *other_way =
        role == SIZE ? "the jobs' ends with --end-column" : "the times between releases with --gap-column";
    bool size_is_absent_too = role != SIZE && find_best(header.cells, header.count, SIZE, NULL).count == 0;
    return failure_set(failure, "no %s column among %s; choose one with --%s-column, or %s%s", word,
                       names.text, word, other_way,
                       size_is_absent_too ? "; then --size-column or --end-column" : "");
}

static bool choose_by_name(column *column, first_cells header, role role, const char *choice,
                           failure *failure) {
    const char *word = column->word;
    best_names best = find_best(header.cells, header.count, role, choice);
    column->index = best.first;
    if (best.count == 1)
        return true;
    if (best.count > 1)
        return failure_set(
            failure,
            "both \"%s\" (column %zu) and \"%s\" (column %zu) could be the %s, among %s; choose "
            "one with --%s-column",
            span_show(header.cells[best.first]).text, best.first + 1,
            span_show(header.cells[best.second]).text, best.second + 1, word, list_cells(header).text, word);
    if (choice != NULL)
        return failure_set(failure, "--%s-column: no \"%s\" among %s; give one of these, or a number from 1",
                           word, span_show(span_of(choice)).text, list_cells(header).text);
    return refuse_absent(word, header, role, failure);
}

static bool is_chosen_by_number(size_t index, size_t values, column_choices wanted) {
    for (size_t role = RELEASE; role < values; role++)
        if (is_number(wanted[role]) && index_of_number(wanted[role]) == index)
            return true;
    return false;
}

static size_t count_filled(first_cells row) {
    size_t filled = 0;
    for (size_t i = 0; i < row.count; i++)
        if (!span_is_empty(row.cells[i]))
            filled++;
    return filled;
}

/* The filled cells that the user has not chosen go, in order, to the roles that have no choice. */
static size_t place_of_role(first_cells row, role role, column_choices wanted) {
    size_t filled = count_filled(row);
    size_t to_pass = 0;
    for (size_t earlier = RELEASE; earlier < role; earlier++)
        if (wanted[earlier] == NULL)
            to_pass++;
    for (size_t index = 0;; index++) {
        if (span_is_empty(row.cells[index]) || is_chosen_by_number(index, filled, wanted))
            continue;
        if (to_pass == 0)
            return index;
        to_pass--;
    }
}

/* Columns without names are clear only if there is one for each of a job's values. */
static bool choose_by_place(column *column, first_cells row, role role, size_t values, column_choices wanted,
                            failure *failure) {
    size_t filled = count_filled(row);
    if (filled < BASIC_VALUES)
        return failure_set(failure, "\"%s\" is one value, but a job needs a release and a size; give both",
                           list_cells(row).text);
    if (filled == BASIC_VALUES && role == PREDICTION)
        return failure_set(
            failure,
            "the policy uses predictions, and \"%s\" has none; give each job a release, a size "
            "and a prediction",
            list_cells(row).text);
    if (filled > values || wanted[role] != NULL)
        return failure_set(
            failure, "the %zu columns (%s) have no names; choose by number with --release-column%s", filled,
            list_cells(row).text,
            values == JOB_VALUES ? ", --size-column and --prediction-column" : " and --size-column");
    column->index = place_of_role(row, role, wanted);
    return true;
}

static clock_pair pair_of_unit(span unit, bool slurm) {
    if (span_is(unit, "hhmm hmm"))
        return HOURS_MINUTES;
    if (span_is(unit, "mmss mss") || (slurm && span_is_empty(unit)))
        return MINUTES_SECONDS;
    return PAIR_UNKNOWN;
}

/* What stands in brackets may be no unit, as in "Burst time (BT)". */
static bool is_remark(span unit) {
    return stem_names_role(unit, RELEASE) || stem_names_role(unit, SIZE) ||
           span_is(unit, "p pj utc unix epoch");
}

static void describe_by_name(column *column, span name) {
    column_heading heading = heading_of(name);
    span stem = heading_stem(&heading);
    span unit = heading_unit(&heading);
    if (span_is(stem, "timelimitraw"))
        unit = span_of("min");
    column->name = span_show(name);
    column->nanoseconds = unit_nanoseconds(unit);
    column->slurm =
        span_is(stem, "elapsed elapsedraw cputime cputimeraw totalcpu usercpu systemcpu timelimit");
    column->pair = pair_of_unit(unit, column->slurm);
    if (!is_remark(unit))
        column->unit = span_show(unit);
}

static void describe(column *column, first_cells first) {
    if (first.named && !span_is_empty(first.cells[column->index]))
        describe_by_name(column, first.cells[column->index]);
    else
        snprintf(column->name.text, sizeof column->name.text, "column %zu", column->index + 1);
}

/* The releases may be the starts, and the sizes their own predictions, if the user says so. */
static bool may_share_column(role earlier, role later, column_choices wanted) {
    if (later == START)
        return earlier == RELEASE && wanted[GAP] == NULL;
    return earlier == SIZE && wanted[PREDICTION] != NULL && wanted[END] == NULL;
}

static bool check_distinct(const column chosen[CELLS], role later, column_choices wanted, failure *failure) {
    for (role earlier = RELEASE; earlier < later; earlier++)
        if (chosen[earlier].index == chosen[later].index && !may_share_column(earlier, later, wanted))
            return failure_set(failure,
                               "\"%s\" cannot be both %s and %s; choose with --%s-column and --%s-column",
                               chosen[later].name.text, chosen[earlier].word, chosen[later].word,
                               chosen[earlier].word, chosen[later].word);
    return true;
}

/* What messages and options call the column in this place. */
static const char *word_for(role role, column_choices wanted) {
    static const char *const words[ROLES] = {"release", "size", "prediction", "start", "end", "gap"};
    if (role == RELEASE && wanted[GAP] != NULL)
        return words[GAP];
    if (role == SIZE && wanted[END] != NULL)
        return words[END];
    return words[role];
}

static bool choose_index(column *column, first_cells first, role role, size_t values, column_choices wanted,
                         failure *failure) {
    if (is_number(wanted[role]))
        return choose_by_number(column, first, wanted[role], failure);
    if (first.named)
        return choose_by_name(column, first, role, wanted[role], failure);
    return choose_by_place(column, first, role, values, wanted, failure);
}

bool columns_choose(column chosen[CELLS], size_t values, first_cells first, column_choices wanted,
                    failure *failure) {
    assert(values <= JOB_VALUES);
    for (role role = RELEASE; role < CELLS; role++) {
        chosen[role] = (column){.index = NO_COLUMN, .word = word_for(role, wanted)};
        bool is_read = role == START ? wanted[START] != NULL : role < values;
        if (!is_read)
            continue;
        if (!choose_index(&chosen[role], first, role, values, wanted, failure))
            return false;
        describe(&chosen[role], first);
        if (!check_distinct(chosen, role, wanted, failure))
            return false;
    }
    return true;
}

bool columns_include(const column chosen[CELLS], size_t index) {
    for (role role = RELEASE; role < CELLS; role++)
        if (chosen[role].index == index)
            return true;
    return false;
}

static bool may_be_size(span stem, const column_heading *heading) {
    static const char *const parts[] = {"wall",  "duration", "runtime", "elapsed",
                                        "burst", "cputime",  "exectime"};
    for (size_t i = 0; i < COUNT(parts); i++)
        if (span_contains(heading_letters(heading), parts[i]))
            return true;
    return span_is(stem, "length len work time latency service processing totalcpu");
}

const char *columns_why_matters(span name, const column chosen[CELLS], column_choices wanted) {
    column_heading heading = heading_of(name);
    span stem = heading_stem(&heading);
    if (!span_skip(&stem, "job"))
        span_skip(&stem, "task");
    if (span_is(stem, "weight weights w wj"))
        return "all jobs have one weight";
    if (span_is(stem, "eps epsilon \u03b5"))
        return "--eps sets that for all jobs";
    if (span_is(stem, "instance instances instanceid trial trialid"))
        return "all rows make one instance";
    if (wanted[SIZE] != NULL || stem_names_role(stem, PREDICTION))
        return NULL;
    /* In a cluster's log, a "size" is often a number of cores. */
    if (span_is(stem, "end endtime finish finishtime") && strcasestr(chosen[SIZE].name.text, "size") != NULL)
        return "--end-column would take the sizes from it";
    if (may_be_size(stem, &heading))
        return "--size-column would take it for the size";
    return NULL;
}
