/* A scene is a picture's subject, with all that sim/ and verify/ say about it. */
#pragma once
#include "draw/picture/subject.h"
#include "draw/picture/timeline.h"

typedef struct {
    const picture_subject *subject;
    timeline timeline;
    const tail *tail; /* It is NULL unless the subject has a tail, and a flow ratio is known with it. */
    mpq_t tail_ratio; /* It is that ratio. Unless the tail was simulated, it is a lower bound. */
} scene;

/* The subject must outlive it. */
void scene_init(scene *self, const picture_subject *subject);
void scene_clear(scene *self);
