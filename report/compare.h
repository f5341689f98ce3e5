/* Two pieces of JSON that must be equal. */
#pragma once
#include "report/json.h"

/* False, with a mismatch that names the first difference. A key that either lacks is one. */
bool compare_json(const place *at, const json_t *stored, const json_t *fresh, failure *failure);
