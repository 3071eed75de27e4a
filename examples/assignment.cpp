// The cheapest way to give each of three workers one of three jobs. Element 3 * worker + job is
// that pairing. The jobs are a lambda here, to show one; Matroid::partition would be faster.
#include <iostream>
#include <set>

#include <matroidint.hpp>

namespace mi = matroidint;

int main() {
    const auto workers = mi::Matroid::partition({0, 0, 0, 1, 1, 1, 2, 2, 2});
    const auto jobs = mi::Matroid::from_rank(9, [](const mi::Set &pairings) {
        std::set<int64_t> taken;
        for (int64_t pairing : pairings) taken.insert(pairing % 3);
        return taken.size();
    });
    mi::Problem<double> problem{workers, jobs, {4, 1, 3, 2, 0.5, 5, 3, 2, 2}};
    problem.size_rule = MI_SIZE_MAX;
    problem.minimize = true;

    const mi::Result result = mi::intersect(problem);
    mi::verify(problem, result);
    std::cout << "cost " << result->value << "\n";
    for (int64_t pairing : result) std::cout << "worker " << pairing / 3 << " does job " << pairing % 3 << "\n";
}
