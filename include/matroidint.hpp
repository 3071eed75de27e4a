// A thin C++17 layer over matroidint.h, which is the manual: ownership, vectors, lambdas as
// oracles, and exceptions. An exception from a lambda is held while the library unwinds by its own
// means, and is then thrown again from the call that asked.
#ifndef MATROIDINT_HPP
#define MATROIDINT_HPP

#include <exception>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "matroidint.h"

namespace matroidint {

using Set = std::vector<int64_t>;

// The fields after `status` are those of mi_error.
class Error : public std::runtime_error {
public:
    explicit Error(mi_status code) : std::runtime_error(mi_last_error()), status(code) {
        mi_error details = MI_ERROR_INIT;
        if (mi_last_error_details(&details) != MI_OK) return;
        argument = details.argument;
        element = details.element, row = details.row, column = details.column, item = details.item;
        value = details.value, limit = details.limit;
    }
    mi_status status;
    std::string argument;
    int64_t element = -1, row = -1, column = -1, item = -1;
    double value = std::numeric_limits<double>::quiet_NaN(), limit = value;
};

namespace detail {

inline thread_local std::exception_ptr held;

inline void check(mi_status status) {
    if (status == MI_OK) return;
    if (held) std::rethrow_exception(std::exchange(held, nullptr));
    throw Error(status);
}

template <class Work>
int32_t shield(Work work) noexcept {
    try {
        return work();
    } catch (...) {
        held = std::current_exception();
        return 1;
    }
}

template <class Callable>
int32_t query(void *user, const int64_t *set, int64_t count, int64_t *answer) noexcept {
    return shield([&] {
        *answer = static_cast<int64_t>((*static_cast<Callable *>(user))(Set(set, set + count)));
        return 0;
    });
}

// The callbacks of an mi_backtracking whose user is a Maker, and whose states are what that returns.
template <class Maker>
struct Backtracking {
    using State = std::decay_t<std::invoke_result_t<Maker &>>;

    static int32_t open(void *user, void **state) noexcept {
        return shield([&] {
            *state = new State((*static_cast<Maker *>(user))());
            return 0;
        });
    }

    static int32_t try_add(void *state, int64_t element, int64_t *added) noexcept {
        return shield([&] {
            *added = static_cast<State *>(state)->try_add(element) ? 1 : 0;
            return 0;
        });
    }

    static int32_t undo(void *state) noexcept {
        return shield([&] {
            static_cast<State *>(state)->undo();
            return 0;
        });
    }

    static void close(void *state) noexcept { delete static_cast<State *>(state); }
};

template <class T>
int64_t count(const std::vector<T> &values) {
    return static_cast<int64_t>(values.size());
}

}  // namespace detail

// Copies share one handle.
class Matroid {
public:
    // Owns the handle that any C constructor writes, and keeps `needed` alive as long:
    //     Matroid::make([&](mi_matroid **out) { return mi_uniform_new(5, 2, out); })
    template <class Constructor>
    static Matroid make(Constructor construct, std::shared_ptr<const void> needed = nullptr) {
        mi_matroid *handle = nullptr;
        detail::check(construct(&handle));
        return Matroid({handle, [needed](mi_matroid *owned) { mi_matroid_free(owned); }});
    }

    static Matroid uniform(int64_t n, int64_t rank) { return build(nullptr, mi_uniform_new, n, rank); }

    static Matroid partition(const Set &blocks, const Set &capacities = {1}) {
        return build(nullptr, mi_partition_new, blocks.data(), detail::count(blocks), capacities.data(), detail::count(capacities));
    }

    static Matroid graphic(const std::vector<std::pair<int64_t, int64_t>> &edges) {
        Set ends;
        for (const auto &[u, v] : edges) ends.insert(ends.end(), {u, v});
        return build(nullptr, mi_graphic_new, ends.data(), detail::count(edges));
    }

    // `make_set()` returns a new empty set: an object with `bool try_add(int64_t)` and `void undo()`, as in
    // mi_backtracking. It need not be movable. The call that made it destroys it, empty or not.
    template <class Maker>
    static Matroid from_backtracking(int64_t n, Maker make_set) {
        using Calls = detail::Backtracking<Maker>;
        auto kept = std::make_shared<Maker>(std::move(make_set));
        mi_backtracking callbacks = MI_BACKTRACKING_INIT;
        callbacks.user = kept.get();
        callbacks.open = Calls::open;
        callbacks.try_add = Calls::try_add;
        callbacks.undo = Calls::undo;
        callbacks.close = Calls::close;
        return build(kept, mi_backtracking_new, n, &callbacks);
    }

    // `independent` takes a Set and returns a bool.
    template <class Callable>
    static Matroid from_independence(int64_t n, Callable independent) {
        return oracle(n, std::move(independent), &mi_oracle::independent);
    }

    // `rank` takes a Set and returns an integer.
    template <class Callable>
    static Matroid from_rank(int64_t n, Callable rank) {
        return oracle(n, std::move(rank), &mi_oracle::rank);
    }

    const mi_matroid *get() const { return handle_.get(); }

    int64_t size() const {
        int64_t n = 0;
        detail::check(mi_matroid_size(get(), &n));
        return n;
    }

    int64_t rank(const Set &set) const { return ask(mi_matroid_rank, set); }
    bool independent(const Set &set) const { return ask(mi_matroid_independent, set) != 0; }

    Matroid restriction(const Set &kept) const { return build(handle_, mi_restriction_new, get(), kept.data(), detail::count(kept)); }
    Matroid contraction(const Set &set) const { return build(handle_, mi_contraction_new, get(), set.data(), detail::count(set)); }
    Matroid truncation(int64_t rank) const { return build(handle_, mi_truncation_new, get(), rank); }
    Matroid dual() const { return build(handle_, mi_dual_new, get()); }

    static Matroid direct_sum(const std::vector<Matroid> &parts) { return combine(mi_direct_sum_new, parts); }
    static Matroid union_of(const std::vector<Matroid> &parts) { return combine(mi_union_new, parts); }

private:
    // make, for a C constructor and the arguments before its `out`.
    template <class Constructor, class... Arguments>
    static Matroid build(std::shared_ptr<const void> needed, Constructor construct, Arguments... arguments) {
        return make([&](mi_matroid **out) { return construct(arguments..., out); }, std::move(needed));
    }

    static Matroid combine(decltype(mi_union_new) construct, const std::vector<Matroid> &parts) {
        std::vector<const mi_matroid *> handles;
        for (const Matroid &part : parts) handles.push_back(part.get());
        return build(std::make_shared<std::vector<Matroid>>(parts), construct, handles.data(), detail::count(handles));
    }

    explicit Matroid(std::shared_ptr<mi_matroid> handle) : handle_(std::move(handle)) {}

    template <class Callable>
    static Matroid oracle(int64_t n, Callable callable, mi_query_fn mi_oracle::*role) {
        auto kept = std::make_shared<Callable>(std::move(callable));
        mi_oracle callbacks = MI_ORACLE_INIT;
        callbacks.user = kept.get();
        callbacks.*role = detail::query<Callable>;
        return build(kept, mi_oracle_new, n, &callbacks);
    }

    int64_t ask(decltype(mi_matroid_rank) question, const Set &set) const {
        int64_t answer = 0;
        detail::check(question(get(), set.data(), detail::count(set), nullptr, &answer));
        return answer;
    }

    std::shared_ptr<mi_matroid> handle_;
};

// W is int64_t or double. No weights means all ones.
template <class W = int64_t>
struct Problem {
    static_assert(std::is_same_v<W, int64_t> || std::is_same_v<W, double>, "weights are int64_t or double");
    Matroid first, second;
    std::vector<W> weights = {};
    int64_t size_rule = MI_SIZE_ANY;
    int64_t size = 0;
    bool minimize = false;
    Set require = {}, forbid = {};
    int64_t objective = MI_SUM;
};

struct Options {
    double epsilon = 0;
    int64_t method = MI_METHOD_AUTO;
    Set initial = {};
    double time_limit = 0;
    std::function<void(double value, double bound, double seconds)> progress = {};  // throw to cancel
    int64_t threads = 0;
    std::vector<double> prices = {};  // see start_from
};

// A view of your arrays, which must outlive it. Make one with a function below.
struct Table {
    mi_matching_problem fields = MI_MATCHING_PROBLEM_INIT;

    // T is float, double, int32_t or int64_t. Null entries are all ones.
    template <class T>
    static Table dense(const T *entries, int64_t rows, int64_t columns, bool column_major = false) {
        Table table = of(MI_TABLE_DENSE, rows, columns, entries);
        table.fields.column_major = column_major;
        return table;
    }

    // Compressed sparse rows. Index is int32_t or int64_t.
    template <class T, class Index>
    static Table sparse(const T *entries, int64_t rows, int64_t columns, const Index *row_starts, const Index *column_of) {
        static_assert(std::is_same_v<Index, int32_t> || std::is_same_v<Index, int64_t>, "indices are int32_t or int64_t");
        Table table = of(MI_TABLE_SPARSE, rows, columns, entries);
        table.fields.entry_count = row_starts && rows >= 0 ? row_starts[rows] : 0;
        table.fields.row_starts = row_starts;
        table.fields.column_of = column_of;
        table.fields.narrow_indices = std::is_same_v<Index, int32_t>;
        return table;
    }

    template <class T>
    static Table list(const T *entries, int64_t rows, int64_t columns, const int64_t *row_of, const int64_t *column_of,
                      int64_t count) {
        Table table = of(MI_TABLE_LIST, rows, columns, entries);
        table.fields.entry_count = count;
        table.fields.row_of = row_of;
        table.fields.column_of = column_of;
        return table;
    }

    static Table points(const double *row_points, int64_t rows, const double *column_points, int64_t columns,
                        int64_t dimensions, int64_t metric = MI_EUCLIDEAN) {
        Table table = of<double>(MI_TABLE_POINTS, rows, columns, nullptr);
        table.fields.row_points = row_points;
        table.fields.column_points = column_points;
        table.fields.dimensions = dimensions;
        table.fields.metric = metric;
        return table;
    }

private:
    template <class T>
    static Table of(int64_t kind, int64_t rows, int64_t columns, const T *entries) {
        static_assert(std::is_same_v<T, double> || std::is_same_v<T, float> || std::is_same_v<T, int64_t> ||
                          std::is_same_v<T, int32_t>,
                      "entries are float, double, int32_t or int64_t");
        Table table;
        table.fields.table = kind;
        table.fields.rows = rows;
        table.fields.columns = columns;
        table.fields.entries = entries;
        table.fields.entry_type = (std::is_integral_v<T> ? MI_INT64 : MI_FLOAT64) + (sizeof(T) == 4);
        return table;
    }
};

// Each list of limits has one number for all lines, or one for each.
struct MatchingProblem {
    Table table;
    int64_t size_rule = MI_SIZE_ANY;
    int64_t size = 0;
    bool minimize = false;
    Set row_capacities = {1}, column_capacities = {1};
    Set row_minimums = {0}, column_minimums = {0};
    std::optional<double> limit = {};
    Set require = {}, forbid = {};
    int64_t objective = MI_SUM;
};

namespace detail {

template <class Fields, mi_status (*release)(Fields *)>
class Owner {
public:
    Owner() = default;
    Owner(Owner &&other) noexcept { std::swap(fields_, other.fields_); }
    Owner &operator=(Owner &&other) noexcept {
        std::swap(fields_, other.fields_);
        return *this;
    }
    ~Owner() { release(&fields_); }

    Fields *get() { return &fields_; }
    const Fields *get() const { return &fields_; }
    const Fields *operator->() const { return &fields_; }
    const int64_t *begin() const { return fields_.indices; }
    const int64_t *end() const { return fields_.indices + fields_.size; }

private:
    Fields fields_ = MI_INIT_(Fields);
};

// Fills in what an mi_problem and an mi_matching_problem both ask.
template <class Described, class Given>
Described with_goal(Described described, const Given &problem) {
    described.size_rule = problem.size_rule;
    described.size = problem.size;
    described.minimize = problem.minimize;
    described.require = problem.require.data();
    described.require_count = count(problem.require);
    described.forbid = problem.forbid.data();
    described.forbid_count = count(problem.forbid);
    described.objective = problem.objective;
    return described;
}

template <class W>
mi_problem describe(const Problem<W> &problem) {
    mi_problem described = MI_PROBLEM_INIT;
    described.first = problem.first.get();
    described.second = problem.second.get();
    const W *weights = problem.weights.empty() ? nullptr : problem.weights.data();
    if constexpr (std::is_same_v<W, double>) {
        described.real_weights = weights;
    } else {
        described.int_weights = weights;
    }
    described.weight_count = count(problem.weights);
    return with_goal(described, problem);
}

inline mi_loads describe(const Set &capacities, const Set &minimums) {
    return {capacities.data(), count(capacities), minimums.data(), count(minimums)};
}

inline mi_matching_problem describe(const MatchingProblem &problem) {
    mi_matching_problem described = problem.table.fields;
    described.row_loads = describe(problem.row_capacities, problem.row_minimums);
    described.column_loads = describe(problem.column_capacities, problem.column_minimums);
    described.limit = problem.limit ? &*problem.limit : nullptr;
    return with_goal(described, problem);
}

inline int32_t report(void *user, double value, double bound, double seconds) noexcept {
    return shield([&] {
        static_cast<const Options *>(user)->progress(value, bound, seconds);
        return 0;
    });
}

inline mi_options describe(const Options &options) {
    mi_options settings = MI_OPTIONS_INIT;
    settings.epsilon = options.epsilon;
    settings.method = options.method;
    settings.initial = options.initial.data();
    settings.initial_count = detail::count(options.initial);
    settings.time_limit = options.time_limit;
    settings.progress = options.progress ? detail::report : nullptr;
    settings.progress_user = const_cast<Options *>(&options);
    settings.threads = options.threads;
    settings.prices = options.prices.data();
    settings.price_count = detail::count(options.prices);
    return settings;
}

// Calls a C function that takes a problem, options, and then the rest.
template <class Function, class Given, class... Rest>
void call(Function function, const Given &problem, const Options &options, Rest... rest) {
    const auto described = describe(problem);
    const mi_options settings = describe(options);
    check(function(&described, &settings, rest...));
}

}  // namespace detail

// Each owns an mi_result or an mi_matching, shows its fields through ->, and iterates over its indices.
class Result : public detail::Owner<mi_result, mi_result_free> {};
class Matching : public detail::Owner<mi_matching, mi_matching_free> {};

template <class W>
Result intersect(const Problem<W> &problem, const Options &options = {}) {
    Result result;
    detail::call(mi_intersect, problem, options, result.get());
    return result;
}

inline Matching match(const MatchingProblem &problem, const Options &options = {}) {
    Matching matching;
    detail::call(mi_match, problem, options, matching.get());
    return matching;
}

// Each gives options that start from an earlier answer's set and prices.
inline Options start_from(const Result &earlier, Options options = {}) {
    options.initial.assign(earlier.begin(), earlier.end());
    if (earlier->int_split) options.prices.assign(earlier->int_split, earlier->int_split + earlier->split_count);
    if (earlier->real_split) options.prices.assign(earlier->real_split, earlier->real_split + earlier->split_count);
    return options;
}

inline Options start_from(const MatchingProblem &problem, const Matching &earlier, Options options = {}) {
    options.initial.assign(earlier.begin(), earlier.end());
    if (earlier->layers == 0) return options;
    options.prices.assign(earlier->row_prices, earlier->row_prices + problem.table.fields.rows);
    options.prices.insert(options.prices.end(), earlier->column_prices, earlier->column_prices + problem.table.fields.columns);
    options.prices.push_back(earlier->size_prices[0]);
    return options;
}

// Each throws an Error with MI_ERROR_CERTIFICATE unless the proof holds.
template <class W>
void verify(const Problem<W> &problem, const Result &result) {
    detail::call(mi_verify, problem, {}, result.get());
}

inline void verify(const MatchingProblem &problem, const Matching &matching) {
    detail::call(mi_match_verify, problem, {}, matching.get());
}

// As from mi_inquiry_margin: int_value is exact where the weights are integers and the value is finite.
struct Margin {
    double value = 0;
    int64_t int_value = 0;
};

// Questions about an optimal Result or Matching. It may outlive that and its problem. Copies share one handle.
//     Inquiry inquiry(problem, best);
template <class Answer>
class Inquiry {
public:
    template <class Given>
    Inquiry(const Given &problem, const Answer &best, const Options &options = {}) {
        mi_inquiry *handle = nullptr;
        std::vector<Matroid> needed;  // for their callbacks
        if constexpr (is_matching) {
            detail::call(mi_match_inquiry_new, problem, options, best.get(), &handle);
        } else {
            needed = {problem.first, problem.second};
            detail::call(mi_inquiry_new, problem, options, best.get(), &handle);
        }
        handle_.reset(handle, [kept = std::move(needed)](mi_inquiry *owned) { mi_inquiry_free(owned); });
    }

    Margin margin(int64_t element, const Options &options = {}) {
        const mi_options settings = detail::describe(options);
        Margin lost;
        detail::check(mi_inquiry_margin(handle_.get(), element, &settings, &lost.value, &lost.int_value));
        return lost;
    }

    // The best feasible set that it has not given yet, while there is one.
    std::optional<Answer> next(const Options &options = {}) {
        const mi_options settings = detail::describe(options);
        Answer other;
        if constexpr (is_matching) {
            detail::check(mi_match_inquiry_next(handle_.get(), &settings, other.get()));
        } else {
            detail::check(mi_inquiry_next(handle_.get(), &settings, other.get()));
        }
        if (other->status == MI_INFEASIBLE) return std::nullopt;
        return other;
    }

private:
    static constexpr bool is_matching = std::is_same_v<Answer, Matching>;
    std::shared_ptr<mi_inquiry> handle_;
};

}  // namespace matroidint

#endif
