/* The sentences of a picture. A bare picture has none. */
#pragma once
#include "draw/picture/scene.h"

/* A picture as far as it has been drawn, from the top down. */
typedef struct {
    FILE *stream;
    double y; /* The next part starts here. */
    bool bare;
} canvas;

void prose_write_line(canvas *canvas, const char *style, const char *text);

/* Writes the title, unless it is NULL; the model; what became of the claim; and the lemma that failed. */
void prose_write_heading(canvas *canvas, const scene *scene, const char *title);
