// Pins, the bottleneck and inquiries, on one assignment as two matroids and as a matching.
#include <cassert>
#include <cmath>
#include <iostream>
#include <set>

#include <matroidint.hpp>

namespace mi = matroidint;

struct Mine {};

// The six assignments cost 12 (entries 0 4 8), 15 (1 5 6), 18 (1 3 8), 19 (0 5 7), 20 (2 4 6) and 30 (2 3 7).
const mi::Set costs = {1, 4, 13, 5, 2, 6, 5, 12, 9};

template <class Answer>
mi::Set chosen(const Answer &answer) {
    return mi::Set(answer.begin(), answer.end());
}

template <class Work>
mi::Error failure(Work work) {
    try {
        work();
    } catch (const mi::Error &error) {
        return error;
    }
    std::abort();
}

template <class Problem, class Solve>
void ask(const Problem &problem, Solve solve) {
    Problem pinned = problem;
    pinned.require = {8}, pinned.forbid = {0};
    const auto obeying = solve(pinned);
    mi::verify(pinned, obeying);
    assert(obeying->int_value == 18 && chosen(obeying) == mi::Set({1, 3, 8}));
    assert(failure([&] { mi::verify(problem, obeying); }).status == MI_ERROR_CERTIFICATE);
    pinned.require = {7, 8};
    assert(solve(pinned)->status == MI_INFEASIBLE);

    Problem even = problem;
    even.objective = MI_BOTTLENECK;
    const auto fairest = solve(even);
    mi::verify(even, fairest);
    assert(fairest->int_worst == 6 && fairest->int_value == 15);
    assert(failure([&] { mi::Inquiry(even, fairest); }).status == MI_ERROR_INVALID);

    mi::Inquiry inquiry(problem, solve(problem));
    assert(inquiry.margin(0).int_value == 3 && inquiry.margin(7).value == 7 && inquiry.margin(2).int_value == 8);
    assert(failure([&] { inquiry.margin(9); }).status == MI_ERROR_INVALID);
    mi::Set values;
    while (const auto other = inquiry.next()) {
        const auto &fields = *other->get();
        pinned.require.assign(fields.require, fields.require + fields.require_count);
        pinned.forbid.assign(fields.forbid, fields.forbid + fields.forbid_count);
        mi::verify(pinned, *other);
        values.push_back(fields.int_value);
    }
    assert(values == mi::Set({15, 18, 19, 20, 30}) && !inquiry.next());

    pinned.require = {4}, pinned.forbid = {};
    assert(std::isinf(mi::Inquiry(pinned, solve(pinned)).margin(4).value));
}

// Its matroids, its problem and its result are all gone by the time that it is asked.
mi::Inquiry<mi::Result> inquiry_alone(std::shared_ptr<bool> fails) {
    const auto rows = mi::Matroid::from_rank(9, [fails](const mi::Set &set) {
        if (*fails) throw Mine{};
        std::set<int64_t> used;
        for (int64_t entry : set) used.insert(entry / 3);
        return used.size();
    });
    const mi::Problem<double> problem{
        rows, mi::Matroid::partition({0, 1, 2, 0, 1, 2, 0, 1, 2}), {costs.begin(), costs.end()}, MI_SIZE_MAX, 0, true};
    return {problem, mi::intersect(problem)};
}

int main() {
    const auto rows = mi::Matroid::partition({0, 0, 0, 1, 1, 1, 2, 2, 2});
    const auto columns = mi::Matroid::partition({0, 1, 2, 0, 1, 2, 0, 1, 2});
    ask(mi::Problem<>{rows, columns, costs, MI_SIZE_EXACT, 3, true}, [](const auto &own) { return mi::intersect(own); });
    const mi::MatchingProblem matching{mi::Table::dense(costs.data(), 3, 3), MI_SIZE_EXACT, 3, true};
    ask(matching, [](const auto &own) { return mi::match(own); });

    const mi::Problem<> general{mi::Matroid::direct_sum({rows}), columns, costs, MI_SIZE_EXACT, 3, true};
    const auto resumed = mi::intersect(general, mi::start_from(mi::intersect(general)));
    assert(resumed->int_value == 12 && std::string(resumed->solver) == "resume");
    const mi::Options start = mi::start_from(matching, mi::match(matching));
    assert(start.prices.size() == 7 && mi::match(matching, start)->int_value == 12);

    const auto fails = std::make_shared<bool>(false);
    {
        auto inquiry = inquiry_alone(fails);
        assert(fails.use_count() == 2 && inquiry.margin(7).value == 7);
        inquiry = inquiry_alone(fails);
        assert(fails.use_count() == 2);
        *fails = true;
        try {
            while (inquiry.next()) continue;
            return 1;
        } catch (const Mine &) {
        }
    }
    assert(fails.use_count() == 1);

    mi::Options crowded;
    crowded.initial = {3, 4};
    const mi::Error error = failure([&] { mi::match(matching, crowded); });
    const mi::Error later = failure([&] { rows.rank({9}); });
    assert(error.argument == "initial" && error.row == 1 && error.value == 2 && error.limit == 1);
    assert(error.column == -1 && error.element == -1 && error.item == -1);
    assert(later.element == 9 && later.limit == 9 && std::isnan(later.value));
    std::cout << "ok\n";
}
