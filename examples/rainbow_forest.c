/* The heaviest forest with at most one edge of each colour. The colours are a callback here, to
 * show one; mi_partition_new would be faster. */
#include <inttypes.h>
#include <stdio.h>

#include <matroidint.h>

enum { EDGES = 4, COLOURS = 3 };

static int32_t count_colours(void *user, const int64_t *set, int64_t count, int64_t *rank) {
    const int *colour = user;
    int seen[COLOURS] = {0};
    *rank = 0;
    for (int64_t i = 0; i < count; i++) *rank += !seen[colour[set[i]]]++;
    return 0;
}

int main(void) {
    int colour[EDGES] = {0, 0, 1, 2};
    const int64_t ends[2 * EDGES] = {0, 1, 1, 2, 0, 2, 2, 3};
    const int64_t weights[EDGES] = {3, 5, 4, 1};

    mi_oracle oracle = MI_ORACLE_INIT;
    oracle.user = colour;
    oracle.rank = count_colours;
    mi_matroid *colours = NULL, *forests = NULL;
    mi_status status = mi_oracle_new(EDGES, &oracle, &colours);
    if (status == MI_OK) status = mi_graphic_new(ends, EDGES, &forests);

    mi_problem problem = MI_PROBLEM_INIT;
    problem.first = colours;
    problem.second = forests;
    problem.int_weights = weights;
    problem.weight_count = EDGES;
    mi_result result = MI_RESULT_INIT;
    if (status == MI_OK) status = mi_intersect(&problem, NULL, &result);
    if (status == MI_OK) status = mi_verify(&problem, NULL, &result);

    if (status == MI_OK) {
        printf("value %" PRId64 ", bound %" PRId64 ", edges", result.int_value, result.int_bound);
        for (int64_t i = 0; i < result.size; i++) printf(" %" PRId64, result.indices[i]);
        printf("\n");
    } else {
        fprintf(stderr, "%s\n", mi_last_error());
    }
    mi_result_free(&result);
    mi_matroid_free(colours);
    mi_matroid_free(forests);
    return status != MI_OK;
}
