/* Asks sim/ and verify/ about a picture's subject. */
#include "draw/picture/scene.h"

/* Returns false if there is no tail, or if its bound does not apply. */
static bool find_tail_ratio(mpq_ptr ratio, const picture_subject *subject) {
    if (!subject->tail || !tail_exists(subject->tail))
        return false;
    if (subject->simulated_ratio) {
        mpq_set(ratio, subject->simulated_ratio->value);
        return true;
    }
    SCOPED(outcome, bounds);
    failure unused;
    if (!tail_bound(bounds.flow_alg, bounds.flow_opt, subject->claim, subject->jobs, subject->tail, &unused))
        return false;
    outcome_flow_ratio(ratio, &bounds);
    return true;
}

void scene_init(scene *self, const picture_subject *subject) {
    *self = (scene){.subject = subject};
    timeline_init(&self->timeline, subject->claim, subject->jobs);
    mpq_init(self->tail_ratio);
    if (find_tail_ratio(self->tail_ratio, subject))
        self->tail = subject->tail;
}

void scene_clear(scene *self) {
    timeline_clear(&self->timeline);
    mpq_clear(self->tail_ratio);
}
