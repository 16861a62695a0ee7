// Reuses what a block has already computed (local value numbering).
//
//     slli t, i, 2                   slli t, i, 2
//     add p, a, t                    add p, a, t
//     slli u, i, 2           =>      add q, b, t
//     add q, b, u
//
// The optimiser has done this already. What is left comes of instruction selection, which scales each subscript anew.
#include <map>
#include <set>

#include "passes/pass.hpp"
#include "passes/targets/native/pure_operations.hpp"

namespace cminus::native {

using namespace mir;

Changed share_operations(LaidOut::Function& function, Context& context) {
    // A value has a new number after each assignment. Nothing is kept across a call, where a register is dear.
    using Numbered = std::tuple<ValueId, int, int>;
    using Key = std::tuple<Opcode, Numbered, Numbered, Word>;
    IdVector<ValueId, int> numbers(function.values.size());
    const auto numbered = [&](Register operand) {
        return Numbered{operand.value, operand.number, operand.value ? numbers[operand.value] : 0};
    };

    const PureOperations pure(function);
    IdVector<ValueId, ValueId> replacements(function.values.size());
    const auto replace = [&](Register& used) {
        if (used.value && replacements[used.value]) used.value = replacements[used.value];
    };

    Changed changed = Changed::no;
    for (const BlockId block : function.order) {
        std::map<Key, ValueId> known;
        std::set<Numbered> divisors;  // That have been tested.
        std::vector<VirtualInstruction> code;
        for (VirtualInstruction& one : function[block].instructions) {
            for_each_use(one, replace);
            if (is_call(one)) known.clear();
            const Check* check = as<Check>(one);
            const bool tests_divisor = check && check->fault == runtime::FaultKind::zero;
            if (tests_divisor && divisors.contains(numbered(check->fails.left))) {
                changed = Changed::yes;
                continue;
            }
            if (tests_divisor) divisors.insert(numbered(check->fails.left));
            if (const Operation* operation = pure.in(one)) {
                const Key key{operation->opcode, numbered(operation->s), numbered(operation->t), operation->d};
                const auto [earlier, is_new] = known.try_emplace(key, operation->r.value);
                if (!is_new) {
                    context.remarks.done(one.position, "this block has computed that already");
                    replacements[operation->r.value] = earlier->second;
                    changed = Changed::yes;
                    continue;
                }
            }
            if (const Register* result = result_of(one)) ++numbers[result->value];
            code.push_back(std::move(one));
        }
        function[block].instructions = std::move(code);
    }
    for (const BlockId block : function.order)
        for_each_instruction(function[block], [&](auto& one) { for_each_use(one, replace); });
    for (Variable& variable : function.variables) {
        if (variable.value && replacements[variable.value]) variable.value = {};
    }
    return changed;
}

}  // namespace cminus::native
