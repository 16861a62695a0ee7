// Slides a window of two instructions backward over each block, and applies the first of the rules in rules.cpp that
// fits. Going backward, it always knows which registers are live. After a change it looks at the result again.

#include <algorithm>
#include <ranges>

#include "ir/mir/liveness.hpp"
#include "passes/pass.hpp"
#include "passes/peephole/rules.hpp"

namespace cminus::mir {
namespace {

Changed apply_peephole_rules(Block& block, RegisterSet live_out, int word_bits, Remarks& remarks) {
    struct Passed {
        Instruction instruction;
        RegisterSet live_after;
    };
    std::vector<Instruction>& ahead = block.instructions;
    std::vector<Passed> passed;
    passed.reserve(ahead.size());
    Changed changed = Changed::no;
    while (!ahead.empty()) {
        Instruction& second = passed.empty() ? block.terminator : passed.back().instruction;
        const RegisterSet after = passed.empty() ? live_out : passed.back().live_after;
        Window window{ahead.back(), second, live_before(second, after), after, word_bits};
        const auto rules = peephole_rules();
        const auto rule = std::ranges::find_if(rules, [&](const PeepholeRule& one) { return one.apply(window); });
        if (rule == rules.end()) {
            passed.push_back({std::move(ahead.back()), window.live_between});
            ahead.pop_back();
            continue;
        }
        remarks.fired(window.first.position, rule->name);
        changed = Changed::yes;
        if (window.drop_first) ahead.pop_back();
        if (passed.empty()) continue;
        ahead.push_back(std::move(second));
        passed.pop_back();
    }
    for (auto& one : std::views::reverse(passed)) ahead.push_back(std::move(one.instruction));
    return changed;
}

}  // namespace

Changed peephole(Module& module, Context& context) {
    Changed changed = Changed::no;
    for (Function& function : module.functions) {
        const LiveRegisters live(function);
        for (const BlockId block : function.order) {
            changed |= apply_peephole_rules(function[block], live.live_out(function[block]), module.machine.word_bits,
                                            context.remarks);
        }
    }
    return changed;
}

}  // namespace cminus::mir
