// Runs LEMON on one instance. It prints the value, the seconds that the algorithm took, and the
// peak memory of the process in kB.
//
//     lemon matching|branching FILE
//
// FILE holds int64 numbers: the count m, then m tails, m heads and m weights.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

#include <lemon/matching.h>
#include <lemon/min_cost_arborescence.h>
#include <lemon/smart_graph.h>

using Numbers = std::vector<int64_t>;

template <class Solve>
void report(Solve solve) {
    const auto start = std::chrono::steady_clock::now();
    const int64_t value = solve();
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    std::ifstream status("/proc/self/status");
    std::string peak;
    while (status >> peak && peak != "VmHWM:") continue;
    status >> peak;
    std::cout << value << ' ' << elapsed.count() << ' ' << peak << '\n';
}

int vertices(const Numbers &ids) { return static_cast<int>(*std::max_element(ids.begin(), ids.end())) + 1; }

void matching(const Numbers &rows, const Numbers &columns, const Numbers &weights) {
    lemon::SmartGraph graph;
    const int offset = vertices(rows);
    for (int v = offset + vertices(columns); v > 0; v--) graph.addNode();
    lemon::SmartGraph::EdgeMap<int64_t> weight(graph);
    for (size_t e = 0; e < rows.size(); e++) {
        weight[graph.addEdge(graph.nodeFromId(rows[e]), graph.nodeFromId(offset + columns[e]))] = weights[e];
    }
    report([&] {
        lemon::MaxWeightedMatching<lemon::SmartGraph, decltype(weight)> solver(graph, weight);
        solver.run();
        return solver.matchingWeight();
    });
}

// A heaviest branching is a cheapest arborescence from a new root with free arcs to every vertex.
void branching(const Numbers &tails, const Numbers &heads, const Numbers &weights) {
    lemon::SmartDigraph graph;
    const int count = std::max(vertices(tails), vertices(heads));
    for (int v = 0; v <= count; v++) graph.addNode();
    const auto root = graph.nodeFromId(count);
    lemon::SmartDigraph::ArcMap<int64_t> cost(graph);
    for (int v = 0; v < count; v++) cost[graph.addArc(root, graph.nodeFromId(v))] = 0;
    for (size_t e = 0; e < tails.size(); e++) {
        if (tails[e] != heads[e]) cost[graph.addArc(graph.nodeFromId(tails[e]), graph.nodeFromId(heads[e]))] = -weights[e];
    }
    report([&] {
        lemon::MinCostArborescence<lemon::SmartDigraph, decltype(cost)> solver(graph, cost);
        solver.run(root);
        return -solver.arborescenceCost();
    });
}

int main(int count, char **arguments) {
    if (count != 3) return 2;
    std::ifstream file(arguments[2], std::ios::binary);
    int64_t m = 0;
    file.read(reinterpret_cast<char *>(&m), sizeof m);
    Numbers tails(m), heads(m), weights(m);
    for (Numbers *column : {&tails, &heads, &weights}) file.read(reinterpret_cast<char *>(column->data()), m * sizeof m);
    if (!file || m == 0) return 2;
    (std::string(arguments[1]) == "matching" ? matching : branching)(tails, heads, weights);
}
