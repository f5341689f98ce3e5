/* Reads a claim from the keys of a JSON object. */
#include "referee/claim_keys.h"

#include <string.h>

static void read_eps(policy *policy, json_place eps) {
    place_number(policy->eps, eps);
    if (mpq_sgn(policy->eps) < 0 || mpq_cmp_ui(policy->eps, 1, 1) > 0)
        place_refuse(eps, "it is not from 0 to 1");
}

static void read_speed(policy *policy, json_place speed) {
    if (!place_is_present(speed))
        return;
    place_number(policy->speed, speed);
    if (mpq_cmp_ui(policy->speed, 1, 1) < 0)
        place_refuse(speed, "it is below 1");
}

static const char bad_error[] =
    "an error is for a policy with predictions, and is [LO, HI] with 0 < LO <= HI";

/* A config may have one error for several policies, and it applies only to those that use predictions. */
static void read_error(claim *claim, json_place error) {
    if (!place_is_present(error))
        return;
    claim->has_error = claim->policy.predicts;
    if (place_length(error) != 2)
        place_refuse(error, bad_error);
    place_number(claim->least_error, place_item(error, 0));
    place_number(claim->most_error, place_item(error, 1));
    if (mpq_sgn(claim->least_error) <= 0 || mpq_cmp(claim->least_error, claim->most_error) > 0)
        place_refuse(error, bad_error);
}

bool claim_read_model(claim *claim, json_place keys, json_place eps, json_place policy) {
    read_eps(&claim->policy, eps);
    read_speed(&claim->policy, place_member(keys, "speed"));
    text_fault fault = policy_read(&claim->policy, place_string(policy));
    if (fault.reason != NULL)
        place_refuse(policy, "the policy cannot be read");
    claim->batch = place_optional_flag(place_member(keys, "batch"));
    read_error(claim, place_member(keys, "error"));
    return !place_has_failed(keys);
}

static void read_bound(mpq_ptr value, json_place bound) {
    place_number(value, bound);
    if (mpq_sgn(value) < 0)
        place_refuse(bound, "it is below 0");
}

bool claim_read_keys(claim *claim, json_place keys) {
    claim_read_model(claim, keys, place_member(keys, "eps"), place_member(keys, "policy"));
    json_place error = place_member(keys, "error");
    if (place_is_present(error) && !claim->policy.predicts)
        place_refuse(error, bad_error);

    json_place bound = place_member(keys, "bound");
    claim->has_bound = !place_is_null(bound);
    if (claim->has_bound)
        read_bound(claim->bound, bound);
    read_bound(claim->additive, place_member(keys, "additive"));

    json_place flow_bound = place_member(keys, "flow_bound");
    claim->has_flow_bound = !place_is_null(flow_bound);
    if (claim->has_flow_bound)
        read_bound(claim->flow_bound, flow_bound);
    return !place_has_failed(keys);
}

static void read_formula(mpq_ptr value, json_place formula, const policy *policy) {
    const char *text = place_string(formula);
    if (strlen(text) > RULE_MOST_LENGTH) {
        place_refuse(formula, "it is too long");
        return;
    }
    text_fault fault = formula_read(value, text, policy);
    if (fault.reason != NULL || mpq_sgn(value) < 0)
        place_refuse(formula, "it is not a formula whose value is at least 0");
}

/* By default the bound is the paper's, and there is none at eps = 0. */
static void read_configured_bound(claim *claim, json_place bound) {
    if (place_is_null(bound)) {
        claim->has_bound = mpq_sgn(claim->policy.eps) > 0;
        if (claim->has_bound)
            bound_of_paper(claim->bound, claim->policy.eps);
    } else if (!place_says(bound, "none")) {
        claim->has_bound = true;
        read_formula(claim->bound, bound, &claim->policy);
    }
}

/* By default the flow bound is the local one, if that has no additive term. */
static void read_configured_flow_bound(claim *claim, json_place flow_bound) {
    if (place_is_null(flow_bound)) {
        claim->has_flow_bound = claim->has_bound && mpq_sgn(claim->additive) == 0;
        mpq_set(claim->flow_bound, claim->bound);
    } else if (!place_says(flow_bound, "none")) {
        claim->has_flow_bound = true;
        read_formula(claim->flow_bound, flow_bound, &claim->policy);
    }
}

/* It goes through the whole list, so that an item that is no number is an objection wherever it stands. */
bool claim_config_has_eps(json_place config, json_place eps) {
    json_place list = place_member(config, "eps");
    bool is_found = false;
    for (size_t i = 0; i < place_length(list); i++)
        if (places_have_same_number(place_item(list, i), eps))
            is_found = true;
    return is_found;
}

bool claim_read_config(claim *claim, json_place config, json_place eps) {
    if (!claim_read_model(claim, config, eps, place_member(config, "policy")))
        return false;
    if (!claim_config_has_eps(config, eps))
        place_refuse(eps, "it is not among those of the config");
    read_configured_bound(claim, place_member(config, "bound"));
    read_formula(claim->additive, place_member(config, "additive"), &claim->policy);
    read_configured_flow_bound(claim, place_member(config, "flow_bound"));
    return !place_has_failed(config);
}

void claim_expect_same(const claim *stated, const claim *expected, json_place keys) {
    if (place_has_failed(keys))
        return;
    if (!claims_have_same_model(stated, expected))
        place_refuse(keys, "its model is not the one that the report names");
    if (!claims_have_same_bounds(stated, expected))
        place_refuse(keys, "its claim is not the one that the report names");
}
