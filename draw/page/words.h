/* What an overview has found, in words. The page shares them with the terminal and with pictures. */
#pragma once
#include "draw/picture/markup.h"
#include "report/overview/headline.h"
#include "report/overview/worst_witness.h"

/* Such as "No counterexample". */
const char *words_for_headline(headline headline);

/* A sentence; NULL for CAVEAT_NONE. */
const char *words_for_caveat(caveat caveat);

/* "SLF", or such as "policy fifo, speed 2, bound 3". */
label words_for_differences(const claim_differences *differences);

/* The same for one claim. `given` are the settings that made it, or NULL. */
label words_for_claim(const claim *claim, const settings *given);

/* One part of a claim that differs from the theorem: its number, or its formula. */
label words_for_claim_part(const char *text);

/* "local ratio" or "flow ratio". */
const char *words_for_measure(measure measure);

/* The title of its picture, such as "The worst flow ratio found". It has jobs. */
label words_for_worst_witness(const worst_witness *witness);
