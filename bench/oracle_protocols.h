/* The matroids of oracle_sets.h behind each protocol of callbacks, with a count of the calls. */
#include <matroidint.h>

#include "oracle_sets.h"

static int64_t calls, passed; /* passed counts the elements of whole sets */

/* ---- Whole sets ---- */

static int32_t rank(void *s, const int64_t *set, int64_t count, int64_t *answer) {
    calls++, passed += count, *answer = 0;
    for (int64_t i = 0; i < count; i++) *answer += push(s, set[i]);
    for (int64_t i = 0; i < *answer; i++) pop(s);
    return 0;
}

static int32_t independent(void *s, const int64_t *set, int64_t count, int64_t *answer) {
    rank(s, set, count, answer);
    *answer = *answer == count;
    return 0;
}

/* ---- Backtracking ---- */

static int32_t open_stack(void *of, void **state) { return *state = new_stack(of), 0; }
static int32_t try_add(void *s, int64_t e, int64_t *added) { return calls++, *added = push(s, e), 0; }
static int32_t undo(void *s) { return calls++, pop(s), 0; }

/* ---- Incremental forests: rooted trees, in which a circuit is a path ---- */

typedef struct {
    const int64_t *ends;
    struct {
        int32_t parent, edge; /* -1 at a root */
    } up[];
} trees;

static int32_t open_trees(void *user, void **state) {
    const matroid *of = user;
    trees *t = zeros(sizeof *t + of->places * sizeof *t->up, 1);
    t->ends = of->ends;
    memset(t->up, -1, of->places * sizeof *t->up);
    return *state = t, 0;
}

static int32_t climb(const trees *t, int32_t v, int32_t *depth) {
    for (*depth = 0; t->up[v].parent >= 0; ++*depth) v = t->up[v].parent;
    return v;
}

static int32_t can_link(void *state, int64_t e, int64_t *answer) {
    trees *t = state;
    int32_t depth;
    return calls++, *answer = climb(t, t->ends[2 * e], &depth) != climb(t, t->ends[2 * e + 1], &depth), 0;
}

/* The end that is nearer its root becomes the root, and hangs from the other. */
static int32_t link_trees(void *state, int64_t e) {
    trees *t = state;
    int32_t a = t->ends[2 * e], b = t->ends[2 * e + 1], depth_a, depth_b;
    climb(t, a, &depth_a), climb(t, b, &depth_b);
    for (int32_t v = depth_a <= depth_b ? a : b, parent = a + b - v, edge = e; v >= 0;) {
        int32_t next = t->up[v].parent, next_edge = t->up[v].edge;
        t->up[v].parent = parent, t->up[v].edge = edge;
        parent = v, edge = next_edge, v = next;
    }
    return calls++, 0;
}

static int32_t cut(void *state, int64_t e) {
    trees *t = state;
    int32_t child = t->ends[2 * e + (t->up[t->ends[2 * e]].edge != e)];
    t->up[child].parent = t->up[child].edge = -1;
    return calls++, 0;
}

static int32_t path(void *state, int64_t e, int64_t *out, int64_t room, int64_t *count) {
    trees *t = state;
    int32_t at[2] = {t->ends[2 * e], t->ends[2 * e + 1]}, depth[2];
    climb(t, at[0], &depth[0]), climb(t, at[1], &depth[1]);
    for (*count = 0; at[0] != at[1] && *count < room;) {
        int lower = depth[1] > depth[0];
        out[(*count)++] = t->up[at[lower]].edge;
        at[lower] = t->up[at[lower]].parent, depth[lower]--;
    }
    return calls++, 0;
}

/* ---- Incremental sets of the other families: a stack that is unwound and built again ---- */

typedef struct {
    stack *stack;
    int64_t members[]; /* in the stack's order */
} replay;

static int32_t open_replay(void *user, void **state) {
    const matroid *of = user;
    replay *r = zeros(sizeof *r + of->places * sizeof *r->members, 1);
    r->stack = new_stack(of);
    return *state = r, 0;
}

static void close_replay(void *r) { free_stack(((replay *)r)->stack), free(r); }

static void unwind(stack *s, int64_t count) {
    while (s->count > count) pop(s);
}

static void restore(replay *r, int64_t count) {
    while (r->stack->count < count) push(r->stack, r->members[r->stack->count]);
}

static int32_t can_add(void *state, int64_t e, int64_t *answer) {
    replay *r = state;
    *answer = push(r->stack, e);
    if (*answer) pop(r->stack);
    return calls++, 0;
}

static int32_t add(void *state, int64_t e) {
    replay *r = state;
    r->members[r->stack->count] = e;
    return calls++, !push(r->stack, e);
}

static int32_t drop(void *state, int64_t e) {
    replay *r = state;
    int64_t left = r->stack->count - 1, at = left;
    while (r->members[at] != e) at--;
    unwind(r->stack, at);
    memmove(r->members + at, r->members + at + 1, (left - at) * sizeof e);
    restore(r, left);
    return calls++, 0;
}

/* After the part of the circuit that is known, the first member that does not fit is in it too. */
static int32_t circuit(void *state, int64_t e, int64_t *out, int64_t room, int64_t *count) {
    replay *r = state;
    int64_t size = r->stack->count;
    unwind(r->stack, 0);
    out[0] = e;
    for (*count = 1; *count < room && push(r->stack, out[*count - 1]); ++*count) {
        int64_t at = 0;
        while (push(r->stack, r->members[at])) at++;
        out[*count] = r->members[at];
        unwind(r->stack, *count);
    }
    unwind(r->stack, 0);
    restore(r, size);
    return calls++, 0;
}

/* NULL if there is no such protocol. */
static mi_matroid *by_callbacks(const char *protocol, int64_t n, matroid *of) {
    mi_matroid *made = NULL;
    if (!strcmp(protocol, "backtracking")) {
        mi_backtracking own = {sizeof own, of, open_stack, try_add, undo, free_stack};
        mi_backtracking_new(n, &own, &made);
    } else if (!strcmp(protocol, "incremental")) {
        mi_incremental rooted = {sizeof rooted, of, open_trees, can_link, link_trees, cut, path, free};
        mi_incremental replayed = {sizeof replayed, of, open_replay, can_add, add, drop, circuit, close_replay};
        mi_incremental_new(n, of->family == FOREST ? &rooted : &replayed, &made);
    } else {
        mi_oracle own = MI_ORACLE_INIT;
        own.user = new_stack(of);
        if (!strcmp(protocol, "rank")) own.rank = rank;
        if (!strcmp(protocol, "independent")) own.independent = independent;
        mi_oracle_new(n, &own, &made);
    }
    return made;
}
