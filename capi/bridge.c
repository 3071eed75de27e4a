/* Go cannot call a function pointer, so these do. */
#include "bridge.h"

int32_t bridge_query(mi_query_fn query, uintptr_t user, const int64_t *set, int64_t count, int64_t *answer) {
    return query((void *)user, set, count, answer);
}

int32_t bridge_progress(mi_progress_fn progress, uintptr_t user, double value, double bound, double seconds) {
    return progress((void *)user, value, bound, seconds);
}
