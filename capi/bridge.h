/* What the Go side needs from C. None of it is exported. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "matroidint.h"

void bridge_set_error(const char *message, size_t length, const char *argument, size_t argument_length,
                      const mi_error *details);

#define BRIDGE_UNANSWERED INT64_MIN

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

static inline int32_t bridge_change(uintptr_t change, uintptr_t state, int64_t element) {
    return ((int32_t (*)(void *, int64_t))change)((void *)state, element);
}

/* An incremental set has can_add, add and remove. A backtracking one has try_add, no add, and undo. */
typedef struct {
    uintptr_t ask, add, take_back;
} bridge_steps;

enum { BRIDGE_ASK, BRIDGE_ADD, BRIDGE_TAKE_BACK, BRIDGE_STEPS };

/* How far a loop came, and what its last callback did. */
typedef struct {
    int64_t tried, answer;
    int32_t step, status;
} bridge_end;

static inline int32_t bridge_take_back(bridge_steps steps, uintptr_t state, int64_t element) {
    if (steps.add) return bridge_change(steps.take_back, state, element);
    return ((int32_t (*)(void *))steps.take_back)((void *)state);
}

/* The loop of a kinds.looper. It runs here because a crossing from Go costs more than a typical callback. */
static inline bridge_end bridge_try_each(bridge_steps steps, uintptr_t state, const int32_t *leaving, int64_t leaving_count,
                                         const int32_t *list, int64_t count, bool *fits, int64_t most, bool keep) {
    bridge_end end = {0, 0, BRIDGE_TAKE_BACK, 0};
    while (leaving_count > 0 && !end.status) end.status = bridge_take_back(steps, state, leaving[--leaving_count]);
    for (; end.tried < count && most > 0 && !end.status; end.tried++) {
        int64_t element = list[end.tried];
        end.step = BRIDGE_ASK, end.answer = BRIDGE_UNANSWERED;
        end.status = ((int32_t (*)(void *, int64_t, int64_t *))steps.ask)((void *)state, element, &end.answer);
        if (end.status || end.answer == BRIDGE_UNANSWERED) break;
        fits[end.tried] = end.answer != 0;
        if (!end.answer) continue;
        most--;
        if (keep && steps.add) {
            end.step = BRIDGE_ADD, end.status = bridge_change(steps.add, state, element);
        } else if (!keep && !steps.add) {
            end.step = BRIDGE_TAKE_BACK, end.status = bridge_take_back(steps, state, element);
        }
    }
    return end;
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
