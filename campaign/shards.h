/* A night's sweep has one shard for each task. */
#pragma once
#include "campaign/night.h"

/* Adds each shard by its report if that is finished, or else by its checkpoint if that has come further. */
void shards_load(loaded_reports *shards, const night *night);

/* Saves them as one report, unless a night that has ended has that already. Only a failure changes `failure`.
 */
void shards_join(const loaded_reports *shards, const night *night, failure *failure);
