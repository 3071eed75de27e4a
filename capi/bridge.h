/* What the Go side needs from C. None of it is exported. */
#include <stddef.h>

#include "matroidint.h"

void bridge_set_error(const char *message, size_t length, const char *argument, size_t argument_length,
                      const mi_error *details);
int32_t bridge_query(mi_query_fn query, uintptr_t user, const int64_t *set, int64_t count, int64_t *answer);
int32_t bridge_progress(mi_progress_fn progress, uintptr_t user, double value, double bound, double seconds);
int32_t bridge_open(uintptr_t open, uintptr_t user, uintptr_t *state);
int32_t bridge_can_add(uintptr_t can_add, uintptr_t state, int64_t element, int64_t *answer);
int32_t bridge_change(uintptr_t change, uintptr_t state, int64_t element);
int32_t bridge_circuit(uintptr_t circuit, uintptr_t state, int64_t element, int64_t *out, int64_t room, int64_t *count);
void bridge_close(uintptr_t close, uintptr_t state);
int32_t bridge_with_struct(uintptr_t callback, uintptr_t user, void *argument);
int32_t bridge_keep(uintptr_t keep, uintptr_t user, const int64_t *rows, int64_t count, int64_t only);
