/* Says how high each rank stands in the panel of ranks. */
#include "draw/picture/rank_scale.h"

enum { LOW_BAND = 120, MEDIUM_BAND = 160, FEWEST_CROWDED_RANKS = 4 };

/* As with time, the scale is given up if two thirds of the ranks are within this part of a band. A rank then
 * stands between its true place and the one that even gaps would give it. */
static const double CROWDED_PART = 0.15;
static const double PART_TO_SCALE = 0.3;
static const double PART_EVEN = 0.7;

static int band_of_kind(const policy *policy, bool known) {
    const rule *own = &policy->rules[known];
    const rule *other = &policy->rules[!known];
    return own->tier < other->tier ? LOWER_TIER : HIGHER_TIER;
}

static int compare_ranks(const void *a, const void *b) {
    return mpq_cmp(*(const mpq_srcptr *)a, *(const mpq_srcptr *)b);
}

static void add_rank(rank_band *band, mpq_srcptr rank) {
    mpq_srcptr *added = list_push(&band->ranks);
    *added = rank;
}

static void gather_ranks(rank_scale *self, const trace *trace) {
    for (size_t track = 0; track < trace->tracks.count; track++) {
        EACH (each, &trace->segments[SIDE_ALG][track]) {
            rank_band *band = &self->bands[band_of_kind(self->policy, each->known)];
            band->rule = &self->policy->rules[each->known];
            add_rank(band, each->rank_from);
            add_rank(band, each->rank_to);
        }
    }
}

static void sort_without_repeats(rank_band *band) {
    if (band->ranks.count == 0)
        return;
    mpq_srcptr *ranks = band->ranks.items;
    qsort(ranks, band->ranks.count, sizeof(mpq_srcptr), compare_ranks);
    size_t kept = 1;
    for (size_t i = 1; i < band->ranks.count; i++) {
        if (mpq_equal(ranks[i], ranks[kept - 1]))
            continue;
        ranks[kept] = ranks[i];
        kept++;
    }
    band->ranks.count = kept;
}

/* `parts` rise from 0 to 1. */
static bool is_crowded(const double *parts, size_t count) {
    if (count < FEWEST_CROWDED_RANKS)
        return false;
    size_t two_thirds = 2 * count / 3;
    for (size_t i = 0; i + two_thirds < count; i++)
        if (parts[i + two_thirds] - parts[i] < CROWDED_PART)
            return true;
    return false;
}

/* The band has a rank, a top and a height. */
static void place_ranks(rank_band *band) {
    const mpq_srcptr *ranks = band->ranks.items;
    size_t count = band->ranks.count;
    band->rank_y = memory_new(count, sizeof *band->rank_y);
    if (count == 1) {
        band->rank_y[0] = band->top + band->height / 2;
        return;
    }
    owned double *parts = memory_new(count, sizeof *parts);
    for (size_t i = 0; i < count; i++)
        parts[i] = part_of_the_way(ranks[i], ranks[0], ranks[count - 1]);
    band->to_scale = !is_crowded(parts, count);
    for (size_t i = 0; i < count; i++) {
        double part = parts[i];
        if (!band->to_scale)
            part = PART_TO_SCALE * part + PART_EVEN * (double)i / (double)(count - 1);
        band->rank_y[i] = band->top + band->height * (1 - part);
    }
}

static double height_for_tracks(size_t tracks) {
    if (tracks <= FEW_TRACKS)
        return LOW_BAND;
    if (tracks <= SEVERAL_TRACKS)
        return MEDIUM_BAND;
    return TALLEST_BAND;
}

/* The bands that are not flat share the height. */
static double height_of_band(const rank_scale *self, const rank_band *band, size_t tracks) {
    if (band->ranks.count == 1)
        return FLAT_BAND;
    if (self->bands[HIGHER_TIER].ranks.count > 1 && self->bands[LOWER_TIER].ranks.count > 1)
        return height_for_tracks(tracks) / 2;
    return height_for_tracks(tracks);
}

void rank_scale_init(rank_scale *self, const trace *trace) {
    *self = (rank_scale){.policy = &trace->frame->timeline->claim->policy};
    gather_ranks(self, trace);
    for (int i = 0; i < BANDS; i++) {
        sort_without_repeats(&self->bands[i]);
        self->bands[i].to_scale = true;
    }
    double top = RANKS_HEADING;
    for (int i = 0; i < BANDS; i++) {
        rank_band *band = &self->bands[i];
        if (band->ranks.count == 0)
            continue;
        band->top = top;
        band->height = height_of_band(self, band, trace->tracks.count);
        place_ranks(band);
        self->bottom = top + band->height;
        top = self->bottom + BAND_GAP;
    }
}

void rank_scale_clear(rank_scale *self) {
    for (int i = 0; i < BANDS; i++) {
        free(self->bands[i].ranks.items);
        free(self->bands[i].rank_y);
    }
}

double rank_scale_y(const rank_scale *self, bool known, mpq_srcptr rank) {
    const rank_band *band = &self->bands[band_of_kind(self->policy, known)];
    const mpq_srcptr *found =
        bsearch(&rank, band->ranks.items, band->ranks.count, sizeof(mpq_srcptr), compare_ranks);
    return band->rank_y[found - band->ranks.items];
}
