// A function with all left out but which values each instruction defines and uses. Liveness, reaching definitions and
// interference need no more, so they are written once, for every IR.
#pragma once

#include <boost/container/small_vector.hpp>
#include <ranges>
#include <set>
#include <vector>

#include "ir/analysis/gen_kill.hpp"
#include "ir/analysis/live_sets.hpp"
#include "ir/ssa/ssa.hpp"
#include "ir/target.hpp"

namespace cminus {

/// Of one instruction.
struct DefUse {
    ValueId defined;
    boost::container::small_vector<ValueId, 3> used;
    bool is_copy = false;
    RegisterSet clobbered = 0;  ///< By a call.
};

struct DefUses {
    std::size_t value_count;
    std::vector<ValueId> parameters;
    IdVector<BlockId, std::vector<DefUse>> blocks;         ///< The phis first, and the terminator last.
    IdVector<BlockId, std::vector<ValueId>> used_on_exit;  ///< By the phis of the successors.

    DefUses(std::size_t values, std::size_t block_count)
        : value_count(values), blocks(block_count), used_on_exit(block_count) {}
};

template <class BlockType>
DefUses def_uses(const tac::FunctionOf<BlockType>& function) {
    DefUses code(function.values.size(), function.blocks.size());
    code.parameters = function.parameters;
    for (const BlockId block : function.order) {
        const auto add = [&](ValueId defined, const auto& reader, bool is_copy) {
            DefUse one{defined};
            for_each_used_value(reader, [&](ValueId value) { one.used.push_back(value); });
            one.is_copy = is_copy && !one.used.empty();
            code.blocks[block].push_back(std::move(one));
        };
        for (const ssa::Phi& phi : tac::phis_of(function[block])) {
            code.blocks[block].push_back({phi.result});
            for (const auto& [from, input] : phi.inputs) {
                if (value_of(input)) code.used_on_exit[from].push_back(value_of(input));
            }
        }
        for (const tac::Instruction& one : function[block].instructions)
            add(one.result, one, is<tac::Copy>(one.operation));
        add({}, function[block].terminator, false);
    }
    return code;
}

/// A value is live where some path leads to a use of it before any definition. The members are the values.
SetProblem liveness(const Graph& graph, const DefUses& code);

/// The same answer, in a form that suits functions of any size. It ignores `used_on_exit`.
LiveSets live_sets(const Graph& graph, const DefUses& code);

/// Calls `visitor(instruction, live_after)` on each instruction, from the end of each block back to its start.
template <class Visitor>
void for_each_with_live_values(const Graph& graph, const DefUses& code, const LiveSets& sets, Visitor&& visitor) {
    for (const BlockId block : graph.reverse_postorder()) {
        std::set<ValueId> live;
        for (const BlockId next : graph.successors(block)) {
            for (const ValueId value : sets.live_in(next)) live.insert(live.end(), value);
        }
        for (const DefUse& instruction : std::views::reverse(code.blocks[block])) {
            visitor(instruction, std::as_const(live));
            live.erase(instruction.defined);
            live.insert(instruction.used.begin(), instruction.used.end());
        }
    }
}

struct Definition {
    ValueId value;
    BlockId block;  ///< None for a parameter.
    std::size_t index = 0;
};

/// The parameters, and then the instructions of these blocks that define a value.
std::vector<Definition> list_definitions(const DefUses& code, std::span<const BlockId> blocks);

/// A definition reaches where some path leads from it with no other definition of its value. The members are places in
/// the list.
SetProblem reaching_definitions(const Graph& graph, const DefUses& code, const std::vector<Definition>& definitions);

}  // namespace cminus
