/* Keeps the winner of each niche. */
#include "fuzz/search/archive.h"
#include "base/memory.h"

#include <stdlib.h>

archive *archive_new(void) { return memory_new(1, sizeof(archive)); }

void archive_free(archive *self) {
    for (size_t i = 0; i < self->filled_count; i++)
        free(self->best[self->filled[i]]);
    free(self);
}

static bool wins(const archive *self, const candidate *offered, const grade *grade) {
    const candidate *best = self->best[grade->niche];
    if (best == NULL)
        return true;
    uint32_t best_held = self->grades[grade->niche].held;
    double best_score = self->grades[grade->niche].score;
    if (grade->held != best_held)
        return grade->held > best_held;
    if (grade->held > 0 && offered->jobs != best->jobs)
        return offered->jobs < best->jobs;
    if (grade->score != best_score)
        return grade->score > best_score;
    return candidate_compare(offered, best) < 0;
}

static void store(archive *self, const candidate *winner, const grade *grade) {
    niche niche = grade->niche;
    if (self->best[niche] == NULL) {
        self->best[niche] = candidate_clone(winner);
        self->filled[self->filled_count++] = niche;
    } else {
        candidate_copy(self->best[niche], winner);
    }
    self->grades[niche] = *grade;
}

bool archive_offer(archive *self, const candidate *candidate, const grade *grades, size_t count) {
    bool kept = false;
    for (const grade *grade = grades; grade < grades + count; grade++) {
        if (!wins(self, candidate, grade))
            continue;
        store(self, candidate, grade);
        if (grade->niche < NICHES_KEPT)
            kept = true;
    }
    return kept;
}

static int compare_entries(const void *a, const void *b) {
    return candidate_compare(*(const candidate *const *)a, *(const candidate *const *)b);
}

size_t archive_corpus(const archive *self, const candidate *entries[NICHES_KEPT]) {
    size_t count = 0;
    for (niche niche = 0; niche < NICHES_KEPT; niche++)
        if (self->best[niche] != NULL)
            entries[count++] = self->best[niche];
    qsort(entries, count, sizeof(candidate *), compare_entries);
    size_t distinct = 0;
    for (size_t i = 0; i < count; i++)
        if (distinct == 0 || candidate_compare(entries[i], entries[distinct - 1]) != 0)
            entries[distinct++] = entries[i];
    return distinct;
}

const grade *archive_worst_flow(const archive *self) {
    const grade *worst = NULL;
    for (niche niche = NICHE_FLOW; niche < NICHE_FLOW + NICHE_CLASSES; niche++) {
        if (self->best[niche] == NULL)
            continue;
        if (worst == NULL || self->grades[niche].score > worst->score)
            worst = &self->grades[niche];
    }
    return worst;
}
