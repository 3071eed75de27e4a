/* The independent sets of the matroids in oracles.c, as a user would write them: each takes an
 * element if it fits, and takes back the latest. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { WORDS = 4, DIMENSIONS = 64 * WORDS };

typedef enum { FOREST, BICIRCULAR, BINARY, DEADLINES } family;

typedef struct {
    uint64_t words[WORDS];
} vector;

typedef struct {
    family family;
    int32_t places;  /* vertices, coordinates or time slots; no independent set is larger */
    int64_t *ends;   /* two for each edge */
    vector *vectors; /* over GF(2) */
    int64_t *due;    /* a job takes one of the slots from 1 to this */
} matroid;

/* All but the vectors are a union-find without path compression, so that a join can be undone. */
typedef struct {
    matroid of;
    int32_t count, *parent, *size;
    int32_t *note;   /* of a root: whether its component has a cycle, or the free slot that it stands for */
    int32_t *steps;  /* for each member: the root that it changed, or its pivot */
    int32_t *before; /* for each member: the note that it overwrote */
    vector *basis;   /* by pivot */
} stack;

static void *zeros(int64_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory) abort();
    return memory;
}

static stack *new_stack(const matroid *of) {
    int64_t places = of->places;
    stack *s = zeros(1, sizeof *s);
    s->of = *of;
    s->parent = zeros(5 * places, sizeof(int32_t));
    s->size = s->parent + places, s->steps = s->size + places;
    s->note = s->steps + places, s->before = s->note + places;
    for (int32_t v = 0; v < places; v++) s->parent[v] = v, s->size[v] = 1;
    if (of->family == DEADLINES) {
        for (int32_t slot = 0; slot < places; slot++) s->note[slot] = slot;
    }
    if (of->family == BINARY) s->basis = zeros(places, sizeof(vector));
    return s;
}

static void free_stack(void *state) {
    stack *s = state;
    free(s->parent), free(s->basis), free(s);
}

static int32_t root(const stack *s, int32_t v) {
    while (s->parent[v] != v) v = s->parent[v];
    return v;
}

/* Returns the root that remains. */
static int32_t join(stack *s, int32_t a, int32_t b) {
    int32_t small = s->size[a] < s->size[b] ? a : b, large = a + b - small;
    s->parent[small] = large;
    s->size[large] += s->size[small];
    s->steps[s->count++] = small;
    return large;
}

static void renote(stack *s, int32_t v, int32_t note) {
    s->before[s->count - 1] = s->note[v];
    s->note[v] = note;
}

static int push_edge(stack *s, int64_t e) {
    int32_t a = root(s, s->of.ends[2 * e]), b = root(s, s->of.ends[2 * e + 1]);
    if (a != b) join(s, a, b);
    return a != b;
}

/* Each component may have one cycle. */
static int push_bicircular(stack *s, int64_t e) {
    int32_t a = root(s, s->of.ends[2 * e]), b = root(s, s->of.ends[2 * e + 1]);
    if (s->note[a] && s->note[b]) return 0;
    if (a == b) {
        s->steps[s->count++] = a;
        renote(s, a, 1);
    } else {
        int32_t cycles = s->note[a] + s->note[b];
        renote(s, join(s, a, b), cycles);
    }
    return 1;
}

static int push_vector(stack *s, int64_t e) {
    vector rest = s->of.vectors[e];
    for (int word = 0; word < WORDS; word++) {
        while (rest.words[word]) {
            int32_t pivot = 64 * word + __builtin_ctzll(rest.words[word]);
            if (!s->basis[pivot].words[word]) {
                s->basis[pivot] = rest;
                s->steps[s->count++] = pivot;
                return 1;
            }
            for (int i = 0; i < WORDS; i++) rest.words[i] ^= s->basis[pivot].words[i];
        }
    }
    return 0;
}

/* A job takes the latest free slot that is in time. Slot 0 stands for none. */
static int push_job(stack *s, int64_t e) {
    int32_t late = root(s, s->of.due[e]);
    if (s->note[late] == 0) return 0;
    int32_t early = root(s, s->note[late] - 1), slot = s->note[early];
    renote(s, join(s, late, early), slot);
    return 1;
}

static int push(stack *s, int64_t e) {
    if (s->of.family == FOREST) return push_edge(s, e);
    if (s->of.family == BICIRCULAR) return push_bicircular(s, e);
    return s->of.family == BINARY ? push_vector(s, e) : push_job(s, e);
}

static void pop(stack *s) {
    int32_t step = s->steps[--s->count];
    if (s->of.family == BINARY) {
        memset(&s->basis[step], 0, sizeof(vector));
        return;
    }
    int32_t large = s->parent[step];
    if (large != step) s->size[large] -= s->size[step];
    if (s->of.family != FOREST) s->note[large] = s->before[s->count];
    s->parent[step] = step;
}
