#include "passes/targets/targets.hpp"

#include <algorithm>

#include "ir/tmir/target.hpp"
#include "passes/targets/instruction_sets.hpp"
#include "passes/targets/llvm/target.hpp"
#include "passes/targets/riscv64/target.hpp"
#include "passes/targets/x86_64/target.hpp"

namespace cminus {
namespace {

/// Jumps and halts are no operations in `mir`.
mir::InstructionSet tm_set() {
    using namespace tmir;
#define X(name, form, classic, roles) name,
    std::vector<Opcode> opcodes{CMINUS_TM_OPCODES(X)};
#undef X
    for (const Opcode other : {HALT, EXIT, JLT, JLE, JGT, JGE, JEQ, JNE}) std::erase(opcodes, other);
    return {&tiny_machine,
            opcodes,
            {&book_convention, &flat_convention_with<2>, &flat_convention_with<3>, &flat_convention_with<4>,
             &flat_convention}};
}

mir::InstructionSet native_set(const Target& target) {
    return {&target, target.isa->all_opcodes, {&target.isa->convention}};
}

}  // namespace

mir::InstructionSets all_instruction_sets() {
    static const std::array sets{tm_set(), native_set(riscv64::target), native_set(x86_64::target)};
    return sets;
}

std::span<const Target* const> all_targets() {
    static constexpr std::array targets{&tmir::tiny_machine, &riscv64::target, &x86_64::target, &llvm::target};
    return targets;
}

const Target& default_target() { return *all_targets().front(); }

const Target* find_target(std::string_view name) {
    const auto found = std::ranges::find(all_targets(), name, &Target::name);
    return found == all_targets().end() ? nullptr : *found;
}

}  // namespace cminus
