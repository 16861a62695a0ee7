#include "ir/analysis/live_sets.hpp"

namespace cminus {

LiveSets::LiveSets(const Graph& graph, Occurrences occurrences) : live_in_(graph.block_count()) {
    using Occurrence = std::pair<ValueId, BlockId>;
    std::ranges::stable_sort(occurrences.exposed_, {}, &Occurrence::first);
    std::ranges::stable_sort(occurrences.defined_, {}, &Occurrence::first);

    IdVector<BlockId, ValueId> defines(graph.block_count());  // Holds the value at hand if the block defines it.
    auto definition = occurrences.defined_.begin();
    std::vector<BlockId> pending;
    for (const auto& [value, user] : occurrences.exposed_) {
        for (; definition != occurrences.defined_.end() && definition->first <= value; ++definition) {
            defines[definition->second] = definition->first;
        }
        for (pending = {user}; !pending.empty();) {
            const BlockId block = pending.back();
            pending.pop_back();
            if (!live_in_[block].empty() && live_in_[block].back() == value) continue;
            live_in_[block].push_back(value);
            for (const BlockId before : graph.predecessors(block)) {
                if (defines[before] != value) pending.push_back(before);
            }
        }
    }
}

}  // namespace cminus
