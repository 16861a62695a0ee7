// Leaves SSA form (SSA destruction, with coalescing).
//
//     left:  x.1 = read integer                   left:  x = read integer
//            jump join                      =>           jump join
//     right: jump join                            right: x = 7
//     join:  x = phi left: x.1, right: 7                 jump join
//
// A phi and its inputs become one variable wherever their lifetimes do not overlap, which is nearly everywhere; phis in
// deep loops get the first try. What could not be merged is copied on the edge.
//
// This is the coalescing half of register allocation. The allocator splits variables again where it pays.

#include <algorithm>
#include <map>
#include <ranges>

#include "ir/analysis/live_sets.hpp"
#include "ir/analysis/loops.hpp"
#include "ir/ssa/ssa.hpp"
#include "passes/edit/edit.hpp"
#include "passes/edit/parallel_copy.hpp"
#include "passes/pass.hpp"
#include "support/disjoint_sets.hpp"

namespace cminus::ssa {
namespace {

/// The stretches of a numbering of the code where something is live, from their first point to just past their last.
using Lifetime = std::map<std::uint32_t, std::uint32_t>;

/// Calls `use(result, from, to, input)` on each input of each phi.
template <class Visitor>
void for_each_phi_input(const Function& function, const Graph& graph, Visitor&& use) {
    for (const BlockId block : graph.reverse_postorder()) {
        for (const Phi& phi : function[block].phis) {
            for (const auto& [from, value] : phi.inputs) use(phi.result, from, block, value);
        }
    }
}

/// The lifetimes of the values that take part in phis. A phi's input is used at the end of its block.
///
/// Only values of one family, those that phis connect, can ever be merged, and two that overlap do so where one of them
/// is defined. So a lifetime leaves out the blocks that define nothing of its family, which is nearly all of them.
/// Where thousands of one family are live at once, even that is too much. Such a family is given up: its lifetimes are
/// empty, and none of it is merged.
class PhiLifetimes {
public:
    PhiLifetimes(const Function& function, const Graph& graph)
        : function_(function), member_of_(function.values.size()), handed_on_(function.blocks.size()) {
        DisjointSets<ValueId> families(function.values.size());
        std::vector<std::pair<ValueId, ValueId>> by_family;
        for_each_phi_input(function, graph, [&](ValueId result, BlockId from, BlockId, const Operand& input) {
            if (const ValueId value = value_of(input)) {
                families.merge(result, value);
                handed_on_[from].push_back(value);
                by_family.insert(by_family.end(), {{result, result}, {value, value}});
            }
        });
        for (auto& [family, value] : by_family) family = families.find(value);
        number_members(std::move(by_family));
    }

    IdVector<ValueId, Lifetime> compute(const Graph& graph) const {
        const LiveSets live = find_live_sets(graph);
        IdVector<ValueId, Lifetime> lifetimes(member_of_.size());
        // These two go by the first member of the family.
        IdVector<MemberId, BlockId> last_defined_in(members_.size());
        IdVector<MemberId, std::size_t> stretches(members_.size());
        const auto is_given_up = [&](MemberId first) {
            constexpr std::size_t most_per_member = 16, spare = 10'000;
            return stretches[first] > spare + most_per_member * (members_[first].last.index - first.index);
        };
        std::uint32_t start = 0;
        for (const BlockId block : graph.reverse_postorder()) {
            std::vector<MemberId> families;
            const auto matters = [&](MemberId member) { return last_defined_in[members_[member].first] == block; };
            const auto note_family = [&](MemberId member, std::uint32_t) {
                if (matters(member) || is_given_up(members_[member].first)) return;
                families.push_back(members_[member].first);
                last_defined_in[members_[member].first] = block;
            };
            const auto begin = [&](MemberId member, std::uint32_t at) {
                if (!matters(member)) return;
                lifetimes[members_[member].value][start + at] = start + at + 1;
                ++stretches[members_[member].first];
            };
            const auto extend = [&](MemberId member, std::uint32_t to) {
                if (matters(member)) lifetimes[members_[member].value].rbegin()->second = start + to;
            };
            const auto for_each_live = [&](BlockId at, const auto& visitor) {
                for (const MemberId first : families) live.for_each_live_in(at, first, members_[first].last, visitor);
            };

            scan(block, [](MemberId, std::uint32_t) {}, note_family);
            for_each_live(block, [&](MemberId member) { begin(member, 0); });
            const std::uint32_t length = scan(block, extend, begin);
            for (const BlockId next : graph.successors(block)) {
                for_each_live(next, [&](MemberId member) { extend(member, length); });
            }
            start += length;
        }
        for (const Member& member : members_) {
            if (is_given_up(member.first)) lifetimes[member.value].clear();
        }
        return lifetimes;
    }

private:
    /// The values in phis are numbered afresh, family by family, so that one family's liveness is quick to look up.
    using MemberId = ValueId;
    struct Member {
        ValueId value;
        MemberId first, last;  ///< Its family's stretch of the numbers. `last` is just past it.
    };

    void number_members(std::vector<std::pair<ValueId, ValueId>> by_family) {
        std::ranges::sort(by_family);
        by_family.erase(std::unique(by_family.begin(), by_family.end()), by_family.end());
        for (std::size_t first = 0, last = 0; first < by_family.size(); first = last) {
            while (last < by_family.size() && by_family[last].first == by_family[first].first) ++last;
            for (const auto& [family, value] : std::span(by_family).subspan(first, last - first)) {
                member_of_[value] = members_.add({value, MemberId(first), MemberId(last)});
            }
        }
    }

    LiveSets find_live_sets(const Graph& graph) const {
        Occurrences occurrences(members_.size());
        for (const BlockId block : graph.reverse_postorder()) {
            const auto use = [&](MemberId member, std::uint32_t) { occurrences.use(member, block); };
            const auto define = [&](MemberId member, std::uint32_t) { occurrences.define(member, block); };
            scan(block, use, define);
        }
        return {graph, std::move(occurrences)};
    }

    /// Reports uses and definitions with their points in the block, and gives the point at its end.
    template <class Use, class Define>
    std::uint32_t scan(BlockId block, Use&& use, Define&& define) const {
        std::uint32_t point = 0;
        const auto read = [&](ValueId value) {
            if (member_of_[value]) use(member_of_[value], point);
        };
        const auto write = [&](ValueId value) {
            if (value && member_of_[value]) define(member_of_[value], point);
        };
        if (block == function_.entry()) std::ranges::for_each(function_.parameters, write);
        for (const Phi& phi : function_[block].phis) write(phi.result);
        for (const Instruction& instruction : function_[block].instructions) {
            ++point;
            for_each_used_value(instruction, read);
            write(instruction.result);
        }
        ++point;
        for_each_used_value(function_[block].terminator, read);
        std::ranges::for_each(handed_on_[block], read);
        return point;
    }

    const Function& function_;
    IdVector<MemberId, Member> members_;
    IdVector<ValueId, MemberId> member_of_;  ///< None for a value that no phi connects with another.
    IdVector<BlockId, std::vector<ValueId>> handed_on_;
};

bool overlap(const Lifetime& shorter, const Lifetime& longer) {
    return std::ranges::any_of(shorter, [&](const auto& stretch) {
        const auto after = longer.lower_bound(stretch.second);
        return after != longer.begin() && std::prev(after)->second > stretch.first;
    });
}

/// Groups each value with those that will be the same variable.
DisjointSets<ValueId> coalesce_phis(const Function& function, const Graph& graph, Remarks& remarks) {
    struct Affinity {
        ValueId result, input;
        int weight;
    };
    const Dominators dominators(graph);
    const Loops loops(graph, dominators);
    std::vector<Affinity> affinities;
    for_each_phi_input(function, graph, [&](ValueId result, BlockId from, BlockId to, const Operand& input) {
        const int weight = 2 * std::min(loops.depth(from), loops.depth(to)) + dominators.dominates(to, from);
        if (const ValueId value = value_of(input)) affinities.push_back({result, value, weight});
    });
    std::ranges::stable_sort(affinities, std::greater(), &Affinity::weight);

    DisjointSets<ValueId> variables(function.values.size());
    IdVector<ValueId, Lifetime> lifetimes = PhiLifetimes(function, graph).compute(graph);
    const auto is_given_up = [&](const Affinity& affinity) { return lifetimes[affinity.result].empty(); };
    const std::size_t given_up = std::erase_if(affinities, is_given_up);
    if (given_up > 0)
        remarks.missed(function.position, "too many values meet in the phis of '", function.name, "' to merge them");
    for (const Affinity& affinity : affinities) {
        const ValueId kept = variables.find(affinity.result), merged = variables.find(affinity.input);
        Lifetime *longer = &lifetimes[kept], *shorter = &lifetimes[merged];
        if (longer->size() < shorter->size()) std::swap(longer, shorter);
        if (kept == merged || overlap(*shorter, *longer)) continue;
        longer->merge(*shorter);
        if (longer != &lifetimes[kept]) longer->swap(*shorter);
        variables.merge(kept, merged);
    }
    return variables;
}

void rename_to_variables(Function& function, DisjointSets<ValueId>& variables) {
    const auto rename = [&](Operand& operand) {
        if (const ValueId value = value_of(operand)) operand = variables.find(value);
    };
    for (ValueId& parameter : function.parameters) parameter = variables.find(parameter);
    for (const BlockId block : function.order) {
        for (Phi& phi : function[block].phis) {
            phi.result = variables.find(phi.result);
            for (Phi::Input& input : phi.inputs) rename(input.value);
        }
        for (Instruction& instruction : function[block].instructions) {
            if (instruction.result) instruction.result = variables.find(instruction.result);
            for_each_operand(instruction, rename);
        }
        for_each_operand(function[block].terminator, rename);
    }
}

/// The block whose end runs only on the edge between these two.
BlockId block_on_edge(Function& function, BlockId from, BlockId to) {
    if (is<Jump>(function[from].terminator)) return from;
    const BlockId edge = function.add_block("edge");
    function[edge].terminator = Jump{to, position_of(function[from].terminator)};
    retarget(function[from].terminator, to, edge);
    return edge;
}

void copy_on_edges(Function& function, Remarks& remarks) {
    struct Copies {
        std::vector<Assignment<ValueId>> of_values;
        std::vector<Assignment<ValueId, Operand>> of_constants;
    };
    std::map<Graph::Edge, Copies> edges;
    for (const BlockId block : function.order) {
        for (const Phi& phi : function[block].phis) {
            for (const auto& [from, input] : phi.inputs) {
                if (const ValueId value = value_of(input); !value) {
                    edges[{from, block}].of_constants.push_back({phi.result, input});
                } else if (value != phi.result) {
                    edges[{from, block}].of_values.push_back({phi.result, value});
                    remarks.missed(phi.position, "'", function.values[phi.result].name,
                                   "' needs a copy, as two of its values are live at once");
                }
            }
        }
    }
    for (const auto& [edge, copies] : edges) {
        Block& block = function[block_on_edge(function, edge.first, edge.second)];
        const auto copy = [&](ValueId to, const Operand& from) {
            block.instructions.push_back({to, Copy{from}, position_of(block.terminator)});
        };
        sequence(copies.of_values, copy, [&](ValueId like) { return function.add_temporary(function.type_of(like)); });
        for (const auto& [to, constant] : copies.of_constants) copy(to, constant);
    }
}

}  // namespace

tac::Module from_ssa(Module module, Context& context) {
    tac::Module result{std::move(static_cast<tac::Declarations&>(module))};
    for (Function& function : module.functions) {
        DisjointSets<ValueId> variables = coalesce_phis(function, Graph(function), context.remarks);
        rename_to_variables(function, variables);
        copy_on_edges(function, context.remarks);
        for (tac::Variable& variable : function.variables) variable.home.reset();
        result.functions.add(tac::with_blocks<tac::Block>(std::move(function)));
    }
    return result;
}

}  // namespace cminus::ssa
