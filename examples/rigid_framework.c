/* The cheapest rigid framework of bars in the plane, with a quota for each supplier.
 *
 * Joints in general position are held rigid by 2 * JOINTS - 3 bars, if no k of them have more than
 * 2k - 3 bars among them (Laman's condition). Such sets of bars form a matroid that is not built in.
 * The pebble game tests it a bar at a time, which is all that mi_backtracking asks for. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include <matroidint.h>

enum { JOINTS = 6, BARS = 2 * JOINTS - 3, OFFERS = 15, SUPPLIERS = 3, SPARE = -1 };

static const int64_t quotas[SUPPLIERS] = {4, 3, 3};
static const struct offer {
    int from, to, supplier, price;
} offers[OFFERS] = {
    {0, 1, 0, 20}, {0, 2, 0, 31}, {1, 2, 0, 22}, {3, 4, 0, 40}, {4, 5, 0, 33},
    {0, 3, 1, 30}, {1, 3, 1, 44}, {2, 4, 1, 60}, {3, 5, 1, 52}, {0, 1, 1, 35},
    {2, 3, 2, 41}, {1, 2, 2, 38}, {1, 4, 2, 80}, {0, 5, 2, 90}, {2, 5, 2, 76},
};

/* Each joint has two pebbles, and each bar is covered by a pebble from one of its ends. */
typedef struct {
    int pebbles[JOINTS][2]; /* the far end of the bar that each covers, or SPARE */
    const struct offer *bars[BARS];
    int count;
} game;

/* Makes a pebble spare, by covering its bar from the far end with one that is, or can be made so. */
static int release(game *g, int joint, int pebble, char *seen) {
    int far = g->pebbles[joint][pebble];
    if (far == SPARE) return 1;
    if (seen[far]) return 0;
    seen[far] = 1;
    for (int other = 0; other < 2; other++) {
        if (!release(g, far, other, seen)) continue;
        g->pebbles[far][other] = joint;
        g->pebbles[joint][pebble] = SPARE;
        return 1;
    }
    return 0;
}

static int32_t open_game(void *user, void **state) {
    (void)user;
    game *g = calloc(1, sizeof *g);
    if (!g) return 1;
    for (int joint = 0; joint < JOINTS; joint++) g->pebbles[joint][0] = g->pebbles[joint][1] = SPARE;
    *state = g;
    return 0;
}

/* A bar fits if all four pebbles of its ends can be spare at once. */
static int32_t try_add(void *state, int64_t element, int64_t *added) {
    game *g = state;
    const struct offer *bar = &offers[element];
    *added = 1;
    for (int i = 0; i < 4 && *added; i++) {
        char seen[JOINTS] = {0};
        seen[bar->from] = seen[bar->to] = 1;
        *added = release(g, i < 2 ? bar->from : bar->to, i % 2, seen);
    }
    if (*added) {
        g->pebbles[bar->from][0] = bar->to;
        g->bars[g->count++] = bar;
    }
    return 0;
}

/* Any covering of the other bars will do, so pebbles that have moved stay where they are. */
static int32_t undo(void *state) {
    game *g = state;
    const struct offer *bar = g->bars[--g->count];
    for (int pebble = 0; pebble < 2; pebble++) {
        if (g->pebbles[bar->from][pebble] == bar->to) g->pebbles[bar->from][pebble] = SPARE;
        if (g->pebbles[bar->to][pebble] == bar->from) g->pebbles[bar->to][pebble] = SPARE;
    }
    return 0;
}

int main(void) {
    int64_t suppliers[OFFERS], prices[OFFERS];
    for (int e = 0; e < OFFERS; e++) suppliers[e] = offers[e].supplier, prices[e] = offers[e].price;

    mi_backtracking pebble_game = MI_BACKTRACKING_INIT;
    pebble_game.open = open_game;
    pebble_game.try_add = try_add;
    pebble_game.undo = undo;
    pebble_game.close = free;
    mi_matroid *rigidity = NULL, *supply = NULL;
    mi_status status = mi_backtracking_new(OFFERS, &pebble_game, &rigidity);
    if (status == MI_OK) status = mi_matroid_check(rigidity, 1, 100, NULL, NULL); /* finds slips in callbacks */
    if (status == MI_OK) status = mi_partition_new(suppliers, OFFERS, quotas, SUPPLIERS, &supply);

    mi_problem problem = MI_PROBLEM_INIT;
    problem.first = rigidity;
    problem.second = supply;
    problem.int_weights = prices;
    problem.weight_count = OFFERS;
    problem.size_rule = MI_SIZE_EXACT;
    problem.size = BARS;
    problem.minimize = 1;
    mi_result result = MI_RESULT_INIT;
    if (status == MI_OK) status = mi_intersect(&problem, NULL, &result);

    if (status != MI_OK) {
        fprintf(stderr, "%s\n", mi_last_error());
    } else if (result.status == MI_INFEASIBLE) {
        printf("no rigid framework keeps to the quotas\n");
    } else {
        printf("price %" PRId64 ", bars", result.int_value);
        for (int64_t i = 0; i < result.size; i++) {
            const struct offer *bar = &offers[result.indices[i]];
            printf(" %d-%d (%c)", bar->from, bar->to, 'A' + bar->supplier);
        }
        printf("\n");
    }
    mi_result_free(&result);
    mi_matroid_free(rigidity);
    mi_matroid_free(supply);
    return status != MI_OK;
}
