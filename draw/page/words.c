/* The words for headlines, caveats and claims. */
#include "draw/page/words.h"
#include "draw/text.h"

#include <math.h>
#include <string.h>

enum { MOST_IN_A_FORMULA = 40, MOST_IN_A_POLICY = 100 };

const char *words_for_headline(headline headline) {
    static const char *const words[HEADLINES] = {
        [HEADLINE_MISMATCH] = "Mismatch: do not trust these results",
        [HEADLINE_PAPER_FAILS] = "Violated: a claim of the paper fails",
        [HEADLINE_OWN_CLAIM_FAILS] = "Violated: a claim other than the theorem fails",
        [HEADLINE_NIGHT_VIOLATED] = "Violated: a night found a counterexample",
        [HEADLINE_NIGHT_FAILED] = "No verdict: the latest night failed",
        [HEADLINE_NIGHT_CUT_SHORT] = "No verdict: the latest night was cut short",
        [HEADLINE_NIGHT_UNFINISHED] = "No verdict: the latest night has not finished",
        [HEADLINE_LEMMA_FAILS] = "Violated: the proof does not cover your own claim",
        [HEADLINE_NOTHING_TESTED] = "No verdict: these reports hold no campaign",
        [HEADLINE_INTERRUPTED] = "No verdict: the work was interrupted",
        [HEADLINE_INCOMPLETE] = "No verdict: the work is incomplete",
        [HEADLINE_MEASURED] = "Measured: no claim was tested",
        [HEADLINE_THEOREM_HOLDS] = "No counterexample",
        [HEADLINE_OWN_CLAIM_HOLDS] = "No counterexample to your own claim",
    };
    return words[headline];
}

const char *words_for_caveat(caveat caveat) {
    static const char *const words[CAVEATS] = {
        [CAVEAT_MISMATCH] = "Two things that must agree did not. Its figures are left out.",
        [CAVEAT_INTERRUPTED] = "It was stopped before its end.",
        [CAVEAT_WORK_MISSING] = "Part of its work is missing.",
        [CAVEAT_CONTROL_FELL] = "A control fell, which was thought to be true.",
        [CAVEAT_FALSE_CLAIM_MISSED] = "The search missed a false claim, or did not finish.",
        [CAVEAT_ONLY_A_LEMMA] = "It has a failed lemma, which alone does not refute the claim.",
        [CAVEAT_REFUTED_BY_TAIL] = "Its release tried no tails. With one, a witness in it breaks the claim.",
        [CAVEAT_ONLY_A_SHARD] = "It is only a part of a run: merge it with the other shards.",
        [CAVEAT_VACUOUS] = "It is vacuous: it has too few jobs for any policy to break its claim.",
        [CAVEAT_SOME_CELLS_VACUOUS] = "In some cells it tried too few jobs to break the local claim.",
    };
    return words[caveat];
}

label words_for_claim_part(const char *text) {
    if (isnan(text_to_double(text)))
        return label_cut(text, MOST_IN_A_FORMULA);
    return label_brief(NULL, text);
}

/* Such as "flow bound 2", "no bound" or "batch". */
static label words_for_part(const char *key, const char *text) {
    label name = label_format("%s", key);
    for (char *at = name.text; *at != '\0'; at++)
        if (*at == '_')
            *at = ' ';
    if (strcmp(key, "batch") == 0)
        return name;
    if (strcmp(text, "none") == 0)
        return label_format("no %s", name.text);
    return label_format("%s %s", name.text, words_for_claim_part(text).text);
}

label words_for_differences(const claim_differences *differences) {
    const claim_text *parts = &differences->parts;
    label words = label_format("SLF");
    if (parts->policy)
        words = label_format("policy %s", label_cut(parts->policy, MOST_IN_A_POLICY).text);
    EACH (part, &differences->order) {
        const char *key = claim_part_key(*part);
        const char *text = claim_text_get(parts, *part);
        if (strcmp(key, "policy") != 0)
            words = label_format("%s, %s", words.text, words_for_part(key, text).text);
    }
    return words;
}

label words_for_claim(const claim *claim, const settings *given) {
    SCOPED(claim_differences, differences);
    claim_differences_add(&differences, claim, given);
    return words_for_differences(&differences);
}

const char *words_for_measure(measure measure) { return measure == LOCAL ? "local ratio" : "flow ratio"; }

label words_for_worst_witness(const worst_witness *witness) {
    if (witness->tight_family)
        return label_format("A tight instance: %s", witness->tight_family);
    if (witness->only_near)
        return label_format("Near the supremum of the flow ratio, %s",
                            label_brief(NULL, witness->ratio->text).text);
    return label_format("The worst flow ratio%s", witness->proved ? "" : " found");
}
