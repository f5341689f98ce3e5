/* Some cells read two ways, such as 1,234 and 01/02/2024, until another cell of the file settles it. */
#pragma once
#include "base/exact.h"
#include "input/span.h"

typedef enum { ORDER_UNKNOWN, DAY_FIRST, MONTH_FIRST } date_order;

/* How this file writes its values, as far as its cells have shown. */
typedef struct {
    char decimal_mark;  /* '.', ',' or 0 */
    bool presume_point; /* while there is no mark, 1.234 is not in doubt */
    date_order order;
} conventions;

/* From best to worst. Each but the first comes with a message, to which the caller adds the cell. */
typedef enum { VALUE_READ, VALUE_IN_DOUBT, VALUE_REFUSED } value_state;

static inline value_state value_refuse(failure *failure, const char *reason) {
    failure_format(failure, "%s", reason);
    return VALUE_REFUSED;
}
