// Exceptions from lambdas come out as themselves, sets are destroyed, and a derived matroid keeps its lambda alive.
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

int alive = 0;

// Any two elements. It can be neither copied nor moved, and calls `hook` with the name of each step.
class Pair {
public:
    using Hook = std::function<void(const std::string &)>;

    explicit Pair(const Hook &hook) : hook_(hook) {
        hook_("make");
        alive++;
    }
    Pair(const Pair &) = delete;
    ~Pair() { alive--; }

    bool try_add(int64_t) {
        hook_("try_add");
        if (size_ == 2) return false;
        size_++;
        return true;
    }

    void undo() {
        hook_("undo");
        size_--;
    }

private:
    const Hook &hook_;  // the maker's, so the sanitizer sees a maker that dies too soon
    int size_ = 0;
};

mi::Matroid any_two(int64_t n, Pair::Hook hook) {
    auto owned = std::make_unique<Pair::Hook>(std::move(hook));
    return mi::Matroid::from_backtracking(n, [hook = std::move(owned)] { return Pair(*hook); });
}

void backtracking_sets_throw_and_are_destroyed() {
    const auto colours = mi::Matroid::partition({0, 0, 1, 1, 2, 2});
    for (const std::string step : {"make", "try_add", "undo"}) {
        for (int failing = 1;; failing *= 2) {
            int calls = 0;
            const auto two = any_two(6, [&](const std::string &name) {
                if (name == step && ++calls == failing) throw Mine{};
            });
            const bool thrown = throws<Mine>([&] { mi::intersect(mi::Problem<>{two, colours, {9, 8, 3, 7, 6, 1}}); });
            assert(alive == 0 && calls > 0 && thrown == (calls >= failing));
            if (!thrown) break;
        }
    }
}

void a_maker_lives_as_long_as_it_is_needed() {
    auto token = std::make_shared<int>();
    const std::weak_ptr<int> watched = token;
    {
        auto inquiry = [&] {
            const auto derived = any_two(5, [held = std::move(token)](const std::string &) {}).dual().restriction({4, 2, 1, 0});
            const mi::Problem<> problem{mi::Matroid::uniform(4, 4), derived, {1, 2, 4, 8}};
            const mi::Result best = mi::intersect(problem);
            mi::verify(problem, best);
            assert(best->int_value == 14);
            return mi::Inquiry(problem, best);
        }();
        assert(inquiry.margin(3).int_value == 7 && alive == 0 && !watched.expired());
    }
    assert(watched.expired());
}

int main() {
    backtracking_sets_throw_and_are_destroyed();
    a_maker_lives_as_long_as_it_is_needed();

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
