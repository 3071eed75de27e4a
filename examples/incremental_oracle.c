/* The incremental protocol: "one person from each team", kept as an array by team, so that the
 * library passes one element at a time instead of whole sets. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include <matroidint.h>

enum { PEOPLE = 6, TEAMS = 3, NOBODY = -1 };
static const int team[PEOPLE] = {0, 0, 1, 1, 2, 2};

static int32_t open_roster(void *open_count, void **state) {
    int64_t *chosen = malloc(TEAMS * sizeof *chosen);
    if (!chosen) return 1;
    for (int t = 0; t < TEAMS; t++) chosen[t] = NOBODY;
    ++*(int *)open_count;
    *state = chosen;
    return 0;
}

static int32_t can_add(void *state, int64_t person, int64_t *answer) {
    *answer = ((int64_t *)state)[team[person]] == NOBODY;
    return 0;
}

static int32_t add(void *state, int64_t person) {
    ((int64_t *)state)[team[person]] = person;
    return 0;
}

static int32_t drop(void *state, int64_t person) {
    ((int64_t *)state)[team[person]] = NOBODY;
    return 0;
}

static int32_t circuit(void *state, int64_t person, int64_t *out, int64_t room, int64_t *count) {
    (void)room; /* at least one */
    out[0] = ((int64_t *)state)[team[person]];
    *count = 1;
    return 0;
}

int main(void) {
    int opened = 0;
    mi_incremental roster = MI_INCREMENTAL_INIT;
    roster.user = &opened;
    roster.open = open_roster;
    roster.can_add = can_add;
    roster.add = add;
    roster.remove = drop;
    roster.circuit = circuit;
    roster.close = free;

    const int64_t shift[PEOPLE] = {0, 1, 0, 2, 0, 1}, one = 1, skill[PEOPLE] = {9, 7, 8, 2, 8, 3};
    mi_matroid *teams = NULL, *shifts = NULL;
    mi_status status = mi_incremental_new(PEOPLE, &roster, &teams);
    if (status == MI_OK) status = mi_partition_new(shift, PEOPLE, &one, 1, &shifts);

    mi_problem problem = MI_PROBLEM_INIT;
    problem.first = teams;
    problem.second = shifts;
    problem.int_weights = skill;
    problem.weight_count = PEOPLE;
    mi_result result = MI_RESULT_INIT;
    if (status == MI_OK) status = mi_intersect(&problem, NULL, &result);

    if (status == MI_OK && opened > 0) {
        printf("value %" PRId64 ", bound %" PRId64 "\n", result.int_value, result.int_bound);
    } else {
        fprintf(stderr, "%s\n", mi_last_error());
    }
    mi_result_free(&result);
    mi_matroid_free(teams);
    mi_matroid_free(shifts);
    return status != MI_OK;
}
