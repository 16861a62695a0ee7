#include "ir/ssa/clone.hpp"

#include "ir/ssa/edit.hpp"

namespace cminus::ssa {
namespace {

void mirror_inputs(const Block& original, BlockId from, Block& copy, BlockId copy_from) {
    for (std::size_t i = 0; i < original.phis.size(); ++i)
        copy.phis[i].inputs.push_back({copy_from, original.phis[i].from(from)});
}

}  // namespace

BlockMap clone_blocks(Function& function, std::span<const BlockId> blocks) {
    BlockMap copies;
    for (const BlockId block : blocks) copies[block] = function.add_block("");
    for (const BlockId block : blocks) {
        Block& copy = function[copies[block]] = function[block];
        for (Phi& phi : copy.phis) {
            std::erase_if(phi.inputs, [&](const Phi::Input& input) { return !copies.contains(input.from); });
            for (Phi::Input& input : phi.inputs) input.from = copies[input.from];
        }
        for_each_successor(copy.terminator, [&](BlockId& target) {
            if (copies.contains(target)) {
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
        function[std::exchange(from, test.if_true)].terminator = test;
    }
}

BlockId add_entry(Function& function, BlockId from, BlockId original, BlockId copy, std::string name) {
    const BlockId entry = function.add_block(std::move(name));
    function[entry].terminator = Jump{copy, position_of(function[from].terminator)};
    mirror_inputs(function[original], from, function[copy], entry);
    return entry;
}

}  // namespace cminus::ssa
