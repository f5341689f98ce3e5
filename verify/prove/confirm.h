/* The second opinion on a tally: the reference engine runs each of its instances. */
#pragma once
#include "verify/prove/tally.h"

/* Whether the tally's instances are of the model, and the reference engine gives them the ratios that are
 * said of them, and, with `holds`, gives `worst` no violation of the local claim. */
bool tally_confirm(const tally *tally, const claim *claim, bool holds, failure *mismatch);
