/* The built-in part of a starting corpus. */
#pragma once
#include "fuzz/search/campaign.h"

/* Offers a few instances of each family, at many job counts. */
void seeds_offer(campaign *campaign);
