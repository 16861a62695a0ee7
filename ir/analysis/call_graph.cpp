#include "ir/analysis/call_graph.hpp"

#include <algorithm>

namespace cminus {

CallGraph::CallGraph(IdVector<FunctionId, std::vector<FunctionId>> callees)
    : callees_(std::move(callees)),
      call_count_(callees_.size()),
      component_(callees_.size()),
      recursive_(callees_.size()) {
    find_components();
    for (const FunctionId caller : callees_.ids()) {
        for (const FunctionId callee : callees_[caller]) {
            ++call_count_[callee];
            if (in_one_cycle(caller, callee)) recursive_[caller] = true;
        }
    }
    reaches_recursion_ = recursive_;
    for (const FunctionId caller : bottom_up_) {
        for (const FunctionId callee : callees_[caller]) {
            if (reaches_recursion_[callee]) reaches_recursion_[caller] = true;
        }
    }
}

void CallGraph::find_components() {
    struct Visit {
        FunctionId function;
        std::size_t depth;  // Its place on `open`, from 1.
        std::size_t next_callee = 0;
    };
    std::vector<Visit> path;
    std::vector<FunctionId> open;
    IdVector<FunctionId, std::size_t> lowest(callees_.size());  // The least depth that it reaches; 0 if unvisited.
    const auto enter = [&](FunctionId function) {
        open.push_back(function);
        lowest[function] = open.size();
        path.push_back({function, open.size()});
    };
    for (const FunctionId root : callees_.ids()) {
        if (lowest[root] == 0) enter(root);
        while (!path.empty()) {
            auto& [function, depth, next_callee] = path.back();
            if (next_callee < callees_[function].size()) {
                const FunctionId callee = callees_[function][next_callee];
                if (lowest[callee] == 0) {
                    enter(callee);
                    continue;
                }
                if (!component_[callee]) lowest[function] = std::min(lowest[function], lowest[callee]);
                ++next_callee;
                continue;
            }
            for (; lowest[function] == depth && open.size() >= depth; open.pop_back()) {
                component_[open.back()] = function;
                bottom_up_.push_back(open.back());
            }
            path.pop_back();
        }
    }
}

IdVector<FunctionId, bool> CallGraph::reachable_from(std::vector<FunctionId> roots) const {
    IdVector<FunctionId, bool> reached(callees_.size());
    for (std::vector<FunctionId> pending = std::move(roots); !pending.empty();) {
        const FunctionId function = pending.back();
        pending.pop_back();
        if (reached[function]) continue;
        reached[function] = true;
        pending.insert(pending.end(), callees_[function].begin(), callees_[function].end());
    }
    return reached;
}

std::vector<std::span<const FunctionId>> CallGraph::cycles_bottom_up() const {
    std::vector<std::span<const FunctionId>> cycles;
    for (auto first = bottom_up_.begin(); first != bottom_up_.end();) {
        const auto last = std::find_if(first, bottom_up_.end(), [&](FunctionId f) { return !in_one_cycle(f, *first); });
        cycles.emplace_back(first, last);
        first = last;
    }
    return cycles;
}

}  // namespace cminus
