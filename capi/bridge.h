/* What the Go side needs from C. None of it is exported. */
#pragma once

#include <stddef.h>

#include "matroidint.h"

void bridge_set_error(const char *message, size_t length, const char *argument, size_t argument_length,
                      const mi_error *details);

/* Go cannot call a function pointer, so these do. */
static inline int32_t bridge_query(mi_query_fn query, uintptr_t user, const int64_t *set, int64_t count, int64_t *answer) {
    return query((void *)user, set, count, answer);
}

static inline int32_t bridge_progress(mi_progress_fn progress, uintptr_t user, double value, double bound, double seconds) {
    return progress((void *)user, value, bound, seconds);
}

static inline int32_t bridge_open(uintptr_t open, uintptr_t user, uintptr_t *state) {
    void *opened = NULL;
    int32_t status = ((int32_t (*)(void *, void **))open)((void *)user, &opened);
    *state = (uintptr_t)opened;
    return status;
}

static inline int32_t bridge_can_add(uintptr_t can_add, uintptr_t state, int64_t element, int64_t *answer) {
    return ((int32_t (*)(void *, int64_t, int64_t *))can_add)((void *)state, element, answer);
}

static inline int32_t bridge_change(uintptr_t change, uintptr_t state, int64_t element) {
    return ((int32_t (*)(void *, int64_t))change)((void *)state, element);
}

static inline int32_t bridge_circuit(uintptr_t circuit, uintptr_t state, int64_t element, int64_t *out, int64_t room,
                                     int64_t *count) {
    return ((int32_t (*)(void *, int64_t, int64_t *, int64_t, int64_t *))circuit)((void *)state, element, out, room, count);
}

static inline void bridge_close(uintptr_t close, uintptr_t state) {
    ((void (*)(void *))close)((void *)state);
}

static inline int32_t bridge_with_struct(uintptr_t callback, uintptr_t user, void *argument) {
    return ((int32_t (*)(void *, void *))callback)((void *)user, argument);
}

static inline int32_t bridge_keep(uintptr_t keep, uintptr_t user, const int64_t *rows, int64_t count, int64_t only) {
    return ((int32_t (*)(void *, const int64_t *, int64_t, int64_t))keep)((void *)user, rows, count, only);
}
