/* Writes and reads the variables, so that both ends agree on their names and forms. */
#include "fuzz/search/worker_settings.h"
#include "base/memory.h"
#include "fuzz/search/candidate.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

#define PREFIX "SLFCHECK_"

size_t search_usual_jobs(const claim *claim) {
    enum { LEAST_JOBS = 16, JOBS_FOR_EACH_OF_K = 4, JOBS_WITHOUT_K = 32 };
    if (mpq_sgn(claim->policy.eps) == 0)
        return JOBS_WITHOUT_K;
    SCOPED(mpq_t, k);
    claim_theorem_bound(k, claim->policy.eps);
    if (mpq_cmp_ui(k, CANDIDATE_MOST_JOBS / JOBS_FOR_EACH_OF_K, 1) > 0)
        return CANDIDATE_MOST_JOBS;
    size_t jobs = JOBS_FOR_EACH_OF_K * mpz_get_ui(mpq_numref(k));
    return jobs > LEAST_JOBS ? jobs : LEAST_JOBS;
}

/* The caller frees the name. */
static char *variable_name_of(const char *key) {
    char *name = memory_format(PREFIX "%s", key);
    for (char *at = name; *at != '\0'; at++)
        *at = (char)toupper(*at);
    return name;
}

/* Writing. */

/* The caller's own settings would change the claim, or make libgomp pin every worker to the first core. */
static bool is_inherited(const char *variable) {
    static const char *const withheld[] = {PREFIX, "OMP_", "GOMP_"};
    for (size_t i = 0; i < COUNT(withheld); i++)
        if (strncmp(variable, withheld[i], strlen(withheld[i])) == 0)
            return false;
    return true;
}

typedef struct {
    char **items;
    size_t count, capacity;
} variable_list;

static void append(variable_list *list, char *variable) {
    list->items = memory_reserve(list->items, &list->capacity, list->count + 1, sizeof *list->items);
    list->items[list->count++] = variable;
}

static void append_setting(variable_list *list, const char *key, const char *value) {
    owned char *name = variable_name_of(key);
    append(list, memory_format("%s=%s", name, value));
}

static void append_claim(variable_list *list, const claim *claim) {
    claim_text text;
    claim_departures(&text, claim);
    text.eps = exact_text(claim->policy.eps);
    for (size_t part = 0; part < CLAIM_PARTS; part++) {
        const char *value = claim_text_get(&text, part);
        if (value != NULL)
            append_setting(list, claim_part_key(part), value);
    }
    claim_text_clear(&text);
}

char **worker_settings_to_environment(const worker_settings *self, int memory, int socket) {
    variable_list list = {0};
    for (char **variable = environ; variable != NULL && *variable != NULL; variable++)
        if (is_inherited(*variable))
            append(&list, memory_format("%s", *variable));
    owned char *jobs = memory_format("%zu", self->most_jobs);
    owned char *files = memory_format("%d %d", memory, socket);
    append_setting(&list, "jobs", jobs);
    append_setting(&list, "goal", self->flow_goal ? "flow" : "local");
    append_setting(&list, "audit", self->audit ? "1" : "0");
    append_setting(&list, "channel", files);
    append_claim(&list, self->claim);
    append(&list, NULL);
    return list.items;
}

/* Reading. */

/* The value of the key's variable, or NULL. */
static const char *setting(const char *key) {
    owned char *name = variable_name_of(key);
    return getenv(name);
}

static bool is_on(const char *flag) { return flag != NULL && strcmp(flag, "0") != 0; }

static bool read_claim(claim *claim, bool audit, failure *failure) {
    claim_text text;
    for (size_t part = 0; part < CLAIM_PARTS; part++)
        claim_text_set(&text, part, setting(claim_part_key(part)));
    if (text.eps == NULL)
        text.eps = "1/2";
    if (!is_on(text.batch))
        text.batch = NULL;
    if (!claim_parse(claim, &text, failure))
        return false;
    if (!candidate_suits(claim, failure))
        return false;
    if (audit && !claim_can_be_audited(claim, failure))
        return false;
    if (claim->policy.predicts && !claim->has_error)
        return failure_set(failure,
                           "the policy uses predictions; give their range, such as SLFCHECK_ERROR=1/2,2");
    return true;
}

static bool read_most_jobs(worker_settings *self, failure *failure) {
    const char *jobs = setting("jobs");
    if (jobs == NULL) {
        self->most_jobs = search_usual_jobs(self->claim);
        return true;
    }
    char *rest;
    self->most_jobs = strtoul(jobs, &rest, 10);
    if (*rest != '\0' || self->most_jobs == 0 || self->most_jobs > CANDIDATE_MOST_JOBS)
        return failure_set(failure, "--jobs: give a whole number from 1 to %d", CANDIDATE_MOST_JOBS);
    return true;
}

static bool read_goal(worker_settings *self, failure *failure) {
    const char *goal = setting("goal");
    if (goal == NULL || strcmp(goal, "local") == 0)
        self->flow_goal = false;
    else if (strcmp(goal, "flow") == 0)
        self->flow_goal = true;
    else
        return failure_set(failure, "--goal: give local or flow");
    return true;
}

bool worker_settings_from_environment(worker_settings *self, claim *claim, failure *failure) {
    *self = (worker_settings){.claim = claim, .audit = is_on(setting("audit"))};
    if (!read_claim(claim, self->audit, failure))
        return false;
    if (!read_most_jobs(self, failure))
        return false;
    return read_goal(self, failure);
}

bool worker_settings_find_channel(int *memory, int *socket) {
    const char *files = setting("channel");
    if (files == NULL)
        return false;
    char *rest;
    *memory = (int)strtol(files, &rest, 10);
    *socket = (int)strtol(rest, NULL, 10);
    return true;
}
