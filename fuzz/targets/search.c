/* The libFuzzer target. `slfcheck fuzz` runs it as a worker (fuzz/search/channel.h); docs/internals/search.md
 * says how to run it alone. An input is an encoded candidate of the model; any other is ignored. */
#include "base/memory.h"
#include "fuzz/search/channel.h"
#include "fuzz/search/encoding.h"
#include "fuzz/search/strategy.h"
#include "fuzz/search/worker_settings.h"
#include "verify/confirm.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

enum { CROSS_CHECK_EVERY = 2048 };

/* One annealing run on a large instance takes seconds. So where those are allowed, half of the work goes to a
 * second strategy, which keeps to SMALL_JOBS. */
enum { SMALL_JOBS = 32 };

typedef struct {
    strategy strategy;
    bool started;
    uint64_t work; /* that it has caused, in jobs estimated */
} strategy_account;

/* libFuzzer takes these for coverage, and keeps an input that sets a new one. Each level of each niche's
 * score is hashed to one of them. */
__attribute__((section("__libfuzzer_extra_counters"), aligned(64), used)) static uint8_t counters[1 << 13];

static struct {
    claim claim;
    worker_settings settings;
    judge judge;
    archive *archive;
    strategy_account any_size, small;
    strategy_account *last_used; /* It is charged for all work until the next is chosen. */
    channel *channel;            /* private if it runs alone */
    int socket;                  /* -1 if it runs alone */
    candidate *starting[NICHES_KEPT];
    size_t starting_count, starting_used;
    candidate candidate, other;
} target;

static bool runs_alone(void) { return target.socket < 0; }

/* Starting. */

static _Noreturn void refuse(const char *message) {
    fprintf(stderr,
            "slfcheck-fuzzer: %s\n"
            "Variables such as SLFCHECK_EPS and SLFCHECK_FLOW_BOUND stand for the claim's options in\n"
            "'slfcheck fuzz', and so do SLFCHECK_JOBS, SLFCHECK_GOAL and SLFCHECK_AUDIT.\n",
            message);
    _exit(VERDICT_NONE);
}

static void receive_starting_corpus(void) {
    while (target.starting_count < NICHES_KEPT) {
        if (recv(target.socket, &target.other, sizeof target.other, 0) <= 0)
            return;
        target.starting[target.starting_count++] = candidate_clone(&target.other);
    }
}

static void open_channel(void) {
    int memory;
    if (!worker_settings_find_channel(&memory, &target.socket)) {
        target.socket = -1;
        target.channel = memory_new(1, sizeof(channel));
        return;
    }
    target.channel = mmap(NULL, sizeof(channel), PROT_READ | PROT_WRITE, MAP_SHARED, memory, 0);
    if (target.channel == MAP_FAILED || target.channel->version != CHANNEL_VERSION)
        refuse("SLFCHECK_CHANNEL is for the slfcheck of the same build alone; unset it");
    receive_starting_corpus();
}

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
    for (int i = 1; i < *argc; i++)
        if (strncmp((*argv)[i], "--", 2) == 0) /* libFuzzer would ignore it, and test another claim. */
            refuse("this takes libFuzzer's flags alone, which -help=1 lists");
    failure failure;
    claim_init(&target.claim);
    if (!worker_settings_from_environment(&target.settings, &target.claim, &failure))
        refuse(failure.message);
    judge_init(&target.judge, &target.claim);
    target.archive = archive_new();
    target.last_used = &target.any_size;
    open_channel();
    return 0;
}

/* Checking an input. */

/* Cuts a score into levels. Those of the nearness to a violation grow finer as the score nears 1. */
static int64_t level_of(const grade *grade) {
    enum { RATIO_LEVELS_A_DOUBLING = 64, NEARNESS_LEVELS_A_HALVING = 2 };
    const double least_distance = 1e-6;
    if (grade->niche < NICHE_CROWD)
        return (int64_t)(RATIO_LEVELS_A_DOUBLING * log2(1 + grade->score));
    if (grade->niche < NICHE_CLOSEST)
        return grade->held;
    return (int64_t)(NEARNESS_LEVELS_A_HALVING * log2(fmax(1 - grade->score, least_distance)));
}

static void set_counters(const judge *judge) {
    const uint64_t hash_multiplier = 2654435761; /* Knuth's */
    for (const grade *grade = judge->grades; grade < judge->grades + judge->grade_count; grade++) {
        uint64_t hash = grade->niche * hash_multiplier + level_of(grade);
        counters[hash % sizeof counters] = 1;
    }
}

/* If it runs alone, a find is a crash, so that libFuzzer keeps its input. */
static _Noreturn void end(worker_state state, const char *find) {
    target.channel->state = state;
    if (!runs_alone())
        _exit(0);
    fprintf(stderr, "slfcheck-fuzzer: %s. 'slfcheck check' reads the saved input.\n", find);
    abort();
}

static void cross_check_if_due(const candidate *candidate, search_tally *tally) {
    bool first_violation = target.judge.violated != NEITHER && tally->violations == 0;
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
    if (!hold && channel->unproved.jobs == 0) {
        /* The count goes last, since the worker may be killed at any moment. */
        memcpy(channel->unproved.job, candidate->job, candidate->jobs * sizeof *candidate->job);
        __atomic_store_n(&channel->unproved.jobs, candidate->jobs, __ATOMIC_RELEASE);
    }
    audit_tally_add(&channel->tally.audit, &tally);
    return hold;
}

/* Offers the candidate to the archive, and sends it to the search if it is kept. True if it was sent. */
static bool offer_and_send(const candidate *candidate, const judge *judge) {
    if (candidate->jobs > target.settings.most_jobs)
        return false;
    bool kept = archive_offer(target.archive, candidate, judge->grades, judge->grade_count);
    if (!kept || runs_alone())
        return false;
    if (send(target.socket, candidate, candidate_bytes(candidate), 0) < 0)
        abort();
    return true;
}

static bool breaks_claim_with_tail(const judge *judge) {
    SCOPED(moment, start);
    return tail_can_break(&start, judge->checker, judge->claim, &judge->instance);
}

static void count_instance(search_tally *tally, const judge *judge) {
    tally->instances++;
    tally->jobs += judge->instance.jobs;
    tally->events += judge->outcome.events;
    tally->estimates = judge->estimate->runs;
    if (judge->violated != NEITHER)
        tally->violations++;
}

/* Warns once, and only of an input that is not libFuzzer's own. */
static void pass_over(size_t length) {
    static bool warned;
    counters[0] = 1; /* libFuzzer gives up unless its first, empty input earns something. */
    if (length > 1 && !target.any_size.started && !warned) {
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
    return memcmp(&fitted, candidate, candidate_bytes(candidate)) == 0;
}

static const char *describe_find(measure violated) {
    if (violated == LOCAL)
        return "violated: the local claim fails";
    if (violated == FLOW)
        return "violated: the flow claim fails";
    return "violated: a lemma fails";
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
    set_counters(judge);

    bool found = judge->violated != NEITHER;
    bool sent = offer_and_send(candidate, judge);
    if (sent && breaks_claim_with_tail(judge))
        found = true;
    if (target.settings.audit && !lemmas_hold(candidate, channel))
        found = true;
    count_instance(&channel->tally, judge);
    if (channel->tally.instances == channel->runs || (found && !channel->keep_going))
        end(WORKER_FINISHED, describe_find(judge->violated));
    return 0;
}

/* Choosing the next input. */

/* Takes the strategy that has caused less work. libFuzzer's own seed decides that of a new one. */
static strategy *next_strategy(unsigned seed) {
    uint64_t charged = target.any_size.work + target.small.work;
    target.last_used->work += target.judge.estimate->work - charged;
    size_t most_jobs = target.settings.most_jobs;
    strategy_account *next = &target.any_size;
    if (most_jobs > SMALL_JOBS && target.small.work < target.any_size.work) {
        most_jobs = SMALL_JOBS;
        next = &target.small;
    }
    if (!next->started)
        strategy_init(&next->strategy, &target.judge, target.archive, most_jobs, target.settings.flow_goal,
                      seed);
    next->started = true;
    target.last_used = next;
    return &next->strategy;
}

/* The starting corpus goes first, as if its entries were mutations. */
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t room, unsigned seed) {
    if (target.starting_used < target.starting_count) {
        const candidate *entry = target.starting[target.starting_used++];
        return candidate_encode((char *)bytes, room, entry);
    }
    if (!candidate_decode(&target.candidate, (const char *)bytes, length))
        target.candidate.jobs = 0;
    strategy_propose(next_strategy(seed), &target.candidate);
    return candidate_encode((char *)bytes, room, &target.candidate);
}

/* libFuzzer asks for this as often as for a mutation, and asks again when it gets nothing. */
size_t LLVMFuzzerCustomCrossOver(const uint8_t *first, size_t first_length, const uint8_t *second,
                                 size_t second_length, uint8_t *bytes, size_t room, unsigned seed) {
    enum { ANSWER_ONE_IN = 8 };
    if (seed % ANSWER_ONE_IN != 0)
        return 0;
    if (!candidate_decode(&target.candidate, (const char *)first, first_length))
        return 0;
    if (!candidate_decode(&target.other, (const char *)second, second_length))
        return 0;
    strategy_cross(next_strategy(seed), &target.candidate, &target.other);
    return candidate_encode((char *)bytes, room, &target.candidate);
}
