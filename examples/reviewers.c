/* Two reviews for each paper, and one or two for each reviewer, at the greatest total affinity. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include <matroidint.h>

int main(void) {
    const float affinity[2][3] = {{9, 8, 7}, {9, -INFINITY /* a conflict */, 6}};
    const int64_t one = 1, two = 2;

    mi_matching_problem problem = MI_MATCHING_PROBLEM_INIT;
    problem.rows = 2;
    problem.columns = 3;
    problem.entries = affinity;
    problem.entry_type = MI_FLOAT32;
    problem.row_loads = (mi_loads){&two, 1, &two, 1};
    problem.column_loads = (mi_loads){&two, 1, &one, 1};

    mi_matching matching = MI_MATCHING_INIT;
    if (mi_match(&problem, NULL, &matching) || mi_match_verify(&problem, NULL, &matching)) {
        fprintf(stderr, "%s\n", mi_last_error());
        return 1;
    }
    printf("affinity %g\n", matching.value);
    for (int64_t i = 0; i < matching.size; i++) {
        printf("paper %" PRId64 ": reviewer %" PRId64 "\n", matching.rows[i], matching.columns[i]);
    }
    return mi_matching_free(&matching);
}
