/* Adds up the reports on one claim, day by day. */
#include "report/overview/trend.h"

#include <math.h>

void trend_init(trend *self) { *self = (trend){0}; }

void trend_clear(trend *self) {
    free(self->items);
    trend_init(self);
}

/* False if the report counts on no day. */
static bool find_date(time_t *date, const assessed_report *assessed) {
    const char *finished = assessed->report->run.finished;
    if (!assessed->is_nightly_work || !finished)
        return false;
    struct tm utc = {0};
    if (!strptime(finished, "%F", &utc))
        return false;
    *date = timegm(&utc);
    return true;
}

/* The days are kept in order. */
static day_of_work *find_or_add_day(trend *self, time_t date) {
    EACH (day, self)
        if (day->date == date)
            return day;
    day_of_work *place = list_push(self);
    while (place > self->items && place[-1].date > date) {
        place[0] = place[-1];
        place--;
    }
    *place = (day_of_work){.date = date, .conclusion = {VERDICT_HOLDS, .measured = true}};
    return place;
}

static void add_report(day_of_work *day, const assessed_report *report) {
    day->conclusion.verdict = verdict_graver(day->conclusion.verdict, report->conclusion.verdict);
    if (!report->conclusion.measured)
        day->conclusion.measured = false;
    if (assessed_is_mismatch(report))
        return;
    day->instances += report->instances;
    day->jobs += report->jobs;
}

/* The greatest flow ratio so far with one number of jobs, at one epsilon. */
typedef struct {
    double jobs;
    const rational *ratio;
    const day_of_work *day; /* on which it was last raised */
} best_ratio;

typedef LIST(best_ratio) best_ratios;

static best_ratio *find_or_add_best(best_ratios *list, double jobs) {
    EACH (best, list)
        if (best->jobs == jobs)
            return best;
    best_ratio *added = list_push(list);
    added->jobs = jobs;
    return added;
}

static void try_for_record(day_of_work *day, best_ratios *list, const measurement *found) {
    if (!measurement_has_job_count(found))
        return;
    best_ratio *best = find_or_add_best(list, found->jobs);
    if (rational_compare(found->worst[FLOW].ratio, best->ratio) <= 0)
        return;
    if (best->day != day)
        day->records++;
    best->ratio = found->worst[FLOW].ratio;
    best->day = day;
}

/* The day of each report of an overview, by its place there; NULL if it has none. */
typedef struct {
    const overview *overview;
    const day_of_work **days;
} calendar;

static const day_of_work *day_of(const calendar *calendar, const measurement *found) {
    return calendar->days[found->source - calendar->overview->reports.items];
}

/* Counts the day's records at one epsilon, and gives its worst flow ratio there, or NULL. */
static const rational *take_in_eps(day_of_work *day, const measurement_span *at_eps, best_ratios *best,
                                   const calendar *calendar) {
    const rational *worst = NULL;
    EACH (found, at_eps) {
        if (day_of(calendar, found) != day)
            continue;
        if (rational_compare(found->worst[FLOW].ratio, worst) > 0)
            worst = found->worst[FLOW].ratio;
        try_for_record(day, best, found);
    }
    return worst;
}

/* `best_by_eps` has a list for each epsilon of the group. */
static void take_in_ratios(day_of_work *day, const claim_group *group, best_ratios *best_by_eps,
                           const calendar *calendar) {
    double sum = 0;
    size_t terms = 0;
    for (size_t i = 0; i < group->by_eps.count; i++) {
        const measurement_span *at_eps = &group->by_eps.items[i];
        const rational *worst = take_in_eps(day, at_eps, &best_by_eps[i], calendar);
        double nearness = 100 * rational_double(worst) / rational_double(span_claim(at_eps)->bound[FLOW]);
        if (isfinite(nearness)) {
            sum += nearness;
            terms++;
        }
    }
    day->nearness = terms > 0 ? sum / (double)terms : NAN;
}

void trend_find(trend *self, const overview *overview, const claim_group *group) {
    time_t date;
    EACH (report, &overview->reports)
        if (group_has(group, report) && find_date(&date, report))
            add_report(find_or_add_day(self, date), report);

    /* Now that all the days are there, they no longer move. */
    owned const day_of_work **days = memory_new(overview->reports.count, sizeof(const day_of_work *));
    for (size_t i = 0; i < overview->reports.count; i++) {
        const assessed_report *report = &overview->reports.items[i];
        if (group_has(group, report) && find_date(&date, report))
            days[i] = find_or_add_day(self, date);
    }

    const calendar calendar = {overview, days};
    owned best_ratios *best_by_eps = memory_new(group->by_eps.count, sizeof(best_ratios));
    EACH (day, self)
        take_in_ratios(day, group, best_by_eps, &calendar);
    for (size_t i = 0; i < group->by_eps.count; i++)
        free(best_by_eps[i].items);
}
