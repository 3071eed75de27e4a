/* What the Go side needs from C. None of it is exported. */
#include <stddef.h>

#include "matroidint.h"

void bridge_set_error(const char *message, size_t length);
int32_t bridge_query(mi_query_fn query, uintptr_t user, const int64_t *set, int64_t count, int64_t *answer);
int32_t bridge_progress(mi_progress_fn progress, uintptr_t user, double value, double bound, double seconds);
