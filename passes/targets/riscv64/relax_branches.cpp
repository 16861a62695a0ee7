// Finds the branches and jumps that may not reach their targets (branch relaxation).
//
//     beq a0, a1, far                bne a0, a1, 1f
//                            =>      j far
//                                 1:
//
// A branch reaches 4 KiB, and `j` 1 MiB. Every instruction is taken at its longest, so one round is enough.
#include "passes/pass.hpp"
#include "passes/targets/native/selector.hpp"
#include "passes/targets/riscv64/target.hpp"

namespace cminus::riscv64 {
namespace {

constexpr Word instruction_bytes = 4;
constexpr int branch_bits = 13, jump_bits = 21;

/// The assembler makes several instructions of a call, a large constant or the address of a global.
Word most_instructions(const FramedInstruction& one) {
    const Operation* operation = as<Operation>(one);
    if (!operation || is<GlobalId>(operation->symbol)) return 2;
    if (operation->opcode != &li && operation->opcode != &fli) return 1;
    const Word for_constant = fits_bits(operation->d, immediate_bits) ? 1 : fits_bits(operation->d, 32) ? 2 : 8;
    return for_constant + (operation->opcode == &fli ? 1 : 0);
}

/// Two to load the stack's limit, a branch, and a long jump to each target.
Word most_instructions(const Terminator& end) {
    const Branch* branch = as<Branch>(end);
    if (!branch) return as<Halt>(end) ? 4 : 2;
    return branch->condition.operands == Condition::Operands::stack_limit ? 7 : 5;
}

}  // namespace

Changed relax_branches(Framed::Function& function, Context& context) {
    IdVector<BlockId, Word> starts(function.blocks.size()), ends(function.blocks.size());
    Word address = 0;
    for (const BlockId block : function.order) {
        starts[block] = address;
        for_each_instruction(function[block],
                             [&](const auto& one) { address += most_instructions(one) * instruction_bytes; });
        ends[block] = address;
    }

    Changed changed = Changed::no;
    for (const BlockId block : function.order) {
        Terminator& end = function[block].terminator;
        const Word terminator_start = ends[block] - most_instructions(end) * instruction_bytes;
        for_each_edge(end, [&](Edge& edge) {
            const Word distance = std::max(starts[edge.target] - terminator_start, ends[block] - starts[edge.target]);
            if (fits_bits(distance, as<Jump>(end) ? jump_bits : branch_bits)) return;
            edge.reach = fits_bits(distance, jump_bits) ? Reach::jump : Reach::long_jump;
            context.remarks.done(end.position, "this branch is too far for one instruction");
            changed = Changed::yes;
        });
    }
    return changed;
}

}  // namespace cminus::riscv64
