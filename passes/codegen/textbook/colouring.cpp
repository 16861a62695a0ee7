#include "passes/codegen/textbook/colouring.hpp"

#include <fmt/format.h>

#include <bit>

#include "ir/analysis/interference.hpp"
#include "support/disjoint_sets.hpp"

namespace cminus::mir {
namespace {

class Colourer {
public:
    explicit Colourer(const AllocationProblem& problem)
        : problem_(problem), graph_(problem.graph, problem.code), nodes_(problem.ranges), merged_(nodes_.size()) {
        result_.registers.resize(nodes_.size(), no_register);
    }

    Allocation run() && {
        for (const auto& [result, source] : graph_.copies) coalesce(merged_.find(result), merged_.find(source));
        const std::vector<ValueId> stack = simplify();
        for (const ValueId node : std::views::reverse(stack)) select(node);
        share_fates_of_merged_nodes();
        return std::move(result_);
    }

private:
    void note(std::string step, ValueId node, std::string detail) {
        result_.decisions.push_back({std::move(step), nodes_[node].name, std::move(detail)});
    }

    int colours_of(ValueId node) const { return std::popcount(nodes_[node].allowed); }

    /// Briggs's test: fewer neighbours than colours will be left once the easy ones have been simplified.
    bool is_safe_to_merge(ValueId one, ValueId other) const {
        int colours_left = std::popcount(nodes_[one].allowed & nodes_[other].allowed);
        for (const ValueId node : {one, other}) {
            for (const ValueId neighbour : graph_.neighbours[node]) {
                const std::set<ValueId>& edges = graph_.neighbours[neighbour];
                const bool is_shared = edges.contains(one) && edges.contains(other);
                const bool is_counted = is_shared && node == other;
                const auto degree_after = std::ssize(edges) - (is_shared ? 1 : 0);
                if (!is_counted && degree_after >= colours_of(neighbour)) --colours_left;
                if (colours_left <= 0) return false;
            }
        }
        return colours_left > 0;
    }

    void coalesce(ValueId one, ValueId other) {
        if (one == other) return;
        if (graph_.neighbours[one].contains(other))
            return note("keep apart", one, "interferes with " + nodes_[other].name);
        if (!is_safe_to_merge(one, other))
            return note("keep apart", one, "might not colour if merged with " + nodes_[other].name);
        note("coalesce", one, "with " + nodes_[other].name);

        merged_.merge(one, other);
        const ValueId kept = merged_.find(one);
        const ValueId gone = kept == one ? other : one;
        for (const ValueId neighbour : graph_.neighbours[gone]) {
            graph_.neighbours[neighbour].erase(gone);
            graph_.add_edge(kept, neighbour);
        }
        graph_.nodes.erase(gone);
        nodes_[kept] = merged_range(nodes_[other], nodes_[one]);
    }

    static LiveRange merged_range(const LiveRange& first, const LiveRange& second) {
        constexpr std::size_t longest_name = 40;
        const bool both_can_spill = first.spill_cost != unspillable && second.spill_cost != unspillable;
        return {first.name.size() < longest_name ? first.name + "&" + second.name.substr(0, longest_name) : first.name,
                first.allowed & second.allowed,
                both_can_spill ? first.spill_cost + second.spill_cost : std::min(first.spill_cost, second.spill_cost),
                first.preferred != no_register ? first.preferred : second.preferred};
    }

    /// Gives the nodes in the order in which they were taken out.
    std::vector<ValueId> simplify() {
        IdVector<ValueId, int> degree(nodes_.size());
        const auto by_spill_cost = [&](ValueId node) {
            return std::pair(nodes_[node].spill_cost / static_cast<float>(std::max(degree[node], 1)), node);
        };
        std::set<ValueId> easy;
        std::set<std::pair<float, ValueId>> hard;
        const auto file = [&](ValueId node) {
            if (degree[node] < colours_of(node)) {
                easy.insert(node);
            } else {
                hard.insert(by_spill_cost(node));
            }
        };
        for (const ValueId node : graph_.nodes) {
            degree[node] = static_cast<int>(graph_.neighbours[node].size());
            file(node);
        }

        std::vector<ValueId> stack;
        while (!easy.empty() || !hard.empty()) {
            const ValueId node = easy.empty() ? hard.begin()->second : *easy.begin();
            if (easy.empty()) {
                note("potential spill", node,
                     fmt::format("degree {}, cost {:.3g}", degree[node], nodes_[node].spill_cost));
            } else {
                note("simplify", node, fmt::format("degree {}", degree[node]));
            }
            easy.erase(node);
            hard.erase(by_spill_cost(node));
            stack.push_back(node);
            for (const ValueId neighbour : graph_.neighbours[node]) {
                const bool was_hard = hard.erase(by_spill_cost(neighbour)) > 0;
                --degree[neighbour];
                if (was_hard) file(neighbour);
            }
        }
        return stack;
    }

    void select(ValueId node) {
        RegisterSet free = nodes_[node].allowed;
        for (const ValueId neighbour : graph_.neighbours[node]) {
            if (result_.registers[neighbour] != no_register) free &= ~only(result_.registers[neighbour]);
        }
        if (free == 0) return note("actual spill", node, "its neighbours have every register");
        result_.registers[node] = nodes_[node].pick_from(free);
        note("select", node, fmt::format("r{}", result_.registers[node]));
    }

    void share_fates_of_merged_nodes() {
        for (const ValueId range : nodes_.ids()) {
            const ValueId node = merged_.find(range);
            result_.registers[range] = result_.registers[node];
            const bool lacks_a_register = graph_.nodes.contains(node) && result_.registers[node] == no_register;
            if (lacks_a_register && problem_.ranges[range].spill_cost != unspillable) result_.spilled.push_back(range);
        }
    }

    const AllocationProblem& problem_;
    InterferenceGraph graph_;
    IdVector<ValueId, LiveRange> nodes_;
    DisjointSets<ValueId> merged_;
    Allocation result_;
};

}  // namespace

Allocation colour_graph(const AllocationProblem& problem) { return Colourer(problem).run(); }

}  // namespace cminus::mir
