#include "command/segments.h"
#include "command/deliver.h"
#include "sim/watch.h"

/* Jobs that share can have a number of segments that is quadratic in theirs. */
enum { MOST_SEGMENTS = 500000 };

static const char *const sides[] = {"alg", "opt"};

typedef struct {
    const instance *instance;
    monitor *monitor;
    json_t *rows;
    size_t count;
} segment_list;

static json_t *last_segment(const json_t *rows, size_t row) {
    const json_t *list = json_array_get(rows, row);
    return json_array_get(list, json_array_size(list) - 1);
}

static bool add_step(void *context, const engine *engine, mpq_srcptr end) {
    segment_list *self = context;
    json_auto_t *from = exact_to_json(&engine->now), *to = exact_to_json(end);
    for (size_t i = 0; i < engine->served_count; i++) {
        const engine_job *job = &engine->jobs[engine->served[i]];
        size_t row = instance_row(self->instance, engine->served[i]);
        json_auto_t *rate = exact_to_json(&job->rate);
        json_t *last = last_segment(self->rows, row);
        if (json_equal(json_object_get(last, "to"), from) &&
            json_equal(json_object_get(last, "rate"), rate) && object_flag(last, "known") == job->known) {
            object_put(last, "to", json_incref(to));
            continue;
        }
        list_add(json_array_get(self->rows, row),
                 json_pack("{sO sO sO sb}", "from", from, "to", to, "rate", rate, "known", job->known));
        self->count++;
    }
    progress stage = {.total = (double)engine->count, .unit = "jobs", .detail = "listing segments"};
    return self->count <= MOST_SEGMENTS &&
           monitor_advance(self->monitor, &stage,
                           (double)engine->released - (double)engine->active_count / 2);
}

bool segments_put_json(json_t *object, const claim *claim, const instance *instance, monitor *monitor,
                       failure *failure) {
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    segment_list self = {.instance = instance, .monitor = monitor};
    object_put(object, "segments", json_object());
    bool fits = instance->jobs <= MOST_SEGMENTS / 2;
    for (size_t side = 0; fits && side < COUNT(sides); side++) {
        object_put(json_object_get(object, "segments"), sides[side], self.rows = json_array());
        for (size_t j = 0; j < instance->jobs; j++)
            list_add(self.rows, json_array());
        fits = watch_steps(side ? &srpt : &claim->policy, instance, NULL, NULL, add_step, &self);
    }
    return fits || failure_set(failure,
                               "--segments: these schedules are past the limit of %d segments; give fewer "
                               "jobs, or use --completions",
                               MOST_SEGMENTS);
}

bool segments_end_at(const json_t *segments, const instance *instance, const schedule *alg,
                     const schedule *opt, failure *mismatch) {
    SCOPED(mpq_t, end);
    for (size_t side = 0; side < COUNT(sides); side++)
        for (size_t j = 0; j < instance->jobs; j++) {
            const json_t *last =
                last_segment(json_object_get(segments, sides[side]), instance_row(instance, j));
            if (!exact_from_string(end, json_object_get(last, "to")) ||
                !mpq_equal(end, (side ? opt : alg)->completion + j))
                return failure_mismatch(mismatch, "the engines differ on when %s completes job %zu",
                                        side ? "OPT" : "ALG", instance_row(instance, j) + 1);
        }
    return true;
}

void say_segments(FILE *stream, const json_t *segments) {
    say(stream, "       %6s  %-14s  %-14s  %-8s  %s\n", "job", "from", "to", "rate", "known");
    for (size_t side = 0; side < COUNT(sides); side++) {
        size_t row, i;
        const json_t *list, *segment;
        json_array_foreach(json_object_get(segments, sides[side]), row, list) {
            json_array_foreach(list, i, segment) {
                say(stream, "  %s  %6zu  %-14s  %-14s  %-8s  %s\n", side ? "OPT" : "ALG", row + 1,
                    object_text(segment, "from"), object_text(segment, "to"), object_text(segment, "rate"),
                    object_flag(segment, "known") ? "yes" : "no");
            }
        }
    }
}
