// Which values are live at the start of each block, for any IR. Each value is followed backward from its uses until a
// definition stops it. Values travel in groups of 64, one bit each, and a block keeps only the groups that reach it. So
// the cost stays small both where few values are live and where thousands are.
#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <vector>

#include "ir/analysis/graph.hpp"

namespace cminus {

/// Where values are used and defined. Report a block's uses and definitions together, in the order of execution.
class Occurrences {
public:
    explicit Occurrences(std::size_t value_count) : last_seen_(value_count), last_defined_(value_count) {}

    void use(ValueId value, BlockId block) {
        if (last_seen_[value] != block) exposed_.emplace_back(value, block);
        last_seen_[value] = block;
    }
    void define(ValueId value, BlockId block) {
        last_seen_[value] = block;
        if (last_defined_[value] != block) defined_.emplace_back(value, block);
        last_defined_[value] = block;
    }

private:
    friend class LiveSets;
    IdVector<ValueId, BlockId> last_seen_, last_defined_;
    std::vector<std::pair<ValueId, BlockId>> exposed_, defined_;
};

class LiveSets {
public:
    LiveSets(const Graph& graph, Occurrences occurrences);

    bool is_live_in(BlockId block, ValueId value) const;

    /// In the order of their ids.
    std::vector<ValueId> live_in(BlockId block) const;

    /// Calls `visitor` on the values that are live at the block's start, from `first` up to but not including `last`.
    template <class Visitor>
    void for_each_live_in(BlockId block, ValueId first, ValueId last, Visitor&& visitor) const {
        for (const Group& group : groups_from(block, first)) {
            if (group.number * group_size >= last.index) return;
            for_each_member(group, [&](ValueId value) {
                if (value >= first && value < last) visitor(value);
            });
        }
    }

    /// For each value, the first of these blocks at whose start it is live, or none.
    IdVector<ValueId, BlockId> first_live_in(std::span<const BlockId> blocks) const;

private:
    using Members = std::uint64_t;
    static constexpr std::uint32_t group_size = 64;

    struct Group {
        std::uint32_t number;
        Members members;
    };
    class Solver;

    static std::uint32_t group_of(ValueId value) { return value.index / group_size; }
    static Members bit_of(ValueId value) { return Members{1} << value.index % group_size; }

    template <class Visitor>
    static void for_each_member(Group group, Visitor&& visitor) {
        for (Members left = group.members; left != 0; left &= left - 1) {
            visitor(ValueId(group.number * group_size + std::countr_zero(left)));
        }
    }

    /// The block's groups, starting with the one that the value would be in.
    std::span<const Group> groups_from(BlockId block, ValueId value) const;

    std::size_t value_count_;
    IdVector<BlockId, std::vector<Group>> live_in_;  ///< In the order of their numbers.
};

}  // namespace cminus
