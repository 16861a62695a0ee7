// Slides a window of two instructions over each block, and applies the first rule of peephole_rules.cpp that fits.
//
//     LDA r1, 2(r0)          =>      LD r2, 5(r0)
//     LD r2, 3(r1)
//
// It goes backward, so that it always knows which registers are live. After a change it looks at the result again.
#include <ranges>

#include "ir/mir/liveness.hpp"
#include "passes/pass.hpp"
#include "passes/targets/tm/peephole_rules.hpp"

namespace cminus::tmir {
namespace {

/// Applies the first rule that fits, and gives it. Null if none does.
const PeepholeRule* apply_first_rule(Window& window) {
    for (const PeepholeRule& rule : peephole_rules()) {
        const bool applied = rule.apply(window);
        if (applied) return &rule;
    }
    return nullptr;
}

Changed slide_window(Framed::Block& block, RegisterSet live_out, int word_bits, Remarks& remarks) {
    struct Passed {
        FramedInstruction instruction;
        RegisterSet live_after;
    };
    // The window lies between the last of `ahead` and the last of `passed`, which is in reverse.
    std::vector<FramedInstruction>& ahead = block.instructions;
    std::vector<Passed> passed;
    passed.reserve(ahead.size());

    Changed changed = Changed::no;
    while (!ahead.empty()) {
        FramedInstruction& first = ahead.back();
        FramedInstruction* second = passed.empty() ? nullptr : &passed.back().instruction;
        const RegisterSet after = second ? passed.back().live_after : live_out;
        const RegisterSet between = second ? live_before(*second, after) : live_before(block.terminator, after);

        if (Operation* operation = as<Operation>(first)) {
            Window window{*operation,       first.comment, first.position, second,
                          block.terminator, between,       after,          word_bits};
            if (const PeepholeRule* rule = apply_first_rule(window)) {
                remarks.fired(first.position, rule->name);
                changed = Changed::yes;
                if (window.drop_first) ahead.pop_back();
                if (!second) continue;
                ahead.push_back(std::move(*second));
                passed.pop_back();
                continue;
            }
        }
        passed.push_back({std::move(first), between});
        ahead.pop_back();
    }
    for (Passed& one : std::views::reverse(passed)) ahead.push_back(std::move(one.instruction));
    return changed;
}

}  // namespace

Changed peephole(Framed& module, Context& context) {
    Changed changed = Changed::no;
    for (Framed::Function& function : module.functions) {
        const IdVector<BlockId, RegisterSet> live_out = live_registers(function);
        for (const BlockId block : function.order)
            changed |= slide_window(function[block], live_out[block], module.machine.word_bits, context.remarks);
    }
    return changed;
}

}  // namespace cminus::tmir
