/* Reads a claim from the keys of a JSON object. Each `claim` must be as `claim_init` left it.
 *
 *   "eps": "1/2", "policy": "slf", "bound": "2", "additive": "0", "flow_bound": "2"
 *
 * A bound is null if nothing is claimed. The rest of the model is given only where it is not the usual one:
 *
 *   "speed": "3/2", "batch": true, "error": ["1/2", "2"]
 *
 * Without those, the speed is 1, jobs may arrive at any time, and predictions may be off by any factor. The
 * "error" has the least and the greatest prediction / size.
 *
 * A search may cover several values of eps. Its `config` has the same keys, but as its user gave them. There
 * "eps" is a list, and each bound is a formula, or "none" for no claim, or null for the default. */
#pragma once
#include "referee/model.h"
#include "referee/place.h"

/* Each returns whether the file is still free of objections. Only then may the claim be used. */
bool claim_read_keys(claim *claim, json_place keys);

/* Reads the claim that a search made at `eps`, which must be one of those in its config. */
bool claim_read_config(claim *claim, json_place config, json_place eps);

/* Whether `eps` is among those in the config. */
bool claim_config_has_eps(json_place config, json_place eps);

/* Reads a model alone. Its eps and its policy are given apart from its other keys. */
bool claim_read_model(claim *claim, json_place keys, json_place eps, json_place policy);

/* Objects, at the place `keys`, unless the claim that was read there is the one that is `expected`. */
void claim_expect_same(const claim *stated, const claim *expected, json_place keys);
