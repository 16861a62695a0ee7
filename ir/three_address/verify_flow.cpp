// The verifier's third round: no value is read before it is set. In `tac` that takes a search of the paths that lead to
// each read; in `ssa` it is enough that the one definition dominates. See problems.hpp.
#include "ir/analysis/dominators.hpp"
#include "ir/three_address/problems.hpp"

namespace cminus::tac {
namespace {

/// Where a `tac` value is set, and where it is read without having been set earlier in the same block.
struct Occurrences {
    std::vector<BlockId> assignments;
    std::vector<Place> exposed_reads;
};

IdVector<ValueId, Occurrences> find_occurrences(const Function& function, FunctionId id, const Graph& graph) {
    IdVector<ValueId, Occurrences> found(function.values.size());
    for (const ValueId parameter : function.parameters) found[parameter].assignments.push_back(function.entry());
    for_each_item(function, id, [&]<class Item>(const Place& place, const Item& item) {
        if constexpr (!std::same_as<Item, ssa::Phi>) {
            if (!graph.reachable(place.block)) return;
            for_each_used_value(item, [&](ValueId value) {
                auto& [assignments, exposed_reads] = found[value];
                if (assignments.empty() || assignments.back() != place.block) exposed_reads.push_back(place);
            });
        }
        if constexpr (std::same_as<Item, Instruction>) {
            if (item.result) found[item.result].assignments.push_back(place.block);
        }
    });
    return found;
}

/// Walks backward from each read, stopping at assignments. It must never get through the entry.
void check_values(const Function& function, FunctionId id) {
    const Graph graph(function);
    const auto occurrences = find_occurrences(function, id, graph);
    IdVector<BlockId, ValueId> settled(function.blocks.size());  // The block sets that value, or has been searched.
    std::vector<BlockId> pending;
    for (const ValueId value : occurrences.ids()) {
        for (const BlockId block : occurrences[value].assignments) settled[block] = value;
        for (const Place& read : occurrences[value].exposed_reads) {
            for (pending = {read.block}; !pending.empty();) {
                const BlockId block = pending.back();
                pending.pop_back();
                require(block != function.entry(), read, "may be read before it is assigned", value);
                for (const BlockId before : graph.predecessors(block)) {
                    if (settled[before] != value) pending.push_back(before);
                    settled[before] = value;
                }
            }
        }
    }
}

class DominanceChecker {
public:
    DominanceChecker(const ssa::Function& function, FunctionId id)
        : function_(function), id_(id), graph_(function), dominators_(graph_), definitions_(function.values.size()) {}

    void run() {
        for (const BlockId block : function_.order) {
            require(graph_.reachable(block), {id_, block}, "this block cannot be reached");
        }
        for (const ValueId parameter : function_.parameters) define(parameter, {function_.entry(), 0}, {id_});
        for_each_item(function_, id_, [&](const Place& place, const auto& item) {
            if constexpr (requires { item.result; }) {
                if (item.result) define(item.result, {place.block, place.item + 1}, place);
            }
        });
        for_each_item(function_, id_, [&](const Place& place, const auto& item) { check_uses(item, place); });
    }

private:
    /// The moment before an item of a block.
    struct Point {
        BlockId block;
        std::size_t item = 0;
    };

    void define(ValueId value, Point available, const Place& place) {
        require(!definitions_[value].block, place, "is defined twice", value);
        definitions_[value] = available;
    }

    void check_use(ValueId value, Point use, const Place& place) const {
        const Point definition = definitions_[value];
        require(static_cast<bool>(definition.block), place, "is never defined", value);
        require(definition.block == use.block ? definition.item <= use.item
                                              : dominators_.dominates(definition.block, use.block),
                place, "is used where its definition does not dominate", value);
    }

    template <class Item>
    void check_uses(const Item& item, const Place& place) const {
        for_each_used_value(item, [&](ValueId value) { check_use(value, {place.block, place.item}, place); });
    }

    void check_uses(const ssa::Phi& phi, const Place& place) const {
        require(place.block != function_.entry(), place, "the entry block cannot have a phi");
        std::vector<BlockId> named;
        for (const auto& input : phi.inputs) named.push_back(input.from);
        std::vector<BlockId> actual(graph_.predecessors(place.block).begin(), graph_.predecessors(place.block).end());
        std::ranges::sort(named);
        std::ranges::sort(actual);
        require(named == actual, place, "needs one input for each predecessor", phi.result);
        for (const auto& [from, operand] : phi.inputs) {
            if (const ValueId value = value_of(operand)) check_use(value, {from, SIZE_MAX}, place);
        }
    }

    const ssa::Function& function_;
    FunctionId id_;
    Graph graph_;
    Dominators dominators_;
    IdVector<ValueId, Point> definitions_;
};

void check_values(const ssa::Function& function, FunctionId id) { DominanceChecker(function, id).run(); }

}  // namespace

template <class BlockType>
void check_flow(const FunctionOf<BlockType>& function, FunctionId id) {
    IdVector<ValueId, bool> is_parameter(function.values.size(), false);
    for (const ValueId parameter : function.parameters) {
        require(!is_parameter[parameter], {id}, "is a parameter twice", parameter);
        is_parameter[parameter] = true;
    }
    check_values(function, id);
}

template void check_flow(const Function&, FunctionId);
template void check_flow(const ssa::Function&, FunctionId);

}  // namespace cminus::tac
