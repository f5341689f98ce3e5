/* Claims, to and from the words of their options. */
#pragma once
#include "base/settings.h"
#include "verify/claim.h"

/* Each part as a report has it. A bound that is not claimed is NULL, and so is a part of the model that has
 * its default. End with `claim_text_clear`. */
void claim_spell(claim_text *text, const claim *claim);

/* The texts of those parts that the command has options for. They are borrowed from the settings. Where there
 * is a list of values of epsilon, `eps_index` picks one; where there are several policies, this has the
 * first.
 */
claim_text claim_text_of_settings(const settings *settings, size_t eps_index);
