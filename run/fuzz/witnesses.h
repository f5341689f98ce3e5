/* For a replay: the instances that a stored report keeps for one cell are checked again. */
#pragma once
#include "run/fuzz/draft.h"

/* Gives `cell` the witnesses and the counterexample of the stored cell at `index`, and gives the draft that
 * cell's corpus entries, all with fresh figures. False if one of them is not as the report says.
 * `broken` becomes whether one of them breaks the claim. */
bool fuzz_recheck_witnesses(fuzz_draft *draft, fuzz_cell *cell, size_t index, bool *broken);
