// Exceptions from lambdas come out as themselves, and a derived matroid keeps its lambda alive.
#include <cassert>
#include <iostream>

#include <matroidint.hpp>

namespace mi = matroidint;

struct Mine {};

template <class Exception, class Work>
bool throws(Work work) {
    try {
        work();
    } catch (const Exception &) {
        return true;
    }
    return false;
}

int main() {
    const auto any = mi::Matroid::uniform(3, 3);
    const auto throwing = mi::Matroid::from_independence(3, [](const mi::Set &) -> bool { throw Mine{}; });
    assert(throws<Mine>([&] { mi::intersect(mi::Problem<>{any, throwing}); }));

    const auto nested = mi::Matroid::from_rank(3, [&](const mi::Set &set) { return throwing.rank(set); });
    assert(throws<Mine>([&] { nested.rank({0}); }));

    mi::Options options;
    options.progress = [](double, double, double) { throw Mine{}; };
    assert(throws<Mine>([&] { mi::intersect(mi::Problem<>{any, any}, options); }));
    assert(throws<mi::Error>([&] { mi::intersect(mi::Problem<>{any, mi::Matroid::graphic({{0, 1}})}); }));

    const auto pairs = mi::Matroid::from_independence(5, [most = std::make_unique<size_t>(2)](const mi::Set &set) {
                           return set.size() <= *most;
                       }).restriction({4, 2, 0});
    assert(pairs.size() == 3 && pairs.independent({0, 1}));
    const mi::Problem<> problem{any, pairs, {1, 2, 3}};
    const mi::Result result = mi::intersect(problem);
    mi::verify(problem, result);
    assert(mi::Set(result.begin(), result.end()) == mi::Set({1, 2}));
    std::cout << "ok\n";
}
