// One problem as each kind of table, large enough for vector instructions and threads.
#include <algorithm>
#include <cassert>
#include <cmath>
#include <iostream>
#include <random>

#include <matroidint.hpp>

namespace mi = matroidint;

int main() {
    constexpr int64_t n = 600;
    std::mt19937 random(1);
    std::vector<double> x(n), y(n), distances;
    for (int64_t i = 0; i < n; i++) x[i] = random() % 1000, y[i] = random() % 1000;
    std::vector<int32_t> whole, starts = {0}, narrow;
    mi::Set rows, columns;
    for (int64_t i = 0; i < n; i++) {
        for (int64_t j = 0; j < n; j++) {
            distances.push_back(std::abs(x[i] - y[j]));
            whole.push_back(distances.back()), rows.push_back(i), columns.push_back(j), narrow.push_back(j);
        }
        starts.push_back(narrow.size());
    }
    // On a line, pairing the points in order is best.
    std::vector<double> left = x, right = y;
    std::sort(left.begin(), left.end()), std::sort(right.begin(), right.end());
    double best = 0;
    for (int64_t i = 0; i < n; i++) best += std::abs(left[i] - right[i]);

    mi::Options options;
    options.threads = 2;
    for (const mi::Table &table : {mi::Table::dense(distances.data(), n, n), mi::Table::dense(whole.data(), n, n, true),
                                   mi::Table::sparse(whole.data(), n, n, starts.data(), narrow.data()),
                                   mi::Table::list(distances.data(), n, n, rows.data(), columns.data(), n * n),
                                   mi::Table::points(x.data(), n, y.data(), n, 1)}) {
        mi::MatchingProblem problem{table, MI_SIZE_MAX, 0, true};
        const mi::Matching matching = mi::match(problem, options);
        mi::verify(problem, matching);
        assert(matching->status == MI_OPTIMAL && matching->size == n && matching->value == best);
        problem.limit = 0.5;
        try {
            mi::verify(problem, matching);
            return 1;
        } catch (const mi::Error &error) {
            assert(error.status == MI_ERROR_CERTIFICATE);
        }
    }
    std::cout << "ok\n";
}
