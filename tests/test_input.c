/* Each case is a file's text, and either its jobs in the order of its rows or words of the refusal. */
#include "base/memory.h"
#include "input/input.h"
#include "tests/support.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Expected is "0,8 1,4", with " -N" for N skipped rows; "!" and words of the refusal; or "?" and words of the
 * note, if any. */
typedef struct {
    const char *text, *expected;
    input_options options;
} example;

#define READS(text, jobs, ...)                                                                               \
    {                                                                                                        \
        text, jobs, { .max_bytes = NULL, __VA_ARGS__ }                                                       \
    }
#define REFUSES(text, words, ...) READS(text, "!" words, __VA_ARGS__)
#define SWF_REST " 1 -1 -1 -1 -1 -1 1 -1 -1 -1 -1 -1 -1 -1\n"
#define SWF_LAST " 1 -1 -1 -1 -1 -1 4 -1 -1 -1 -1 -1 -1 -1\n"
#define SWF_PART " 1 -1 -1 -1 -1 -1 2 -1 -1 -1 -1 -1 -1 -1\n"

/* What stands before the value with this number, where each job has so many. */
static const char *sign_before(size_t number, size_t values) {
    if (number == 0)
        return "";
    return number % values == 0 ? " " : ",";
}

static char *describe_jobs(const input *input) {
    const instance *instance = &input->instance;
    size_t each = instance_values(instance);
    size_t count = each * instance->jobs;
    mpq_ptr values = exact_array_new(count);
    for (size_t job = 0; job < instance->jobs; job++) {
        mpq_ptr row = values + each * instance_row(instance, job);
        for (int which = JOB_RELEASE; which < instance_values(instance); which++)
            instance_value(row + which, instance, job, which);
    }
    text_stream text;
    FILE *stream = memory_stream(&text);
    for (size_t i = 0; i < count; i++)
        gmp_fprintf(stream, "%s%Qd", sign_before(i, each), values + i);
    if (input->skipped > 0)
        fprintf(stream, " -%zu", input->skipped);
    exact_array_free(values, count);
    return memory_text(&text);
}

/* What reading the example gives, written as an expectation is. */
static char *describe_reading(const example *example) {
    FILE *file = fmemopen((char *)example->text, strlen(example->text), "r");
    SCOPED(input, input);
    failure failure;
    bool read = input_read_stream(&input, file, "f", &example->options, &failure);
    fclose(file);
    if (!read)
        return memory_format("!%s", failure.message);
    if (example->expected[0] == '?')
        return memory_format("?%s", input.note != NULL ? input.note : "");
    return describe_jobs(&input);
}

static bool meets(const char *got, const char *expected) {
    bool gives_words = (expected[0] == '!' || expected[0] == '?') && expected[1] != '\0';
    if (gives_words)
        return got[0] == expected[0] && strstr(got + 1, expected + 1) != NULL;
    return strcmp(got, expected) == 0;
}

static bool holds(const example *example) {
    owned char *got = describe_reading(example);
    if (meets(got, example->expected))
        return true;
    print_error("%.300s\n  gives %.300s\n  not   %.300s\n", example->text, got, example->expected);
    return false;
}

static void all_hold(const example *examples, size_t count) {
    size_t wrong = 0;
    for (size_t i = 0; i < count; i++)
        if (!holds(&examples[i]))
            wrong++;
    assert_int_equal(wrong, 0);
}

static void layouts(void **state) {
    (void)state;
    static const example examples[] = {
        READS("3,1\n0,8", "3,1 0,8"),
        READS("job,release,size\n#P1,0,8\n# 2,0,8\nP3,1,4\n", "1,4"),
        REFUSES("job,release,size\n//host/a,0,8\nb,1,4\n", "may be a job or a comment"),
        READS("job,release,size\n\"#1\",0,8\n\"# so, too\",,\n", "0,8"),
        REFUSES("release,size\n0,8\n\"#1\",4\n", "f:3:"),
        READS("```csv\nrelease,size\n0,8\n```\n", "0,8"),
        READS("sep=;\nsize;release\n8;0\n", "0,8"),
        READS("0,5 1,5\n2 3\n", "1/2,3/2 2,3"),
        REFUSES("1,5 200\n2,5 300\n", "reads two ways"),
        READS("duration (s), release\n2 400, 96\n", "96,2400"),
        READS("release,\tsize\n0,\t8\n", "0,8"),
        READS("release\tsize\n0\t\t8\n10\t4\n", "0,8 10,4"),
        READS("name\trelease\tsize\tnote\njob 1\t0\t8\t\n", "0,8"),
        READS(",,\n,0,8\n,1,4\n", "0,8 1,4"),
        READS(";release;size\n0;5;8\n;6;4\n", "5,8 6,4"),
        READS("| release | size |\n|---|--:|\n| 0 | 8 |\n", "0,8"),
        READS("Process Arrival Time Burst Time (s)\nP1 0 8 # first\n", "0,8"),
        READS("Job name   Time of arrival   Burst\na   0   8\n", "0,8"),
        READS("\"Arrival\ntime\",note,size\n0,\"a \"\"b\"\",\n1,2,3\",8\n", "0,8"),
        READS("name,release,size\n5\" disk,0,8\n3\" disk,1,4 # slow\n\x1a", "0,8 1,4"),
        READS("# size release\n8 0\n", "0,8"),
        READS("#,size,release\n1,8,0\n", "0,8"),
        READS("# release and size of my jobs\n0 8\n#1 4\n// 2 2\n% 3 3\n; 4 4\n", "0,8"),
        READS("Run 1 of 2\nrelease size\n0 8\n", "0,8"),
        READS("release,size,note\n0,8\n1,4,late\n", "0,8 1,4"),
        READS("submit runtime\n2024-05-06 10:00:00 8\n2024-05-06 10:00:01 4\n", "0,8 1,4"),
        REFUSES("# size release\n8,0\n", "f:1: \"# size release\" names the size first"),
        REFUSES("release,size\n2,5,1,5\n", "f:2: \"2,5,1,5\" has 4 cells, not 2"),
        REFUSES("0,8,\n1,4,5\n", "f:2:"),
        REFUSES("id release size\n1 0 8\n2 4\n", "f:3:"),
        REFUSES("id,release,size,priority\n2,4,1\n1,0,8,2\n", "f:2: the row has fewer"),
        REFUSES("0,8\nrelease,size\n1,4\n", "f:1: \"0,8\" may be a job"),
        REFUSES("nan,4\n0,8\n", "f:1: release \"nan\""),
        REFUSES("O;8\n1,4\n2,4\n", "f:1:"),
        REFUSES("2\n0 8\n1 4\n", "f:1:"),
        REFUSES("release,size\nfoo,bar\n0,8\n", "f:2: release \"foo\""),
        REFUSES("release,size\n0,8\nrelease,size\n1,4\n", "f:3:"),
        REFUSES("release,size\n0,8\n#N/A,4\n", "f:3: release \"#N/A\""),
        REFUSES("id,release,size\n#1,0,8\n2,1,4\n", "f:2: \"#1,0,8\" may be a job or a comment"),
        REFUSES("id,release,size\n#1,0,8\n#2,1,4\n", "may be a job or a comment"),
        REFUSES("job,release,size\nA,1,8\nTotal,1,8\n", "f:3: the last row may sum up"),
        READS("job,release,size\nsum,1,8\nsort,2,8\n", "1,8 2,8"),
        REFUSES("job,release,size\n\"a,0,8\nb,1,4\n", "f:2: a quote"),
        REFUSES("job,release,size\n\"a,0,8\n\"b\",1,4\n", "f:2: a quote"),
        REFUSES("job,release,size\r\n\"a\r\nb\",0,8\r\n\r\nc,1,x\r\n", "f:5: size \"x\""),
        REFUSES("release,size\n0,0\n", "no jobs, only rows without work"),
        REFUSES("\n", "no jobs"),
    };
    all_hold(examples, COUNT(examples));
}

static void columns(void **state) {
    (void)state;
    static const example examples[] = {
        READS("PROCESSING_TIME,Release-Date\n8,0\n", "0,8"),
        READS("p_j,r_j\n8,0\n", "0,8"),
        READS("P,AT,BT\n1,0,8\n", "0,8"),
        READS("Arrival Time (AT),Burst Time (BT)\n0,8\n", "0,8"),
        READS("run,service,submitted_at,run time\n1,2,0,8\n", "0,8"),
        READS("Submit \uff08s\uff09,Duration \uff08ms\uff09\n1,500\n", "1,1/2"),
        READS("arrival_ms,durationMs\n500,8\n", "500,8"),
        READS("arrival [ms],duration in minutes\n500,2\n1500,0.5\n", "1/2,120 3/2,30"),
        READS("arrival (\xb5s),duration (in ms)\n5,2\n", "1/200000,1/500"),
        READS("arrival (cycles),burst (cycles)\n5,2\n", "5,2"),
        READS("arrival,duration (s)\n5,2\n", "5,2"),
        READS("arrival,duration (ms)\n5,2\n", "5,1/500", .size_scale = "1e-3"),
        READS("timestamp,duration_ms\n2024-01-01,1500\n", "0,3/2"),
        READS("1,8,0\n2,4,1\n", "0,8 1,4", .release_column = "3", .size_column = "2"),
        READS("8,0\n", "0,8", .size_column = "1"),
        READS("Title\nGr\xf6\xdf"
              "e,Ankunft\n8,0\n",
              "0,8", .release_column = "ankunft", .size_column = "Größe"),
        READS("arrival,runtime,duration\n0,8,9\n", "0,9", .size_column = "DURATION"),
        REFUSES("arrival,duration (ms)\n5,2\n", "--size-scale 1"),
        REFUSES("arrival (s),size (MB)\n5,2\n", "--size-scale 1"),
        REFUSES("P,Arrival,Work\n1,0,8\n",
                "no size column among P, Arrival, Work; choose one with --size-column"),
        REFUSES("submit,timestamp,size\n0,1,2\n", "--release-column"),
        REFUSES("release,size,size\n0,1,2\n", "(column 3)", .size_column = "size"),
        REFUSES("release,size\n0,1\n", "cannot be both", .size_column = "1"),
        REFUSES("release,size\n0,1\n", "no column 0", .size_column = "0"),
        REFUSES("release,size\n0,1\n", "no \"work\" among release, size", .size_column = "work"),
        REFUSES("0,1\n", "--size-scale", .size_scale = "0"),
        REFUSES("0,1\n", "--max-jobs", .max_jobs = "1.5"),
    };
    all_hold(examples, COUNT(examples));
}

static void numbers(void **state) {
    (void)state;
    static const example examples[] = {
        READS("+.5,5.\n1e-3,2/6\n-0,'7\n", "1/2,5 1/1000,1/3 0,7"),
        READS("1.500,2\n3,4\n", "3/2,2 3,4"),
        READS("1.500\t2\n2.125\t4\n", "3/2,2 17/8,4"),
        REFUSES("800\t2\n1.500\t4\n", "f:2: release \"1.500\" reads two ways"),
        READS("\"1,234.5\",\"1,234,567\"\n\"2,000\",1\n", "2469/2,1234567 2000,1"),
        READS("1.234;1\n7;1,234\n1,5E+01;2\n", "1234,1 7,617/500 15,2"),
        READS("1.234\t1\n2,5\t1\n", "1234,1 5/2,1"),
        READS("1.234;1,234\n0.5;1\n", "617/500,1234 1/2,1"),
        READS("1 234,5;1\u202f000\n1'000;1_000\n", "2469/2,1000 1000,1000"),
        READS("0,125;1234,567\n", "1/8,1234567/1000"),
        READS("999999999999999999,1\n1,0.5\n1,0.01\n", "999999999999999999,1 1,1/2 1,1/100"),
        READS("0.1,1\n999999999999999999,1e30\n",
              "1/10,1 999999999999999999,1000000000000000000000000000000"),
        REFUSES("0;1\n1.234;1\n5;1\n", "f:2: release \"1.234\" reads two ways"),
        REFUSES("0,\"1,234\"\n", "reads two ways"),
        REFUSES("1.234\t1,234\n", "size \"1,234\" reads two ways"),
        REFUSES("1.5;1\n2,5;1\n", "f:2: release \"2,5\" needs a decimal comma"),
        REFUSES("0;12,34,567\n", "is not a number"),
        REFUSES("0;1 23\n", "is not a number"),
        REFUSES("0;2 1/2\n", "is not a number"),
        REFUSES("0,50%\n", "is not a number"),
        REFUSES("0,1\n0,inf\n", "is not a number"),
        REFUSES("0,1\n0,\u22124\n", "is negative"),
        REFUSES("-1,4\n", "release \"-1\" is negative"),
        REFUSES("x,0\n", "f:1:"),
    };
    all_hold(examples, COUNT(examples));
}

#define TIMES "submit,runtime\n"
#define NOON TIMES "2024-05-06 12:00:00,1\n"
#define ZONED_NOON TIMES "2024-05-06T12:00:00Z,1\n"

static void times(void **state) {
    (void)state;
    static const example examples[] = {
        READS(NOON "2024/5/6 11:59,1\n6.5.2024 12:00:01.25,1\n", "60,1 0,1 245/4,1"),
        READS(NOON "6 May 2024 12:01 PM,1\n\"Monday, May 6, 2024, 12:00:02\",1\n", "0,1 60,1 2,1"),
        READS(NOON "Mon May  6 12:00:03 2024,1\n20240506T120004,1\n07-MAY-2024 12:00 AM,1\n",
              "0,1 3,1 4,1 43200,1"),
        READS(ZONED_NOON "2024-05-06 17:30:01+05:30,1\n06/May/2024:08:00:02 -0400,1\n", "0,1 1,1 2,1"),
        READS(ZONED_NOON "\"Mon, 06 May 2024 12:00:03 GMT\",1\n2024-05-06 13:00:04+01,1\n", "0,1 3,1 4,1"),
        READS(TIMES "01/02/2024,1\n13/02/2024,1\n", "0,1 1036800,1"),
        READS(TIMES "01/02/2024,1\n01/13/2024,1\n", "0,1 950400,1"),
        READS(TIMES "10:00:00,1m30s\n10:00:01,PT1M0.5S\n9:59 AM,2 days 00:00:01\n",
              "60,90 61,121/2 0,172801"),
        READS(TIMES "0,8 ms\n1,1.5 h\n2,0\n", "0,1/125 1,5400 -1"),
        READS("submit,elapsed\n0,01:30\n0,00:01.500\n0,1-00:00:00\n0,100:00:00\n",
              "0,90 0,3/2 0,86400 0,360000"),
        READS("submit,duration (hh:mm)\n0,01:30\n", "0,5400"),
        READS("JobID|Submit|Elapsed|\n12|0|00:00:08|\n12.batch|0|00:00:08|\n12.0|1|00:00:07|\n"
              "13_1|2|00:00:00|\n13_2|2|00:00:04|\n13_2.extern|2|00:00:04|\n",
              "0,8 2,4 -1"),
        READS("JobID    Partition Submit  Elapsed\n-------- --------- ------ --------\n"
              "12                      0 00:00:08\n12.ba+                  0 00:00:08\n"
              "13           a b        1 00:00:04\n",
              "0,8 1,4"),
        READS("JobID,Arrival,Burst\n1,0,8\n1.1,1,4\n", "0,8 1,4"),
        READS("JobID,Submit,Elapsed\n1.0,0,8\n2.0,1,4\n", "0,8 1,4"),
        REFUSES("JobID|Submit|Elapsed\n12|0|8\n13|0|8\n12.0|0|8\n", "f:4: \"12.0\" may be a step"),
        REFUSES("JobID|Submit|Elapsed\n12.0|0|8\n12|0|8\n", "f:3:"),
        REFUSES(TIMES "01/02/2024,1\n01/03/2024,1\n", "f:2: release \"01/02/2024\" reads two ways"),
        REFUSES(TIMES "13/02/2024,1\n02/13/2024,1\n", "f:3:"),
        REFUSES(TIMES "13/02/24 10:00,1\n", "no year of four digits"),
        REFUSES(TIMES "2023-02-29,1\n", "not a day of the calendar"),
        REFUSES(TIMES "2024-05-06 25:00,1\n", "not a date"),
        REFUSES(TIMES "2024-05-06 10:00 CST,1\n", "zone"),
        REFUSES(TIMES "20240506235959,1\n20240507000000,1\n", "may be dates"),
        REFUSES(NOON "2024-05-06T12:00:00Z,1\n", "f:3:"),
        REFUSES(NOON "5,1\n", "f:3:"),
        REFUSES(TIMES "45335.9999768519,8\n45352,4\n", "days since 1900"),
        READS(TIMES "45335.99998,8\n", "2266799999/50000,8", .size_scale = "1"),
        READS(TIMES "45335.99998,8\n90000,1\n", "2266799999/50000,8 90000,1"),
        READS(TIMES "5s,8s\n", "5,8"),
        REFUSES(TIMES "1700000000000,00:00:05\n", "--size-scale"),
        READS("1|0|00:00:08\n1.batch|0|00:00:08\n1.0|0|00:00:08\n", "0,8", .release_column = "2",
              .size_column = "3"),
        READS("{\"job_id\": \"1\", \"submit\": 0, \"elapsed\": 8}\n{\"job_id\": \"1.0\", \"submit\": 0, "
              "\"elapsed\": 8}",
              "0,8"),
        READS(TIMES "2000-01-01,1\n1800-01-01,1\n2200-01-01,1e-9\n",
              "6311347200,1 0,1 12622780800,1/1000000000"),
        REFUSES(TIMES "23:59:59,1\n00:00:01,1\n", "f:3: release \"00:00:01\" may be on the day after"),
        REFUSES(TIMES "0,1:30\n", "reads two ways"),
        REFUSES(TIMES "0,00:61:00\n", "not a duration"),
        REFUSES(TIMES "0,P1M\n", "not a duration"),
        REFUSES(TIMES "0,5M\n", "is not a number"),
        REFUSES(TIMES "0,2024-05-06\n", "is a date"),
        REFUSES(TIMES "0,00:00:08\n1,4\n", "f:3:"),
    };
    all_hold(examples, COUNT(examples));
}

static void swf(void **state) {
    (void)state;
    static const example examples[] = {
        READS("; Note: submit time; run time\n1 0 5 8" SWF_REST "2 -1 5 8" SWF_REST "3 1 0 -1.00" SWF_REST,
              "0,8 -2"),
        READS("1 0 5 8" SWF_REST "1 0 5 3" SWF_PART, "0,8"),
        READS("1 0.250 5 1.500" SWF_REST "2 1 5 800" SWF_REST, "1/4,3/2 1,800"),
        READS("1 1.000 5 2.500" SWF_REST "2 7 5 800" SWF_REST, "1,5/2 7,800"),
        READS("1 3 0 1.5" SWF_PART "1 -1 4 2" SWF_PART "; a remark\n1 -1 4 3" SWF_LAST "2 4 0 1" SWF_LAST
              "3 5 0 2" SWF_REST,
              "3,13/2 4,1 5,2"),
        READS("1 0 0 -1" SWF_PART "1 -1 4 3" SWF_LAST "2 4 0 1" SWF_REST, "4,1 -1"),
        READS("1 0 0 2" SWF_PART "1 -1 4 3" SWF_LAST, "0,5,5", .predicts = true,
              .prediction_column = "run time"),
        REFUSES("1 0 0 2" SWF_PART "2 1 0 1" SWF_REST, "f:1: status 2"),
        REFUSES("1 0 0 2" SWF_PART "1 -1 4 3" SWF_LAST "1 0 0 5" SWF_REST,
                "f:3: this line of job 1 is out of place"),
        REFUSES("1 0 0 5" SWF_REST "2 1 0 1" SWF_REST "1 0 4 3" SWF_LAST, "f:3:"),
        READS("1 0 5 8" SWF_REST, "0,5", .size_column = "wait time"),
        REFUSES("1 0 5 3" SWF_PART, "f:1: status 2"),
        REFUSES("1 0 5 8" SWF_REST "2 1 5 -2" SWF_REST, "f:2: size \"-2\""),
        REFUSES("1 0 5 8" SWF_REST "2 1 5 8 1", "f:2: \"2 1 5 8 1\" has 5 fields"),
    };
    all_hold(examples, COUNT(examples));
}

static void json(void **state) {
    (void)state;
    static const example examples[] = {
        READS("[[0.1, 1e30], [\"5\\/2\", 1.234], [3, 0]]",
              "1/10,1000000000000000000000000000000 5/2,617/500 -1"),
        READS("```json\n[0, 8]\n[1, 4]\n```", "0,8 1,4"),
        READS("{\"size\": 8, \"release\": 0}", "0,8"),
        READS("{\"release\": 0, \"size\": 8, \"x\": NaN}\n{\"size\": 4, \"y\": [{}], \"release\": 1}\n",
              "0,8 1,4"),
        READS("{\"release\": 0, \"size\": 8, \"steps\": [{\"release\": 1, \"size\": 2}]}", "0,8"),
        READS("// mine\n{\"n\": [1], \"jobs\": [{\"arrival_s\": 1, \"burst (\\u00b5s)\": 5, /* a */},]}",
              "1,1/200000"),
        READS("{\"instance\": [[0, 1]], \"counterexample\": {\"instance\": [[0, 2]]}}", "0,2"),
        READS("{\"counterexample\": null, \"flow\": {\"instance\": [[0, 3]]}, \"instance\": [[0, 1]]}",
              "0,1"),
        READS("{\"counterexample\": null, \"flow\": {\"instance\": [[0, 3]]}}", "0,3"),
        READS("{\"tail\": {\"start\": \"2\", \"size\": \"1/3\", \"count\": \"2\"}, \"instance\": [[0, 1]]}",
              "0,1 2,1/3 7/3,1/3"),
        READS("{\"instance\": [[0, 1]], \"tail\": null}", "0,1"),
        READS("{\"jobs\": [[0, 1]], \"tail\": {\"start\": 2, \"size\": 1, \"count\": 1}}", "0,1 2,1"),
        REFUSES("{\"instance\": [[0, 1]], \"tail\": {\"start\": 2, \"size\": 1, \"count\": 3}}",
                "its tail written out", .max_jobs = "3"),
        REFUSES("{\"instance\": [[0, 1]], \"tail\": {\"start\": 2, \"count\": 3}}", "is not a tail"),
        REFUSES("{\"command\": \"sweep\", \"verdict\": \"holds\", \"cells\": [{}]}",
                "this sweep report carries no"),
        REFUSES("{\"instance\": [[0, 1]], \"counterexample\": {\"instance\": null}}",
                "does not carry its jobs"),
        REFUSES("{\"instance\": [[0, 1]], \"instance\": [[0, 2]]}", "twice"),
        REFUSES("{\"instance\": [[0, 1]]}\n{\"instance\": [[0, 2]]}", "several instances"),
        REFUSES("{\"a\": [[0, 1]], \"b\": [[0, 2]]}", "several lists"),
        REFUSES("[{\"release\": 0, \"size\": 1, \"size\": 2}]", "--size-column"),
        REFUSES("[\n[0, 1],\n[1, -4]\n]", "f:3: size \"-4\""),
        REFUSES("[[0, 1], [1, null]]", "f:1: job 2: size \"null\""),
        REFUSES("[[0, 1], [1, 2, 5]]", "another shape"),
        REFUSES("[[0, \"2,5\"], [1.234, 1]]", "needs a decimal point"),
        REFUSES("{\"release\": 0, \"size\": 8}\n{\"release\": 1}\n", "f:2: the size is missing"),
        REFUSES("[[0, 1],\n[1, 2]", "truncated"),
        REFUSES("[0, 1]\n/* [1, 2]\n", "f:2:"),
        REFUSES("[[0, 1]]\n[[1, 2]]", "f:1:"),
        REFUSES("[]", "no jobs"),
        READS("{\"job_id\": \"[\", \"release\": [0], \"size\": [8]}", "0,8"),
        READS("{\"meta\": {\"order\": [\"size\", \"release\"]}, \"instance\": [[8, 1]]}", "1,8"),
        READS("{\"meta\": [{\"name\": \"size\"}, {\"name\": \"release\"}], \"data\": [[8, 1]]}", "1,8"),
        READS("{\"sorted_by\": [\"release\"], \"jobs\": [[1, 8]]}", "1,8"),
        READS("{\"jobs\": {\"size\": [8, 4], \"release\": [1, 2]}}", "1,8 2,4"),
        READS("{\"jobs\": [{\"name\": \"r\", \"r\": 1, \"p\": 8}, {\"name\": \"p\", \"r\": 2, \"p\": 4}]}",
              "1,8 2,4"),
        REFUSES("{\"a\": [\"size\", \"release\"], \"b\": [\"release\", \"size\"], \"data\": [[8, 1]]}",
                "so does another list"),
        READS("{\"data\": [[8, 1]], \"columns\": [\"burst\", \"arrival\"], \"index\": [\"a\"]}", "1,8"),
        READS("{\"titles\": [\"id\", \"size\", \"release\"], \"rows\": [[7, 8, 1]]}", "1,8"),
        READS("{\"columns\": [0, 1], \"data\": [[1, 8]]}", "1,8"),
        READS("{\"columns\": [\"b\", \"a\"], \"data\": [[8, 1]]}", "1,8", .release_column = "a",
              .size_column = "b"),
        REFUSES("{\"columns\": [\"size\", \"a\"], \"data\": [[8, 1]]}", "no release column"),
        REFUSES("{\"columns\": [\"b\", \"arrival\"], \"data\": [[8, 1]]}", "no size column"),
        REFUSES("{\"columns\": [\"size\", \"release\"], \"data\": [[0, 8, 1]]}", "one value for each name"),
        READS("[[\"size\", \"release\"], [8, 1], [4, 2]]", "1,8 2,4"),
        READS("{\"size\": {\"0\": 8, \"1\": 4}, \"release\": {\"0\": 1, \"1\": 2}}", "1,8 2,4"),
        READS("{\"a\": {\"size\": 8, \"release\": 1}, \"b\": {\"size\": 4, \"release\": 2}}", "1,8 2,4"),
        READS("{\"JobID\": [\"1\", \"1.batch\"], \"Submit\": [0, 0], \"Elapsed\": [8, 8]}", "0,8"),
        READS("{\"x\": {\"r\": [0, 1], \"p\": [8, null]}}", "0,8 -1", .release_column = "x.r",
              .size_column = "x.p", .skip_missing = true),
        REFUSES("{\"release\": [0, 1], \"size\": [8]}", "part at row 2"),
        REFUSES("{\"release\": [0], \"size\": [8, 4]}", "part at row 2"),
        REFUSES("{\"release\": {\"a\": 0, \"b\": 1}, \"size\": {\"b\": 8, \"a\": 4}}", "part at row 1"),
        READS("[{\"t\": {\"in\": 1, \"x\": {\"y.z\": 8}}, \"size\": 3}]", "1,8", .release_column = "t.in",
              .size_column = "T.X.Y.Z"),
        READS("[{\"release\": 1, \"size\": 8, \"job\": {\"size\": 3}}]", "1,8"),
        READS("{\"jobs\": [[1, 8]], \"warnings\": [{\"text\": \"late\"}]}", "1,8"),
        REFUSES("[{\"time\": {\"submission\": 1, \"elapsed\": 8}}]",
                "a dotted name, such as time.submission"),
        REFUSES("[{\"submit\": 1, \"elapsed\": {\"number\": 8}}]", "dotted name"),
        REFUSES("[{\"r\": 0, \"t\": {\"p\": 8}}, {\"r\": 1, \"t\": 4}]", "job 2: the size is missing",
                .size_column = "t.p"),
        READS("{\"eps\": \"1/2\", \"policy\": \"sprpt\", \"instance\": [[0, 8, 9]]}", "0,8"),
    };
    all_hold(examples, COUNT(examples));
}

#define SACCT "JobID|Submit|Elapsed|Comment\n"
#define NOTES(text, words, ...) READS(text, "?" words, __VA_ARGS__)

static void no_row_is_lost_or_invented(void **state) {
    (void)state;
    static const example examples[] = {
        READS(SACCT "1|0|8|\"a\n2|1|4|\n3|2|5|b\"\n4|3|1|\n", "0,8 1,4 2,5 3,1"),
        READS(SACCT "1|0|8|x\n2|1|4|\"never closed\n3|2|5|\n", "0,8 1,4 2,5"),
        READS(SACCT "1|0|8|\"a\" or b\n2|1|4|\"c|d\"\n", "0,8 1,4"),
        READS(SACCT "1|0|8|\"two\nlines\"\n2|1|4|\n", "0,8 1,4"),
        READS("JobName|Submit|Elapsed\n\"a|0|8\nb|1|4\nc\"|2|5\n", "0,8 1,4 2,5"),
        READS("name,release,size\n\"a\nb\",0,8\n", "0,8"),
        REFUSES("release,size,note\n0,8,\"a\n1,4,3.5\"\n", "f:2: a quote in \"0,8,\"a\" makes one cell"),
        REFUSES("name\trelease\tsize\nz\t0\t1\n\"a\t0\t8\nb\"\t1\t4\n", "f:3: a quote"),
        REFUSES("release,size,\"note\n0,8,5\"\n1,4,x\n", "f:1: a quote"),
        REFUSES(SACCT "1|0|8|a|b\n", "sacct --delimiter"),
        REFUSES("JobID|JobName|Submit|Elapsed\n1|a|0|8\n2|cd x\nmake|1|4\n", "line break",
                .skip_missing = true),
        REFUSES("release,size,cores\n0,8,1\nrelease,size,cores\n",
                "f:3: \"release,size,cores\" is a second header"),
        REFUSES("release,size\n0,8\nBurst,Arrival\n", "second header"),
        REFUSES("\"release\",\"size\"\n\"a\",0,8\n", "row names"),

        REFUSES("JobID|Submit|Elapsed\n123456789012|0|8\n12345678901+|0|8\n",
                "f:3: \"12345678901+\" may be a step"),
        REFUSES("JobID|JobName|Submit|Elapsed\n12345678901+|a|0|8\n12345678901+|batch|0|8\n", "JobID"),
        REFUSES("JobName,Submit,End\na,1,9\nextern,1,9\n", "JobID", .end_column = "End"),
        REFUSES("[{\"job_name\": \"batch\", \"submit\": 0, \"elapsed\": 8}]", "JobID"),
        READS("JobID|Submit|Elapsed\n12|0|8\n13|1|4\n12.ba+|0|8\n14+0|2|1\n14+0.0|2|1\n", "0,8 1,4 2,1"),
        READS("JobID|Submit|End\n12|1|9\n12.0|2|9\n", "1,8", .end_column = "End"),
        READS("JobID|JobName|Submit|Elapsed\n12|batch|0|8\n", "0,8"),
        READS("job name,arrival,burst\nbatch,0,8\n", "0,8"),
        NOTES("Partition|Submit|Elapsed\nbatch|0|8\nbatch|1|4\n", "JobID would show steps: 2"),
        NOTES("JobID|Submit|Elapsed\n12345678901+|0|8\n", "JobID would show steps: 1"),

        NOTES("submit,size,Wall clock (s)\n0,64,8\n", "\"Wall clock (s)\" was passed over: --size-column"),
        NOTES("release size\n0 8\n#1 4\n// 2 2\n# the end\n", "as comments: 2"),
        NOTES(SACCT "1|0|8|\"a\n2|1|4|b\"\n", "plain characters: 1"),
        NOTES("submit,size,end\n0,64,8\n", "--end-column"),
        NOTES("r,p,w\n0,8,2\n", "\"w\" was passed over"),
        NOTES("release,size,\u03b5\n0,8,0.5\n", "--eps"),
        NOTES("Instance,release,size\n1,0,8\n2,0,4\n", "one instance"),
        NOTES("[{\"epsilon\": 0.5, \"release\": 0, \"size\": 8}]", "--eps"),
        NOTES("submit,size,walltime,user\n0,64,8,a\n", "", .size_column = "walltime"),
        NOTES("id,submit,runtime,end,runtime estimate\n1,0,8,9,7\n", ""),

        REFUSES("04/01/2025 10:00:05;Q;7.head;queue=a\n04/01/2025 10:01:05;E;7.head;user=u start=5\n", "PBS"),
        REFUSES("Job Id: 7.head\n    Job_Name = a\n", "PBS"),
        REFUSES("# Version: 8.1.9\nall.q:n:g:u:a,b:7:sge:0:1741000000:1741000005:1741000065:0\n",
                "Grid Engine"),
        REFUSES("==========\nqname        all.q\nhostname     n1\n", "Grid Engine"),
        REFUSES("\"JOB_FINISH\" \"10.1\" 1741000065 7 500 0 1 1741000000 0 0 1741000005\n", "LSF"),
    };
    all_hold(examples, COUNT(examples));
}

#define ENDS(text, jobs, ...) READS(text, jobs, .end_column = "end", __VA_ARGS__)
#define GAPS(text, jobs, ...) READS(text, jobs, .gap_column = "gap", __VA_ARGS__)

static void ends_gaps_and_missing_values(void **state) {
    (void)state;
    static const example examples[] = {
        ENDS("release,end\n1,9\n2,2\n2.5,4\n3,7\n", "1,8 5/2,3/2 3,4 -1"),
        ENDS("release,start,end\n1,2,9\n", "1,7/2", .start_column = "start", .size_scale = "1/2"),
        ENDS("start,end\n1,9\n", "1,8", .release_column = "start", .start_column = "start"),
        ENDS("submit,end\n2024-02-28T23:59:59Z,2024-03-01T01:00:00+01:00\n", "0,86401"),
        ENDS("submit (s),start_ms,end\n1,2000,2500\n", "1,1/2", .start_column = "start"),
        ENDS("release;end\n1.000;2.000\n1,5;2\n", "1000,1000 3/2,1/2"),
        ENDS("release,end,estimate\n1,9,3\n", "1,8,3", .predicts = true),
        ENDS("[{\"submit\": 1, \"end\": 9}]", "1,8"),
        ENDS("release,start,end\n1,0,9\n2,None,9\n3,4,0\n4,5,\n5,6,8\n", "5,2 -4", .start_column = "start",
             .skip_missing = true),
        ENDS("release,start,end\n1,0,9\n", "!--skip-missing", .start_column = "start"),
        ENDS("release,end\n5,4\n", "!f:2: end \"4\" is before", .skip_missing = true),
        ENDS("release,end\n2024-01-01,4\n", "!write all alike"),
        ENDS("release (s),end (ms)\n1,4000\n", "!not in one unit"),
        ENDS("release,start,end\n0,20240229235958,20240301000000\n", "!may be dates",
             .start_column = "start"),
        ENDS("release,end\n0,1\n", "!keep one", .size_column = "2"),
        ENDS("release,end\n0,1\n", "!cannot be both end and start", .start_column = "2"),
        ENDS("release,stop\n0,1\n", "!--end-column: no \"end\""),
        READS("1,2,9\n", "1,7", .release_column = "1", .start_column = "2", .end_column = "3"),
        REFUSES("release,start,size\n0,1,2\n", "only with --end-column", .start_column = "2"),
        REFUSES("release,finish\n0,1\n", "--end-column"),
        REFUSES("submit,finish\n2024-01-01,2024-01-02\n", "--end-column", .size_column = "finish"),

        GAPS("gap,size\n2,8\n0.5,0\n1,\n3,4\n0,1\n", "2,8 13/2,4 13/2,1 -2", .skip_missing = true),
        GAPS("gap,size\n-,8\n3,4\n", "0,8 3,4"),
        GAPS("gap,size\n13:00:00,8\n00:00:01,4\n", "46800,8 46801,4"),
        GAPS("gap (ms),size (s)\n500,8\n250,4\n", "1/2,8 3/4,4"),
        GAPS("gap;size\n1.000;8\n0,5;4\n", "1000,8 2001/2,4"),
        GAPS("gap,end\n1,3\n1,7\n", "1,2 2,5", .end_column = "end"),
        GAPS("gap,size\n1,8\n,NA\n", "!f:3: gap", .skip_missing = true),
        GAPS("gap,size\n5,8\n-2,4\n", "!f:3: gap \"-2\""),
        GAPS("gap,size\n2024-01-01,8\n", "!no length of time"),
        GAPS("gap,size\n1,8\n", "!keep one", .release_column = "1"),
        READS("3 8\n1 4\n", "8,3 12,1", .gap_column = "2"),
        REFUSES("interarrival,size\n1,8\n", "--gap-column"),

        READS("release,size\n0,8\n1,\n2,-1\n3,-1.0\n4,Unknown\n5,N/A\n6,nan\nNaT,NULL\n7,\\N\n8,2\n",
              "0,8 8,2 -8", .skip_missing = true),
        READS("[[0, null], [1, NaN], [2, \"\"], [3, 4]]", "3,4 -3", .skip_missing = true),
        READS("release,size,estimate\n0,8,UNLIMITED\n1,4,3\n", "1,4,3 -1", .skip_missing = true,
              .predicts = true),
        NOTES("release,size\n0,8\n1,\n2,0\n", "want of a size: 1", .skip_missing = true),
        REFUSES("release,size\n0,8\n1,-2\n", "is negative", .skip_missing = true),
        REFUSES("release,size\n0,8\n1,8x\n", "is not a number", .skip_missing = true),
        REFUSES("release,size\n0,8\n,4\n", "the release is missing", .skip_missing = true),
        REFUSES("release,size\n0,-1\n", "--skip-missing"),
        REFUSES("release,size\n0,Unknown\n", "--skip-missing"),
    };
    all_hold(examples, COUNT(examples));
}

/* Writes a decimal above 0, and sets `value` to it. */
static void write_random_decimal(FILE *file, mpq_ptr value, uint64_t *seed, size_t round) {
    uint64_t bits = test_random(seed, 20 + round % 40);
    unsigned long units = 1 + test_random(seed, 1ULL << bits);
    int decimals = (int)test_random(seed, 1 + round % 12);
    unsigned long power = 1;
    for (int i = 0; i < decimals; i++)
        power *= 10;
    unsigned long fraction = test_random(seed, power);
    fprintf(file, "%lu", units);
    if (decimals > 0)
        fprintf(file, ".%.*lu", decimals, fraction);
    mpq_set_ui(value, units, power);
    mpz_mul_ui(mpq_numref(value), mpq_numref(value), power);
    mpz_add_ui(mpq_numref(value), mpq_numref(value), fraction);
    mpq_canonicalize(value);
}

/* Some rows take the fast path and some do not. The first file is long enough to move the window. */
static void random_decimals_are_read_exactly(void **state) {
    (void)state;
    uint64_t seed = 1;
    SCOPED(mpq_t, value);
    for (size_t round = 0; round < test_rounds(40); round++) {
        size_t cells = round == 0 ? 160000 : 2 + 2 * test_random(&seed, 50);
        text_stream file, expected;
        memory_stream(&file);
        memory_stream(&expected);
        for (size_t i = 0; i < cells; i++) {
            write_random_decimal(file.stream, value, &seed, round);
            fputs(i % 2 == 0 ? "," : "                     \r\n", file.stream);
            gmp_fprintf(expected.stream, "%s%Qd", sign_before(i, 2), value);
        }
        owned char *text = memory_text(&file);
        owned char *jobs = memory_text(&expected);
        assert_true(holds(&(example){.text = text, .expected = jobs}));
    }
}

static void sorting_is_stable_at_any_length(void **state) {
    (void)state;
    uint64_t seed = 3;
    instance instance;
    instance_init(&instance);
    for (size_t round = 0; round < test_rounds(63); round++) {
        instance_reset(&instance);
        int64_t releases[2000] = {0};
        int64_t half = 1LL << (round % 63);
        size_t jobs = 2 + test_random(&seed, COUNT(releases) - 1);
        for (size_t j = 0; j < jobs; j++) {
            releases[j] = (int64_t)test_random(&seed, 2 * (uint64_t)half) - half;
            instance_add_ticks(&instance, releases[j], (int64_t)j + 1);
        }
        instance_sort(&instance);
        for (size_t j = 0; j < instance.jobs; j++) {
            size_t row = instance_row(&instance, j);
            assert_int_equal(instance.release[j], releases[row]);
            assert_int_equal(instance.size[j], row + 1);
            if (j == 0)
                continue;
            assert_true(instance.release[j - 1] <= instance.release[j]);
            if (instance.release[j - 1] == instance.release[j])
                assert_true(instance.size[j - 1] < instance.size[j]);
        }
    }
    instance_clear(&instance);
}

static void calendar_agrees_with_the_c_library(void **state) {
    (void)state;
    uint64_t seed = 2;
    const time_t from_1600_to_1970 = 11676096000;
    setenv("TZ", "UTC0", 1);
    for (size_t round = 0; round < test_rounds(300); round++) {
        time_t moment = (time_t)test_random(&seed, 30000000000) - 10000000000;
        char text[100], jobs[60];
        strftime(text, sizeof text,
                 round % 2 == 1 ? "1600-01-01,1\n%FT%T,1" : "1600-01-01,1\n%a %d %b %Y %r,1",
                 gmtime(&moment));
        snprintf(jobs, sizeof jobs, "0,1 %ld,1", moment + from_1600_to_1970);
        assert_true(holds(&(example){.text = text, .expected = jobs}));
    }
}

#define PREDICTS(text, jobs, ...) READS(text, jobs, .predicts = true, __VA_ARGS__)
#define SWF_ASKING(time) " 1 -1 -1 -1 " time " -1 1 -1 -1 -1 -1 -1 -1 -1\n"

static void predictions(void **state) {
    (void)state;
    static const example examples[] = {
        READS("release,size,estimate\n0,8,soon\n", "0,8"),
        REFUSES("0,8,9\n", "the 3 columns"),
        PREDICTS("Estimate,release,size\n9,3,8\n1/3,0,4\n2.25,1,1\n7,2,5\n", "3,8,9 0,4,1/3 1,1,9/4 2,5,7"),
        PREDICTS("release,predicted_size,size\n0,9,8\n1,1e30,2\n2,3,4\n",
                 "0,8,9 1,2,1000000000000000000000000000000 2,4,3"),
        PREDICTS("release,size,guess\n0,8,9\n", "0,8,9", .prediction_column = "guess"),
        PREDICTS("release,size\n0,8\n", "0,8,8", .prediction_column = "size"),
        PREDICTS("release,size\n0,8\n", "!cannot be both release and prediction", .prediction_column = "1"),
        PREDICTS("release,estimate\n0,8\n", "!cannot be both size and prediction", .size_column = "2"),
        PREDICTS("release,size\n0,8\n", "!f:1: the policy uses predictions"),
        PREDICTS("release,size,estimate,prediction\n0,8,1,2\n", "!could be the prediction"),
        PREDICTS("release,size,prediction\n0,8,9\n1,4\n", "!f:3: the prediction is missing"),
        PREDICTS("release,size,prediction\n0,8,9\n1,4,0\n", "!f:3: prediction \"0\" is not above 0"),
        PREDICTS("release,size,prediction\n0,8,-1\n", "!is not above 0"),
        PREDICTS("release,size,prediction\n0,8,2024-02-29\n", "!is a date"),
        PREDICTS("release,size,prediction\n0,8,9\n1,0,\n", "0,8,9 -1"),
        PREDICTS("release;size;prediction\n0;8;1.234\n1;4;2,5\n", "0,8,1234 1,4,5/2"),
        PREDICTS("0,8,9\n1,4,2\n", "0,8,9 1,4,2"),
        PREDICTS("9 0 8\n", "0,8,9", .prediction_column = "1"),
        PREDICTS("0,8\n", "0,8,8", .prediction_column = "2"),
        PREDICTS("0,8\n", "!has none"),
        PREDICTS("0,8,9,1\n", "!--prediction-column"),
        PREDICTS("0,1 200,1 300\n", "!reads two ways"),
        PREDICTS("# release estimate size\n# of May\n0,9,8\n", "!names the prediction first"),
        PREDICTS("release,size,prediction\n0,8,9\n1,2,3\n", "0,4,9/2 1,1,3/2", .size_scale = "1/2"),
        PREDICTS("release (s),size (ms),prediction\n1,500,250\n", "1,1/2,1/4"),
        PREDICTS("release (ms),size (ms),prediction (s)\n1,500,2\n", "1,500,2000"),
        PREDICTS("Submit,Elapsed,TimelimitRaw\n0,00:01:30,2\n", "0,90,120",
                 .prediction_column = "TimelimitRaw"),
        PREDICTS("release,size,prediction\n0,8,00:01:00\n", "0,8,60"),
        PREDICTS("release,size,prediction (ms)\n0,8,9\n", "!may not be in one unit"),
        PREDICTS("1 0 0 8" SWF_ASKING("60") "2 1 0 4" SWF_ASKING("-1") "3 2 0 4" SWF_ASKING("0"),
                 "0,8,60 -2"),
        PREDICTS("1 0 0 8" SWF_REST, "!no job has one under \"requested time\""),
        PREDICTS("1 0 0 8" SWF_REST, "0,8,8", .prediction_column = "run time"),
        PREDICTS("[[0, 8, 0.1], [\"1/2\", 4, 3]]", "0,8,1/10 1/2,4,3"),
        PREDICTS("{\"predicted\": 9, \"release\": 0, \"size\": 8}", "0,8,9"),
        PREDICTS("{\"release\": 0, \"size\": 8, \"estimate\": 9}\n{\"release\": 0, \"size\": 8}",
                 "!f:2: the prediction is missing"),
        PREDICTS("{\"instance\": [[0, 8, 9]], \"tail\": {\"start\": 1, \"size\": 1, \"count\": 2}}",
                 "!have no predictions"),
    };
    all_hold(examples, COUNT(examples));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(layouts),
        cmocka_unit_test(columns),
        cmocka_unit_test(numbers),
        cmocka_unit_test(times),
        cmocka_unit_test(swf),
        cmocka_unit_test(json),
        cmocka_unit_test(no_row_is_lost_or_invented),
        cmocka_unit_test(ends_gaps_and_missing_values),
        cmocka_unit_test(predictions),
        cmocka_unit_test(random_decimals_are_read_exactly),
        cmocka_unit_test(sorting_is_stable_at_any_length),
        cmocka_unit_test(calendar_agrees_with_the_c_library),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
