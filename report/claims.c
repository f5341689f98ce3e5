#include "report/claims.h"
#include "base/text.h"

void claim_spell(claim_text *text, const claim *claim) {
    const policy *policy = &claim->policy;
    claim_text_init(text);
    text->eps = exact_text(policy->eps);
    text->policy = text_copy(policy->text);
    if (policy_is_fast(policy))
        text->speed = exact_text(policy->speed);
    if (claim->batch)
        text->batch = text_copy("true");
    if (claim->has_error) {
        owned char *least = exact_text(claim->least_error);
        owned char *most = exact_text(claim->most_error);
        text->error = memory_format("%s,%s", least, most);
    }
    if (claim->has_bound)
        text->bound = exact_text(claim->bound);
    text->additive = exact_text(claim->additive);
    if (claim->has_flow_bound)
        text->flow_bound = exact_text(claim->flow_bound);
}

claim_text claim_text_of_settings(const settings *settings, size_t eps_index) {
    claim_text text = {.eps = settings_text(settings, "eps"),
                       .policy = settings_text(settings, "policy"),
                       .speed = settings_text(settings, "speed"),
                       .error = settings_text(settings, "error"),
                       .bound = settings_text(settings, "bound"),
                       .additive = settings_text(settings, "additive"),
                       .flow_bound = settings_text(settings, "flow-bound")};
    const setting *eps = settings_find(settings, "eps");
    if (eps && eps->option->list)
        text.eps = eps->values.items[eps_index];
    if (settings_find(settings, "batch") && settings_flag(settings, "batch"))
        text.batch = "true";
    return text;
}
