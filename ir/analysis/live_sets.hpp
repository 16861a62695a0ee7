// Which values are live at the start of each block, for any IR. Each value is followed backward from its uses until a
// definition stops it, so the cost is the size of the answer.
#pragma once

#include <algorithm>
#include <vector>

#include "ir/analysis/graph.hpp"

namespace cminus {

/// Where values are used and defined. Report a block's uses and definitions together, in the order of execution.
class Occurrences {
public:
    explicit Occurrences(std::size_t value_count) : last_seen_(value_count), last_defined_(value_count) {}

    void use(ValueId value, BlockId block) {
        if (std::exchange(last_seen_[value], block) != block) exposed_.emplace_back(value, block);
    }
    void define(ValueId value, BlockId block) {
        last_seen_[value] = block;
        if (std::exchange(last_defined_[value], block) != block) defined_.emplace_back(value, block);
    }

private:
    friend class LiveSets;
    IdVector<ValueId, BlockId> last_seen_, last_defined_;
    std::vector<std::pair<ValueId, BlockId>> exposed_, defined_;
};

class LiveSets {
public:
    LiveSets(const Graph& graph, Occurrences occurrences);

    /// In the order of their ids.
    const std::vector<ValueId>& live_in(BlockId block) const { return live_in_[block]; }
    bool is_live_in(BlockId block, ValueId value) const { return std::ranges::binary_search(live_in_[block], value); }
    bool is_live_out(const Graph& graph, BlockId block, ValueId value) const {
        return std::ranges::any_of(graph.successors(block), [&](BlockId next) { return is_live_in(next, value); });
    }

private:
    IdVector<BlockId, std::vector<ValueId>> live_in_;
};

}  // namespace cminus
