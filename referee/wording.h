/* Puts models and claims into words. They are printed as they were understood, so that a reader can see that
 * they are the ones that were meant. */
#pragma once
#include "referee/model.h"
#include "referee/place.h"

/* Prints the model in several lines, with each rank worked out into its pieces. */
void wording_print_model(FILE *stream, const claim *claim);

/* Prints the model in those lines, unless it is the one that was last printed for this file. */
void wording_print_heading(inspection *inspection, const claim *claim);

/* Each of these prints a part of a sentence. */
void wording_print_model_briefly(FILE *stream, const claim *claim);
void wording_print_local_claim(FILE *stream, const claim *claim);
void wording_print_flow_claim(FILE *stream, const claim *claim);
