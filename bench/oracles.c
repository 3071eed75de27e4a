/* One solve of a matroid against colours, either of which may be known only through C callbacks.
 *
 *   oracles N MATROID COLOURS WEIGHTS EPSILON [SHAPE] [cheapest] [swapped] [limit=SECONDS] [describe]
 *
 * MATROID, COLOURS  built-in, backtracking, incremental, rank or independent
 * WEIGHTS           none, ties (1 to 10), wide (1 to 10^6), sorted (wide, increasing) or float
 * SHAPE             graph (the default, a random one), grid, bicircular, binary or deadlines
 * cheapest          the cheapest of the largest sets, and not the heaviest set
 * swapped           the colours are the first matroid
 * limit             of the solve's time; 60 by default
 * describe          solves nothing, and prints each edge's ends, colour and weight
 *
 * It prints the status, the value, the seconds of processor time, the calls for each element, the
 * mean length of the sets passed, the queries for each element, and the solver. Queries are the calls
 * that the library counts: those that ask something. It fails unless the result verifies. */
#include <inttypes.h>
#include <stdio.h>
#include <time.h>

#include "oracle_protocols.h"

enum {
    CROWDING = 5, /* elements for each colour, and for each vertex of a random graph */
    ONES = 3,     /* in a vector, at most */
    DAYS = 50     /* different deadlines; the built-in matroid lists each job for each later one */
};

static int64_t n, *colours, *weights;
static matroid shaped, star; /* a colour is an edge from that colour to one extra vertex */

static void fail(const char *why) {
    fprintf(stderr, "%s\n", why);
    exit(2);
}

static int increasing(const void *a, const void *b) { return (int)(*(const int64_t *)a - *(const int64_t *)b); }

static int64_t grid_width(void) {
    int64_t width = 2;
    while (2 * width * width < n) width++;
    return width;
}

/* Row after row, until there are n edges. */
static void lay_grid(void) {
    int64_t width = grid_width();
    for (int64_t e = 0, step = 0; e < n; step++) {
        int64_t v = step / 2, down = step % 2;
        if (!down && v % width == width - 1) continue;
        shaped.ends[2 * e] = v, shaped.ends[2 * e + 1] = v + (down ? width : 1);
        shaped.places = v + width + 1;
        e++;
    }
}

static int64_t last_slot(int64_t day) { return (day + 1) * (shaped.places - 1) / DAYS; }

/* There are about as many colours as the matroid's rank, so that both bind. */
static void draw(const char *shape, int64_t heaviest) {
    int64_t palette = strcmp(shape, "grid") ? n / CROWDING : n / 2;
    if (!strcmp(shape, "binary") && palette > DIMENSIONS) palette = DIMENSIONS;
    shaped = (matroid){FOREST, palette + 1, zeros(2 * n, 8), NULL, NULL};
    star = (matroid){FOREST, palette + 1, zeros(2 * n, 8), NULL, NULL};
    colours = zeros(n, 8), weights = zeros(n, 8);
    for (int64_t e = 0; e < n; e++) {
        shaped.ends[2 * e] = random() % palette, shaped.ends[2 * e + 1] = random() % palette;
        star.ends[2 * e] = colours[e] = random() % palette, star.ends[2 * e + 1] = palette;
        weights[e] = 1 + random() % heaviest;
    }
    if (!strcmp(shape, "grid")) {
        lay_grid();
    } else if (!strcmp(shape, "bicircular")) {
        shaped.family = BICIRCULAR;
    } else if (!strcmp(shape, "binary")) {
        shaped.family = BINARY, shaped.vectors = zeros(n, sizeof(vector));
        for (int64_t i = 0; i < ONES * n; i++) {
            int64_t row = random() % palette;
            shaped.vectors[i / ONES].words[row / 64] |= (uint64_t)1 << row % 64;
        }
    } else if (!strcmp(shape, "deadlines")) {
        shaped.family = DEADLINES, shaped.due = zeros(n, 8);
        for (int64_t e = 0; e < n; e++) shaped.due[e] = last_slot(random() % DAYS);
    } else if (strcmp(shape, "graph")) {
        fail("no such shape or option");
    }
}

static void build_bicircular(mi_matroid **out) {
    int64_t *starts = zeros(n + 1, 8);
    for (int64_t e = 0; e <= n; e++) starts[e] = 2 * e;
    mi_transversal_new(starts, shaped.ends, n, out);
}

static void build_binary(mi_matroid **out) {
    int64_t *starts = zeros(n + 1, 8), *rows = zeros(ONES * n, 8), *values = zeros(ONES * n, 8), count = 0;
    for (int64_t e = 0; e < n; e++) {
        for (int row = 0; row < DIMENSIONS; row++) {
            if (shaped.vectors[e].words[row / 64] >> row % 64 & 1) rows[count] = row, values[count++] = 1;
        }
        starts[e + 1] = count;
    }
    mi_matrix matrix = MI_MATRIX_INIT;
    matrix.columns = n, matrix.starts = starts, matrix.rows = rows, matrix.int_values = values;
    mi_linear_new(&matrix, 2, out);
}

static void build_deadlines(mi_matroid **out) {
    int64_t starts[DAYS + 1] = {0}, capacities[DAYS], *members = zeros(DAYS * n, 8), count = 0;
    for (int day = 0; day < DAYS; day++) {
        capacities[day] = last_slot(day);
        for (int64_t e = 0; e < n; e++) {
            if (shaped.due[e] <= capacities[day]) members[count++] = e;
        }
        starts[day + 1] = count;
    }
    mi_laminar_new(n, starts, members, capacities, NULL, DAYS, out);
    free(members);
}

static mi_matroid *supply(const char *how, matroid *of) {
    mi_matroid *made = NULL;
    const int64_t one = 1;
    if (strcmp(how, "built-in")) made = by_callbacks(how, n, of);
    else if (of == &star) mi_partition_new(colours, n, &one, 1, &made);
    else if (of->family == FOREST) mi_graphic_new(of->ends, n, &made);
    else if (of->family == BICIRCULAR) build_bicircular(&made);
    else if (of->family == BINARY) build_binary(&made);
    else build_deadlines(&made);
    if (!made) fail(mi_last_error());
    return made;
}

static void weigh(mi_problem *problem, const char *kind) {
    if (!strcmp(kind, "none")) return;
    problem->weight_count = n;
    if (!strcmp(kind, "float")) {
        double *reals = zeros(n, sizeof *reals);
        for (int64_t e = 0; e < n; e++) reals[e] = (weights[e] - random() / (RAND_MAX + 1.0)) / 1e6;
        problem->real_weights = reals;
        return;
    }
    if (!strcmp(kind, "sorted")) qsort(weights, n, sizeof *weights, increasing);
    else if (strcmp(kind, "ties") && strcmp(kind, "wide")) fail("no such weights");
    problem->int_weights = weights;
}

static void describe(void) {
    for (int64_t e = 0; e < n; e++) {
        printf("%" PRId64 " %" PRId64 " %" PRId64 " %" PRId64 "\n", shaped.ends[2 * e], shaped.ends[2 * e + 1], colours[e], weights[e]);
    }
}

int main(int count, char **words) {
    if (count < 6) fail("usage: oracles N MATROID COLOURS WEIGHTS EPSILON [SHAPE] [cheapest] [swapped] [limit=SECONDS] [describe]");
    n = atol(words[1]);
    if (n < CROWDING) fail("too few elements");
    mi_problem problem = MI_PROBLEM_INIT;
    mi_options options = MI_OPTIONS_INIT;
    options.epsilon = atof(words[5]), options.time_limit = 60;
    const char *shape = "graph";
    int swapped = 0, describing = 0;
    for (int i = 6; i < count; i++) {
        if (!strcmp(words[i], "cheapest")) problem.size_rule = MI_SIZE_MAX, problem.minimize = 1;
        else if (!strcmp(words[i], "swapped")) swapped = 1;
        else if (!strcmp(words[i], "describe")) describing = 1;
        else if (!strncmp(words[i], "limit=", strlen("limit="))) options.time_limit = atof(strchr(words[i], '=') + 1);
        else shape = words[i];
    }
    draw(shape, strcmp(words[4], "ties") ? 1000000 : 10);
    weigh(&problem, words[4]);
    if (describing) return describe(), 0;
    mi_matroid *both[2] = {supply(words[2], &shaped), supply(words[3], &star)};
    problem.first = both[swapped], problem.second = both[!swapped];

    mi_result result = MI_RESULT_INIT;
    clock_t start = clock();
    if (mi_intersect(&problem, &options, &result)) fail(mi_last_error());
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    int64_t queries = 0;
    for (int side = 0; side < 2; side++) queries += result.independence_queries[side] + result.rank_queries[side];
    printf("%" PRId64 " %.17g %.6f %.1f %.0f %.3f %s\n", result.status, result.value, seconds, (double)calls / n,
           calls ? (double)passed / calls : 0, (double)queries / n, result.solver);
    if (mi_verify(&problem, NULL, &result)) fail(mi_last_error());
    return 0;
}
