#include "passes/edit/clone.hpp"

#include "passes/edit/edit.hpp"

namespace cminus::ssa {
namespace {

void mirror_inputs(const Block& original, BlockId from, Block& copy, BlockId copy_from) {
    for (std::size_t i = 0; i < original.phis.size(); ++i)
        copy.phis[i].inputs.add({copy_from, original.phis[i].from(from)});
}

}  // namespace

BlockMap clone_blocks(Function& function, std::span<const BlockId> blocks) {
    BlockMap copies;
    for (const BlockId block : blocks) copies[block] = function.add_block("");
    for (const BlockId block : blocks) {
        Block& copy = function[copies[block]];
        static_cast<tac::Block&>(copy) = function[block];
        for (const Phi& phi : function[block].phis) copy.phis.push_back({phi.result, {}, phi.position});
    }
    for (const BlockId block : blocks) {
        for_each_successor(function[copies[block]].terminator, [&](BlockId& target) {
            if (copies.contains(target)) {
                mirror_inputs(function[target], block, function[copies[target]], copies[block]);
                target = copies[target];
            } else {
                copy_inputs(function, target, block, copies[block]);
            }
        });
    }
    return copies;
}

void move_edge(Function& function, BlockId from, BlockId original, BlockId copy) {
    mirror_inputs(function[original], from, function[copy], from);
    remove_inputs(function, original, from);
    retarget(function[from].terminator, original, copy);
}

BlockId clone_for_edge(Function& function, BlockId from, BlockId block) {
    const BlockId copy = clone_blocks(function, {&block, 1})[block];
    move_edge(function, from, block, copy);
    return copy;
}

void add_guards(Function& function, BlockId from, std::span<const Branch> tests, BlockId fallback) {
    const BlockId target = get<Jump>(function[from].terminator).target;
    for (Branch test : tests) {
        test.if_true = split_edge(function, from, target, "guard");
        test.if_false = fallback;
        function[from].terminator = test;
        from = test.if_true;
    }
}

BlockId add_entry(Function& function, BlockId from, BlockId original, BlockId copy, std::string name) {
    const BlockId entry = function.add_block(std::move(name));
    function[entry].terminator = Jump{copy, position_of(function[from].terminator)};
    mirror_inputs(function[original], from, function[copy], entry);
    return entry;
}

WaysOn postpone_exit_test(Function& function, BlockId latch, BlockId header, BlockId fast, BlockId slow) {
    const BlockId rest = function.add_block("rest");
    function[rest].terminator = function[latch].terminator;
    inherit_edges(function, rest, latch);
    const BlockId again = add_entry(function, rest, header, fast, "again");
    move_edge(function, rest, header, slow);
    return {again, rest};
}

}  // namespace cminus::ssa
