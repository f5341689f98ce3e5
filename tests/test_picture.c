/* What a picture of an instance shows. */
#include "base/memory.h"
#include "draw/picture/picture.h"
#include "draw/picture/svg.h"
#include "tests/support.h"

#include <stdlib.h>
#include <string.h>

/* `subject` has whatever is to be marked. This gives it the jobs and the claim. */
static char *draw_marked(const instance *jobs, claim_text text, picture_subject subject, const char *title) {
    claim claim;
    test_claim(&claim, text);
    subject.claim = &claim;
    subject.jobs = jobs;
    const picture_view view = {.title = title};
    text_stream picture;
    failure failure;
    assert_true(picture_draw(memory_stream(&picture), &subject, &view, &failure));
    char *svg = memory_text(&picture);
    claim_clear(&claim);
    assert_in_range(picture.length, 1000, 200000);
    assert_null(strstr(svg, "nan"));
    return svg;
}

static char *draw(const instance *jobs, claim_text text) {
    return draw_marked(jobs, text, (picture_subject){0}, NULL);
}

static char *draw_jobs(const char *listed, claim_text text) {
    SCOPED(instance, jobs);
    test_instance(&jobs, listed);
    return draw(&jobs, text);
}

static void assert_shows(const char *svg, const char *text) {
    if (!strstr(svg, text))
        fail_msg("no \"%s\" in:\n%s", text, svg);
}

/* Both share [0, 2], become known there, and finish at 3 and 4. A unit of time is 158 wide, from 104. */
static void shared_service_is_half_as_thick(void **state) {
    (void)state;
    char *svg = draw_jobs("0,2 0,2", (claim_text){.eps = "1/2"});
    assert_shows(svg, "H420v9.1H104z");
    assert_shows(svg, "H578v18.2H420z");
    assert_shows(svg, "H736v18.2H578z");
    assert_shows(svg, "worst moment, t = 2");
    assert_shows(svg, "|SLF(t)| ≤ 2·|OPT(t)| holds throughout");
    assert_null(strstr(svg, "claim broken"));
    free(svg);
}

static void a_violation_is_marked(void **state) {
    (void)state;
    char *svg = draw_jobs("0,2 1,2", (claim_text){.eps = "1/2", .bound = "1"});
    assert_shows(svg, "first violation, t = 2");
    assert_shows(svg, "claim broken");
    assert_null(strstr(svg, "holds throughout"));
    free(svg);
    svg = draw_jobs("0,9 1,1", (claim_text){.eps = "1/2", .policy = "fifo", .flow_bound = "1"});
    assert_shows(svg, "not SLF, but the policy fifo");
    assert_shows(svg, "flow ratio of at most 1.");
    free(svg);
}

static void the_induction_is_drawn(void **state) {
    (void)state;
    SCOPED(instance, jobs);
    test_instance(&jobs, "0,12 0,6");
    owned_rational *zero = rational_read("0");
    owned_rational *six = rational_read("6");
    owned_rational *nine = rational_read("9");
    uint64_t frozen_row = 0;
    reported_step steps[] = {{.span = {zero, six, CASE_2A}},
                             {.span = {six, nine, CASE_1}, .frozen = {.items = &frozen_row, .count = 1}}};
    const audit_steps induction = {.steps = {.items = steps, .count = COUNT(steps)}};
    const picture_subject audited = {.target = nine, .steps = &induction};
    char *svg = draw_marked(&jobs, (claim_text){.eps = "1/2"}, audited, NULL);
    const char *texts[] = {"target, t = 9", ">Case 2(a)<", ">Case 1<", ">FF<", ">SC<", ">frozen<"};
    for (size_t i = 0; i < COUNT(texts); i++)
        assert_shows(svg, texts[i]);
    free(svg);
}

static void users_text_stays_text(void **state) {
    (void)state;
    SCOPED(instance, jobs);
    test_instance(&jobs, "0,1");
    const char *title = "<b a='\"'>&\033\xff\xed\xa0\x80\xef\xbf\xbf é%s";
    char *svg = draw_marked(&jobs, (claim_text){.eps = "1"}, (picture_subject){0}, title);
    assert_shows(svg, "&#60;b a=&#39;&#34;&#39;&#62;&#38;???????? é%s");
    assert_null(strstr(svg, "<b"));
    free(svg);
    assert_string_equal(label_cut("ééééé", 3).text, "éé…");
}

static void any_scale_of_time_fits(void **state) {
    (void)state;
    char *svg = draw_jobs("0,2e900 0,2e900", (claim_text){.eps = "1/2"});
    assert_shows(svg, "H578v18.2H420z");
    assert_shows(svg, "in units of 1e900");
    assert_null(strstr(svg, "inf"));
    free(svg);
    svg = draw_jobs("1e40,2 1e40,2", (claim_text){.eps = "1/2"});
    assert_shows(svg, "H578v18.2H420z");
    assert_shows(svg, "time after t");
    free(svg);
}

static void a_long_trace_gets_a_close_up(void **state) {
    (void)state;
    instance instance;
    instance_init(&instance);
    for (int64_t j = 0; j < 20000; j++) {
        int64_t release = j == 15001 ? 150000 : 10 * j; /* Only two jobs ever meet. */
        instance_add_ticks(&instance, release, 2);
    }
    instance_sort(&instance);
    char *svg = draw(&instance, (claim_text){.eps = "1/2"});
    assert_shows(svg, "Close-up");
    assert_shows(svg, "worst moment, t = 150002");
    assert_shows(svg, ">15002<");
    assert_shows(svg, "H578v18.2H420z");
    free(svg);
    instance_clear(&instance);
}

/* The ranks run from 0 to 2, which is 120 high. A job's rises for half its size, and then falls. */
static void ranks_and_work_left_are_drawn(void **state) {
    (void)state;
    char *svg = draw_jobs("0,4", (claim_text){.eps = "1/2"});
    const char *rise = strstr(svg, STROKE(SKY, 3.4) " d='M104 ");
    assert_non_null(rise);
    double zero = strtod(strstr(rise, "M104 ") + 5, NULL);
    assert_shows(rise, label_format("d='M104 %gL420 %g'", zero, zero - 120).text);
    assert_shows(rise, label_format("d='M420 %gL736 %g'", zero - 120, zero).text);
    free(svg);
    svg = draw_jobs("0,4 0,6 1,3", (claim_text){.eps = "1/2", .policy = "setf", .bound = "1"});
    const char *texts[] = {"Work left at t = 4",   "ALG: 3 jobs, 9 in all", ">14/3<", ">8/3<", ">5/3<",
                           "OPT: 2 jobs, 9 in all"};
    for (size_t i = 0; i < COUNT(texts); i++)
        assert_shows(svg, texts[i]);
    free(svg);
    svg = draw_jobs("0,4 0,6",
                    (claim_text){.eps = "1/2", .policy = "unknown = (7, share); known = (3, remaining)"});
    assert_shows(svg, ">tier 7<");
    assert_true(strstr(svg, ">tier 7<") < strstr(svg, ">share<"));
    assert_true(strstr(svg, ">share<") < strstr(svg, ">tier 3<"));
    free(svg);
}

static void the_fullest_worst_moment_is_marked(void **state) {
    (void)state;
    char *svg = draw_jobs("0,2 0,2 10,2 10,2 10,2 10,2", (claim_text){.eps = "1/2"});
    assert_shows(svg, "Worst ratio = 2, fullest at t = 14, where SLF holds 4 jobs and OPT 2");
    assert_shows(svg, "worst moment, t = 14");
    free(svg);
}

static void who_runs_is_shown_deep_in_a_busy_period(void **state) {
    (void)state;
    SCOPED(instance, instance);
    for (int64_t j = 0; j < 3000; j++)
        instance_add_ticks(&instance, j, 2 + j * j % 101);
    owned_rational *target = rational_read("2900");
    char *svg = draw_marked(&instance, (claim_text){.eps = "1/2"}, (picture_subject){.target = target}, NULL);
    assert_shows(svg, "runs, unknown");
    assert_shows(svg, "Ranks in SLF");
    assert_shows(svg, " more, with ");
    free(svg);
}

static void random_instances_are_drawn(void **state) {
    (void)state;
    const char *policies[] = {"slf", "setf", "lifo", "ps", "known-first"};
    const char *epsilons[] = {"1", "1/2", "2/5", "1/100"};
    instance instance;
    instance_init(&instance);
    owned_rational *after_the_end = rational_read("1000000");
    uint64_t seed = 8;
    for (size_t round = 0; round < test_rounds(60); round++) {
        test_tie_heavy(&instance, &seed, 80);
        claim_text text = {.eps = epsilons[round % COUNT(epsilons)],
                           .policy = policies[round % COUNT(policies)]};
        picture_subject marks = {.target = round % 7 == 0 ? after_the_end : NULL};
        char *svg = draw_marked(&instance, text, marks, NULL);
        assert_int_equal(strstr(svg, "Close-up") != NULL, instance.jobs > 40);
        free(svg);
    }
    instance_clear(&instance);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shared_service_is_half_as_thick),
        cmocka_unit_test(a_violation_is_marked),
        cmocka_unit_test(the_induction_is_drawn),
        cmocka_unit_test(users_text_stays_text),
        cmocka_unit_test(any_scale_of_time_fits),
        cmocka_unit_test(a_long_trace_gets_a_close_up),
        cmocka_unit_test(random_instances_are_drawn),
        cmocka_unit_test(ranks_and_work_left_are_drawn),
        cmocka_unit_test(the_fullest_worst_moment_is_marked),
        cmocka_unit_test(who_runs_is_shown_deep_in_a_busy_period),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
