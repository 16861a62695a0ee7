#include "ir/analysis/live_sets.hpp"

#include <queue>

namespace cminus {

/// Solves one group at a time, in the order of their numbers.
class LiveSets::Solver {
public:
    Solver(const Graph& graph, IdVector<BlockId, std::vector<Group>>& live_in)
        : graph_(graph),
          live_in_(live_in),
          defined_(graph.block_count()),
          is_pending_(graph.block_count()),
          order_(graph.backward_order()),
          turn_(graph.block_count()) {
        for (std::size_t turn = 0; turn < order_.size(); ++turn) turn_[order_[turn]] = turn;
    }

    void define(ValueId value, BlockId block) {
        if (defined_[block].number != group_of(value)) defined_[block] = {group_of(value), 0};
        defined_[block].members |= bit_of(value);
    }

    void make_live(Group group, BlockId block) {
        if (group.members == 0 || !graph_.reachable(block)) return;
        std::vector<Group>& groups = live_in_[block];
        if (groups.empty() || groups.back().number != group.number) groups.push_back({group.number, 0});
        if ((group.members & ~groups.back().members) == 0) return;
        groups.back().members |= group.members;
        if (!is_pending_[block]) pending_.push(turn_[block]);
        is_pending_[block] = true;
    }

    /// In the backward order, most blocks hear of the whole group before they pass it on.
    void propagate() {
        while (!pending_.empty()) {
            const BlockId block = order_[pending_.top()];
            pending_.pop();
            is_pending_[block] = false;
            const Group live = live_in_[block].back();
            for (const BlockId before : graph_.predecessors(block)) {
                const Members defined = defined_[before].number == live.number ? defined_[before].members : 0;
                make_live({live.number, live.members & ~defined}, before);
            }
        }
    }

private:
    const Graph& graph_;
    IdVector<BlockId, std::vector<Group>>& live_in_;
    IdVector<BlockId, Group> defined_;  ///< Of the latest group that the block defines any of.
    IdVector<BlockId, bool> is_pending_;
    std::vector<BlockId> order_;
    IdVector<BlockId, std::size_t> turn_;  ///< In that order.
    std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> pending_;
};

LiveSets::LiveSets(const Graph& graph, Occurrences occurrences)
    : value_count_(occurrences.last_seen_.size()), live_in_(graph.block_count()) {
    std::ranges::sort(occurrences.exposed_);
    std::ranges::sort(occurrences.defined_);
    auto use = occurrences.exposed_.begin();
    auto definition = occurrences.defined_.begin();
    Solver solver(graph, live_in_);
    while (use != occurrences.exposed_.end()) {
        const std::uint32_t group = group_of(use->first);
        for (; definition != occurrences.defined_.end() && group_of(definition->first) <= group; ++definition) {
            solver.define(definition->first, definition->second);
        }
        for (; use != occurrences.exposed_.end() && group_of(use->first) == group; ++use) {
            solver.make_live({group, bit_of(use->first)}, use->second);
        }
        solver.propagate();
    }
}

std::span<const LiveSets::Group> LiveSets::groups_from(BlockId block, ValueId value) const {
    const std::vector<Group>& groups = live_in_[block];
    return {std::ranges::lower_bound(groups, group_of(value), {}, &Group::number), groups.end()};
}

bool LiveSets::is_live_in(BlockId block, ValueId value) const {
    const std::span<const Group> groups = groups_from(block, value);
    return !groups.empty() && groups[0].number == group_of(value) && (groups[0].members & bit_of(value)) != 0;
}

std::vector<ValueId> LiveSets::live_in(BlockId block) const {
    std::vector<ValueId> values;
    for (const Group& group : live_in_[block]) for_each_member(group, [&](ValueId value) { values.push_back(value); });
    return values;
}

IdVector<ValueId, BlockId> LiveSets::first_live_in(std::span<const BlockId> blocks) const {
    IdVector<ValueId, BlockId> first(value_count_);
    std::vector<Members> seen(value_count_ / group_size + 1);
    for (const BlockId block : blocks) {
        for (const auto& [number, members] : live_in_[block]) {
            for_each_member({number, members & ~seen[number]}, [&](ValueId value) { first[value] = block; });
            seen[number] |= members;
        }
    }
    return first;
}

}  // namespace cminus
