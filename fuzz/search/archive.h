/* The best candidate so far in each niche, as in MAP-Elites. A niche is one way to be good, such as to have
 * the worst flow ratio on five jobs. The contents do not depend on the order of the offers.
 *
 * A crowd is a moment after the last arrival at which ALG holds many jobs while OPT holds few. */
#pragma once
#include "fuzz/search/candidate.h"

typedef uint32_t niche;

/* Job counts fall into classes: each up to 64 has its own, and above that there are eight to a doubling. */
enum { NICHE_EXACT_BITS = 6, NICHE_CLASS_BITS = 3, NICHE_CLASSES = 97 };

/* There are niches for each number of jobs that OPT holds, up to this. */
enum { NICHE_MOST_OPT = 24 };

/* Each name is that of one niche, or of the first of a range. */
enum {
    /* The smallest candidate that breaks the claim. */
    NICHE_VIOLATION,
    /* The worst local ratio. */
    NICHE_PEAK,
    /* The worst flow ratio, for each class of job counts. */
    NICHE_FLOW,
    /* The most jobs that ALG holds, for each number that OPT holds. */
    NICHE_CROWD = NICHE_FLOW + NICHE_CLASSES,
    /* The nearest to a local violation, for each number that OPT holds. */
    NICHE_CLOSEST = NICHE_CROWD + NICHE_MOST_OPT,
    /* The same, for each class of job counts too. */
    NICHE_CLOSEST_BY_JOBS = NICHE_CLOSEST + NICHE_MOST_OPT,
    NICHES = NICHE_CLOSEST_BY_JOBS + NICHE_MOST_OPT * NICHE_CLASSES,

    /* The winners of this many niches make the minimised corpus. The others only serve a running search. */
    NICHES_KEPT = NICHE_CLOSEST_BY_JOBS,
};

static inline uint32_t niche_class(size_t jobs) {
    enum { EXACT_CLASSES = 1 << NICHE_EXACT_BITS, CLASSES_A_DOUBLING = 1 << NICHE_CLASS_BITS };
    assert(jobs >= 1 && jobs <= CANDIDATE_MOST_JOBS);
    if (jobs <= EXACT_CLASSES)
        return jobs - 1;
    size_t top_bit = 63 - __builtin_clzll(jobs);
    size_t next_bits = (jobs >> (top_bit - NICHE_CLASS_BITS)) % CLASSES_A_DOUBLING;
    return EXACT_CLASSES + CLASSES_A_DOUBLING * (top_bit - NICHE_EXACT_BITS) + next_bits;
}

static inline niche niche_flow(size_t jobs) { return NICHE_FLOW + niche_class(jobs); }
static inline niche niche_crowd(uint32_t opt) { return NICHE_CROWD + opt - 1; }
static inline niche niche_closest(uint32_t opt) { return NICHE_CLOSEST + opt - 1; }
static inline niche niche_closest_by_jobs(uint32_t opt, size_t jobs) {
    return NICHE_CLOSEST_BY_JOBS + (opt - 1) * NICHE_CLASSES + niche_class(jobs);
}

/* A grade says how good a candidate is in one niche. The greater `held` wins, and where that is above 0, the
 * fewer jobs. After that the higher score wins, and then the smaller candidate. */
typedef struct {
    niche niche;
    uint32_t held; /* in the niche of a crowd, the jobs that ALG holds; otherwise 0 */
    double score;
} grade;

typedef struct {
    candidate *best[NICHES]; /* NULL while a niche is empty */
    grade grades[NICHES];    /* of those */
    niche filled[NICHES];    /* in the order of their first offers */
    size_t filled_count;
} archive;

archive *archive_new(void);
void archive_free(archive *self);

/* Returns whether the candidate won one of the niches that are kept. */
bool archive_offer(archive *self, const candidate *candidate, const grade *grades, size_t count);

/* The distinct winners of the kept niches, smallest first. Returns their number. */
size_t archive_corpus(const archive *self, const candidate *entries[NICHES_KEPT]);

/* The grade of the winner with the worst flow ratio of all; NULL if the archive is empty. */
const grade *archive_worst_flow(const archive *self);

/* The most jobs that ALG has been seen to hold while OPT holds `opt`. That niche must be filled. */
static inline uint32_t archive_most_held(const archive *self, uint32_t opt) {
    return self->grades[niche_crowd(opt)].held;
}
