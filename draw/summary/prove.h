/* The words for what a proof is about, which its replay uses too. */
#pragma once
#include "verify/claim.h"

/* Such as "setf at eps = 0, speed 3/2". The caller frees the text. */
char *text_of_model(const claim *claim);
