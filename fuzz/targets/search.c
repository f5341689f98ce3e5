/* The libFuzzer target. `slfcheck fuzz` runs it as a worker (fuzz/search/channel.h); docs/internals/search.md
 * says how to run it alone. An input is an encoded candidate of the model; any other is ignored. */
#include "base/memory.h"
#include "fuzz/search/channel.h"
#include "fuzz/search/strategy.h"
#include "verify/confirm.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

enum { CROSS_CHECK_EVERY = 2048, LEVELS_AN_OCTAVE = 2, FLOW_LEVELS = 64, SMALL_JOBS = 32 };

/* One for each level of each niche's score, hashed. */
__attribute__((section("__libfuzzer_extra_counters"), aligned(64), used)) static uint8_t counters[1 << 13];

static struct {
    claim claim;
    size_t most_jobs;
    bool flow_goal, audit;
    judge judge;
    archive *archive;
    strategy strategies[2]; /* for instances of any size, and for small ones */
    uint64_t work[2];       /* that each has caused, in jobs estimated */
    size_t turn;
    channel *channel; /* private where no search listens */
    int socket;       /* -1 likewise */
    candidate *starting[NICHES_KEPT];
    size_t starts, started;
    candidate candidate, other;
} target;

static _Noreturn void refuse(const char *message) {
    fprintf(stderr,
            "slfcheck-fuzzer: %s\n"
            "Variables such as SLFCHECK_EPS and SLFCHECK_FLOW_BOUND stand for the claim's options in\n"
            "'slfcheck fuzz', and so do SLFCHECK_JOBS, SLFCHECK_GOAL and SLFCHECK_AUDIT.\n",
            message);
    _exit(VERDICT_NONE);
}

/* The value of SLFCHECK_KEY, or NULL. */
static const char *setting(const char *key) {
    owned char *name = memory_format(CHANNEL_PREFIX "%s", key);
    for (char *at = name; *at; at++)
        *at = (char)toupper(*at);
    return getenv(name);
}

static bool is_on(const char *flag) { return flag && strcmp(flag, "0") != 0; }

static void read_settings(void) {
    claim_text text;
    for (size_t part = 0; part < CLAIM_PARTS; part++)
        claim_text_set(&text, part, setting(claim_part_key(part)));
    if (!text.eps)
        text.eps = "1/2";
    if (!is_on(text.batch))
        text.batch = NULL;
    target.audit = is_on(setting("audit"));
    failure failure;
    claim_init(&target.claim);
    if (!claim_parse(&target.claim, &text, &failure) || !candidate_suits(&target.claim, &failure) ||
        (target.audit && !claim_can_be_audited(&target.claim, &failure)))
        refuse(failure.message);
    if (target.claim.policy.predicts && !target.claim.has_error)
        refuse("the policy uses predictions; give their range, such as SLFCHECK_ERROR=1/2,2");
    const char *jobs = setting("jobs"), *goal = setting("goal") ? setting("goal") : "local";
    char *rest = NULL;
    target.most_jobs = jobs ? strtoul(jobs, &rest, 10) : channel_usual_jobs(&target.claim);
    if ((rest && *rest) || !target.most_jobs || target.most_jobs > CANDIDATE_MOST_JOBS) {
        failure_format(&failure, "--jobs: give a whole number from 1 to %d", CANDIDATE_MOST_JOBS);
        refuse(failure.message);
    }
    target.flow_goal = !strcmp(goal, "flow");
    if (!target.flow_goal && strcmp(goal, "local") != 0)
        refuse("--goal: give local or flow");
}

static void join_campaign(char *files) {
    int memory = (int)strtol(files, &files, 10);
    target.socket = (int)strtol(files, NULL, 10);
    target.channel = mmap(NULL, sizeof(channel), PROT_READ | PROT_WRITE, MAP_SHARED, memory, 0);
    if (target.channel == MAP_FAILED || target.channel->version != CHANNEL_VERSION)
        refuse("SLFCHECK_CHANNEL is for the slfcheck of the same build alone; unset it");
    while (target.starts < NICHES_KEPT && recv(target.socket, &target.other, sizeof target.other, 0) > 0)
        target.starting[target.starts++] = candidate_clone(&target.other);
}

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
    for (int i = 1; i < *argc; i++)
        if (!strncmp((*argv)[i], "--", 2)) /* libFuzzer would ignore it, and test another claim */
            refuse("this takes libFuzzer's flags alone, which -help=1 lists");
    read_settings();
    judge_init(&target.judge, &target.claim);
    target.archive = archive_new();
    target.socket = -1;
    char *files = getenv("SLFCHECK_CHANNEL");
    if (files)
        join_campaign(files);
    else
        target.channel = memory_new(1, sizeof(channel));
    return 0;
}

/* The levels of a drain score grow finer as it nears 1. */
static int64_t level_of(const grade *grade) {
    if (grade->niche < NICHE_CROWD)
        return (int64_t)(FLOW_LEVELS * log2(1 + grade->score));
    if (grade->niche < NICHE_CLOSEST)
        return niche_crowd_held(grade->tier);
    return (int64_t)(LEVELS_AN_OCTAVE * log2(fmax(1 - grade->score, 1e-6)));
}

static void reward(const judge *judge) {
    for (const grade *grade = judge->grades; grade < judge->grades + judge->grade_count; grade++)
        counters[((uint64_t)grade->niche * 2654435761 + level_of(grade)) % sizeof counters] = 1;
}

/* Alone, a find is a crash, so that libFuzzer keeps its input. */
static _Noreturn void end(worker_state state, const char *find) {
    target.channel->state = state;
    if (target.socket >= 0)
        _exit(0);
    fprintf(stderr, "slfcheck-fuzzer: %s. 'slfcheck check' reads the saved input.\n", find);
    abort();
}

static void cross_check_if_due(const candidate *candidate, search_tally *tally) {
    bool first_violation = target.judge.violated != NEITHER && !tally->violations;
    bool due = tally->instances % CROSS_CHECK_EVERY == 0 && candidate->jobs <= JUDGE_MOST_CROSS_CHECKED;
    if (!due && !first_violation)
        return;
    tally->cross_checked++;
    if (!judge_cross_check(&target.judge))
        end(WORKER_MISMATCH, "mismatch: the reference engine or GLPK disagrees");
}

static bool lemmas_hold(const candidate *candidate, channel *channel) {
    audit_tally tally = {0};
    bool hold = audit_instance(&tally, NULL, &target.claim, &target.judge.instance, NULL) == VERDICT_HOLDS;
    if (!hold && !channel->unproved.jobs) {
        memcpy(channel->unproved.job, candidate->job, candidate->jobs * sizeof *candidate->job);
        __atomic_store_n(&channel->unproved.jobs, candidate->jobs,
                         __ATOMIC_RELEASE); /* last: a kill may come */
    }
    audit_tally_add(&channel->tally.audit, &tally);
    return hold;
}

/* True if the search will break the claim with it and a tail. */
static bool keep(const candidate *candidate, const judge *judge) {
    bool kept = candidate->jobs <= target.most_jobs &&
                archive_offer(target.archive, candidate, judge->grades, judge->grade_count);
    if (kept && target.socket >= 0 && send(target.socket, candidate, candidate_bytes(candidate), 0) < 0)
        abort();
    if (!kept || target.socket < 0)
        return false;
    SCOPED(outcome, unused);
    return tail_can_break(&unused.peak, judge->checker, judge->claim, &judge->instance);
}

static void count(search_tally *tally, const judge *judge) {
    tally->instances++;
    tally->jobs += judge->instance.jobs;
    tally->events += judge->outcome.events;
    tally->estimates = judge->estimate->runs;
    tally->violations += judge->violated != NEITHER;
}

static void pass_over(size_t length) {
    static bool warned;
    counters[0] = 1; /* libFuzzer gives up unless its first, empty input earns something */
    if (length > 1 && !target.strategies->judge && !warned) {
        fputs("slfcheck-fuzzer: an input is not a corpus entry of this model; no such input is checked\n",
              stderr);
        warned = true;
    }
}

/* An input is checked as it stands or not at all, so that a saved one shows what was found. */
static bool decode_in_model(candidate *candidate, const uint8_t *bytes, size_t length) {
    static struct candidate fitted;
    if (!candidate_decode(candidate, (const char *)bytes, length))
        return false;
    candidate_copy(&fitted, candidate);
    candidate_fit(&fitted, &target.claim);
    return !memcmp(&fitted, candidate, candidate_bytes(candidate));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    candidate *candidate = &target.candidate;
    channel *channel = target.channel;
    judge *judge = &target.judge;
    if (!decode_in_model(candidate, bytes, length)) {
        pass_over(length);
        return 0;
    }
    candidate_copy(&channel->current, candidate);
    judge_grade(judge, candidate);
    cross_check_if_due(candidate, &channel->tally);
    reward(judge);
    bool with_tail = keep(candidate, judge);
    bool proved = !target.audit || lemmas_hold(candidate, channel);
    count(&channel->tally, judge);
    bool found = judge->violated != NEITHER || with_tail || !proved;
    if (channel->tally.instances == channel->runs || (found && !channel->keep_going))
        end(WORKER_FINISHED, judge->violated == LOCAL  ? "violated: the local claim fails"
                             : judge->violated == FLOW ? "violated: the flow claim fails"
                                                       : "violated: a lemma fails");
    return 0;
}

/* libFuzzer's own seed decides the search's. One climb on a large instance takes seconds, so where those are
 * allowed, half of the work goes to small ones. */
static strategy *strategy_for(unsigned seed) {
    target.work[target.turn] = target.judge.estimate->work - target.work[!target.turn];
    target.turn = target.most_jobs > SMALL_JOBS && target.work[1] < target.work[0];
    strategy *strategy = &target.strategies[target.turn];
    if (!strategy->judge)
        strategy_init(strategy, &target.judge, target.archive, target.turn ? SMALL_JOBS : target.most_jobs,
                      target.flow_goal, seed);
    return strategy;
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t room, unsigned seed) {
    if (target.started < target.starts)
        return candidate_encode((char *)bytes, room, target.starting[target.started++]);
    if (!candidate_decode(&target.candidate, (const char *)bytes, length))
        target.candidate.jobs = 0;
    strategy_propose(strategy_for(seed), &target.candidate);
    return candidate_encode((char *)bytes, room, &target.candidate);
}

size_t LLVMFuzzerCustomCrossOver(const uint8_t *first, size_t first_length, const uint8_t *second,
                                 size_t second_length, uint8_t *bytes, size_t room, unsigned seed) {
    /* libFuzzer asks for this as often as for a mutation, and asks again when it gets nothing. */
    if (seed % 8 || !candidate_decode(&target.candidate, (const char *)first, first_length) ||
        !candidate_decode(&target.other, (const char *)second, second_length))
        return 0;
    strategy_cross(strategy_for(seed), &target.candidate, &target.other);
    return candidate_encode((char *)bytes, room, &target.candidate);
}
