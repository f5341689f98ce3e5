#include "report/results/replay.h"

static const shape replayed_shape = OBJECT_SHAPE(
    replayed_report, FIELD(replayed_report, name), FIELD(replayed_report, command),
    FIELD(replayed_report, conclusion, .key = "verdict"));

const shape replay_shape = OBJECT_SHAPE(
    replay_result, FIELD(replay_result, reproduced), FIELD_AS(replay_result, report, &replayed_shape),
    FIELD(replay_result, partial), FIELD(replay_result, scope, .presence = OR_NULL),
    FIELD_AS(replay_result, on_trust, POINTER_TO(&text_list_shape), .presence = OR_NULL),
    FIELD(replay_result, mismatch, .presence = OR_NULL),
    FIELD_AS(replay_result, counterexample, POINTER_TO(&counterexample_shape), .presence = UNLESS_EMPTY));
