/* The referee must refuse what does not follow. Mostly two jobs under fifo at eps = 1, where the given facts
 * are 0: first release >= 0, 1: p0 > 0, 2: gap >= 0, 3: p1 > 0, 4: p0 - gap > 0. OPT preempts if
 * p0 - gap - p1 > 0. */
#include "referee/referee.h"
#include "tests/support.h"

#include <string.h>

#define FIFO "{}"
#define PREEMPTS "{'split':['0','1','-1','-1']}"
#define WAITS "{'split':['0','-1','1','1']}"
#define CONE(facts, ratio) "{'jobs':2,'facts':[" facts "],'ratio':'" ratio "'}"
#define NEAR(ratio, size)                                                                                    \
    "{'cones':3,'flow':{'supremum':'" ratio "','attained':false,'instance':[['0','" size "'],['0','1']]}}"
#define TOTALS NEAR("2", "9999999")

/* Reads JSON that is written with single quotes. */
static json_t *parse(const char *text) {
    owned char *quoted = memory_format("%s", text);
    for (char *at = quoted; *at != '\0'; at++)
        if (*at == '\'')
            *at = '"';
    json_t *value = json_loads(quoted, 0, NULL);
    assert_non_null(value);
    return value;
}

static bool is_expected(const char *said, const char *objection) {
    if (objection == NULL)
        return said == NULL;
    return said != NULL && strstr(said, objection) != NULL;
}

/* `changes` are to the head, and `lines` are all the rest. Without an objection they must convince. */
static void expect_of_all_lines(const char *objection, const char *changes, const char *lines) {
    json_auto_t *head =
        parse("{'format':1,'command':'certificate','verdict':'holds','eps':'1','policy':'fifo',"
              "'bound':'2','additive':'0','flow_bound':'2','jobs':2}");
    json_object_update_new(head, parse(changes));
    owned char *text = memory_format("[%s]", lines);
    json_auto_t *list = parse(text);
    referee *referee = referee_new();
    const char *said = referee_read(referee, head);
    for (size_t i = 0; i < json_array_size(list); i++)
        said = referee_read(referee, json_array_get(list, i));
    if (!is_expected(said, objection))
        fail_msg("%s %s: %s", changes, lines, said != NULL ? said : "no objection");
    assert_int_equal(referee_is_convinced(referee), objection == NULL);
    referee_free(referee);
}

/* A proof for one job that needs no facts. */
#define ONE_JOB "{'jobs':1,'facts':[],'ratio':'1'}"

/* Here `lines` follow the cone of one job. */
static void expect(const char *objection, const char *changes, const char *lines) {
    owned char *all_lines = memory_format(ONE_JOB ",%s", lines);
    expect_of_all_lines(objection, changes, all_lines);
}

/* The flow ratio is below 2 on both cones; on the first that takes 2 * OPT - ALG = gap + 3 * p1 alone. */
#define PROOF CONE(PREEMPTS, "2") "," CONE("", "1") "," TOTALS

static void accepts_a_proof(void **state) {
    (void)state;
    expect(NULL, FIFO, PROOF);
    expect(NULL, "{'policy':'known = (2-1, .5e1*release/5); unknown = share;'}", PROOF);
    expect(NULL, "{'bound':null,'flow_bound':null,'verdict':'measured'}", PROOF);
}

static void refuses_a_gap_in_the_argument(void **state) {
    (void)state;
    expect("do not decide", FIFO, CONE("", "2"));
    expect("flow ratio", FIFO, CONE(PREEMPTS, "1"));
    expect("flow ratio", FIFO, CONE(PREEMPTS, "3/2")); /* This holds on a part of the cone only. */
    expect("left out", FIFO, CONE(PREEMPTS, "2") "," TOTALS);
    expect("more after", FIFO, PROOF "," TOTALS);
    expect("totals", FIFO, CONE(PREEMPTS, "2") "," CONE("", "1") "," NEAR("1", "1"));
    expect("just below", FIFO, CONE(PREEMPTS, "2") "," CONE("", "1") "," NEAR("2", "99"));
    expect("local claim", "{'bound':'1'}", PROOF);
    expect("flow bound", "{'flow_bound':'3/2'}", PROOF);
}

/* Here ALG is SRPT too, but under a name that is not known to be continuous. On the other side of WAITS,
 * p0 - gap - p1 >= 0 leaves its tie open, even with 0 times a strict fact. OPT's own tie is harmless. */
#define UNNAMED "{'policy':'size - elapsed'}"

static void keeps_weak_facts_weak(void **state) {
    (void)state;
    expect("left out", UNNAMED, CONE(WAITS, "1") "," TOTALS);
    expect("do not decide", UNNAMED, CONE(WAITS, "1") "," CONE("", "1"));
    expect("do not decide", UNNAMED, CONE(WAITS, "1") "," CONE("{'sum':{'5':'1','1':'0'}}", "1"));
    expect(NULL, FIFO, CONE(WAITS, "1") "," CONE("", "2") "," TOTALS);
}

/* To rank a job by min(a, b), the engine asks whether a < b. Here b - a is just the form of a given fact,
 * which allows it to be 0, so the answer is open. With a size in its place, the same lines are a proof. */
#define OF_ONE_JOB(policy) "{'jobs':1,'policy':'" policy "'}"
#define PREDICTED(policy) "{'jobs':1,'error':['1','2'],'policy':'" policy "'}"
#define ONE_JOB_PROOF(job) ONE_JOB ",{'cones':1,'flow':{'supremum':'1','attained':true,'instance':[" job "]}}"

static void takes_no_given_fact_as_strict_that_is_not(void **state) {
    (void)state;
    expect_of_all_lines(NULL, OF_ONE_JOB("min(0, size)"), ONE_JOB_PROOF("['0','1']"));
    expect_of_all_lines("decide ALG's", OF_ONE_JOB("min(0, release)"), ONE_JOB_PROOF("['0','1']"));
    expect("decide ALG's", "{'policy':'lifo'}", CONE("", "2"));

    const char *proof = ONE_JOB_PROOF("['0','1','1']");
    expect_of_all_lines(NULL, PREDICTED("min(0, size) + prediction"), proof);
    expect_of_all_lines("decide ALG's", PREDICTED("min(0, prediction)"), proof);
    expect_of_all_lines("decide ALG's", PREDICTED("min(size, prediction)"), proof);
    expect_of_all_lines("decide ALG's", PREDICTED("min(prediction, 2*size)"), proof);
}

/* The claim |ALG(t)| <= 1 is false only while OPT holds both jobs, for ALG finishes one long before it. */
#define FAST_BATCH(additive)                                                                                 \
    "{'policy':'srpt','speed':'3','batch':true,'bound':'0','additive':'" additive "'}"
#define FAST_PROOF                                                                                           \
    "{'jobs':1,'facts':[],'ratio':'1/3'}," CONE("{'split':['0','1','0','-1']}", "1/3") "," CONE(             \
        "", "1/3") ",{'cones':3,'flow':{'supremum':'1/3','attained':true,'instance':[['0','1']]}}"

static void looks_at_the_moment_when_opt_holds_every_job(void **state) {
    (void)state;
    expect_of_all_lines(NULL, FAST_BATCH("2"), FAST_PROOF);
    expect_of_all_lines("local claim", FAST_BATCH("1"), FAST_PROOF);
}

/* ALG's schedule on the first side of a split says nothing of the second. */
static void runs_alg_again_where_its_facts_change(void **state) {
    (void)state;
    expect("decide ALG's", UNNAMED, "{'jobs':2,'facts':[" WAITS "]}," CONE("", "1") "," CONE("", "1"));
    expect(NULL, FIFO, "{'jobs':2,'facts':[]}," PROOF);
}

static void refuses_bad_facts(void **state) {
    (void)state;
    expect("do not decide", FIFO, CONE("{'sum':{'4':'1'}}", "2"));
    expect("neither", FIFO, CONE("{'sum':{'4':'1','3':'-1'}}", "2"));
    expect("neither", FIFO, CONE("{'sum':{'5':'1'}}", "2"));
    expect("neither", FIFO, CONE("{'sum':{'':'1'}}", "2"));
    expect("neither", FIFO, CONE("{'sum':5}", "2"));
    expect("neither", FIFO, CONE("{'sum':{'4':'1'},'split':['0','1','-1','-1']}", "2"));
    expect("nothing else", FIFO, "{'jobs':2,'facts':{}}," PROOF);
    expect("nothing else", FIFO, "{'jobs':2,'facts':[],'machines':2}," PROOF);
    expect("neither", FIFO, CONE("{'sum':{'4':'1/0'}}", "2"));
    expect("neither", FIFO, CONE("{'split':['0','1','-1','-1','0','0']}", "2"));
    expect("neither", FIFO, CONE("{'given':['0','1','-1','-1']}", "2"));
}

static void refuses_a_model_that_it_does_not_cover(void **state) {
    (void)state;
    expect("not the head", "{'machines':2}", PROOF);
    expect("not the head", "{'jobs':9}", PROOF);
    expect("speed", "{'speed':'1/2'}", PROOF);
    expect("eps", "{'eps':'2'}", PROOF);
    expect("bound", "{'bound':'-1'}", PROOF);
    expect("verdict", "{'bound':null,'flow_bound':null}", PROOF);
    expect("LO <= HI", "{'policy':'pspjf'}", PROOF);
    expect("LO <= HI", "{'policy':'pspjf','error':['2','1']}", PROOF);
    expect("LO <= HI", "{'error':['1','2']}", PROOF);
    static const char *const policies[] = {"",
                                           "release + 1",
                                           "release*size",
                                           "release/0",
                                           "1/release",
                                           "(release",
                                           "release size",
                                           "known = release",
                                           "1e9999*release",
                                           "known = size; known = size",
                                           "(1/2, release)"};
    for (size_t i = 0; i < COUNT(policies); i++) {
        owned char *changes = memory_format("{'policy':'%s'}", policies[i]);
        expect("policy cannot be read", changes, PROOF);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(accepts_a_proof),
        cmocka_unit_test(refuses_a_gap_in_the_argument),
        cmocka_unit_test(keeps_weak_facts_weak),
        cmocka_unit_test(runs_alg_again_where_its_facts_change),
        cmocka_unit_test(refuses_bad_facts),
        cmocka_unit_test(refuses_a_model_that_it_does_not_cover),
        cmocka_unit_test(takes_no_given_fact_as_strict_that_is_not),
        cmocka_unit_test(looks_at_the_moment_when_opt_holds_every_job),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
