// What the operators of `typed` compute, for constant expressions and for the interpreter.
#pragma once

#include <optional>

#include "ir/tac/evaluate.hpp"
#include "ir/tac/tac.hpp"
#include "ir/typed/typed.hpp"

namespace cminus::typed {

/// The type in `tac` of a value of this type. An array is its address.
inline tac::Type representation(const Declarations& module, TypeId type) {
    if (is_array(type)) return tac::Type::ptr;
    if (type == real_type) return tac::real_of(module.machine);
    return tac::integer_of(module.machine);
}

Word negate(const Declarations& module, TypeId type, Word operand);
Word convert(const Declarations& module, TypeId from, TypeId to, Word operand);

/// An exponent below 1 gives 1.
Word power(const Declarations& module, Word base, Word exponent);

/// Whether the expression is made of constants and operators alone.
bool is_constant(const Module& module, ExpressionId id);

/// None if the value is unknown until the program runs, or if a division by zero prevents it.
template <AnyLanguage Tree>
std::optional<Word> constant_value(const Tree& module, ExpressionId id) {
    using Result = std::optional<Word>;
    const TypeId type = module[id].type;
    const auto of_one = [&](ExpressionId operand, auto compute) {
        const Result value = constant_value(module, operand);
        return value ? Result(compute(*value)) : value;
    };
    const auto of_two = [&](ExpressionId left, ExpressionId right, auto compute) {
        return of_one(left, [&](Word a) { return of_one(right, [&](Word b) { return compute(a, b); }); });
    };
    return match(
        module[id].node, [](const Constant& node) { return Result(node.value); },
        [&](const Negate& node) { return of_one(node.operand, [&](Word a) { return negate(module, type, a); }); },
        [&](const Not& node) { return of_one(node.operand, [](Word a) { return 1 - a; }); },
        [&](const Convert& node) {
            return of_one(node.operand, [&](Word a) { return convert(module, module[node.operand].type, type, a); });
        },
        [&](const Arithmetic& node) {
            Result result = constant_value(module, node.first);
            for (auto link = node.links.begin(); result && link != node.links.end(); ++link) {
                result = of_one(link->operand,
                                [&](Word b) { return evaluate(link->op, representation(module, type), *result, b); });
            }
            return result;
        },
        [&](const Power& node) {
            return of_two(node.base, node.exponent, [&](Word a, Word b) { return power(module, a, b); });
        },
        [&](const Compare& node) {
            const tac::Type operands = representation(module, module[node.left].type);
            return of_two(node.left, node.right,
                          [&](Word a, Word b) { return Word{evaluate(node.relation, operands, a, b)}; });
        },
        [&](const Logical& node) {
            for (const ExpressionId operand : node.operands) {
                const Result value = constant_value(module, operand);
                if (!value || *value == Word{node.decisive}) return value;
            }
            return Result(!node.decisive);
        },
        [&](const Choice& node) {
            for (const Choice::Arm& arm : node.arms) {
                const Result holds = constant_value(module, arm.condition);
                if (holds != 0) return holds ? constant_value(module, arm.value) : holds;
            }
            return constant_value(module, node.otherwise);
        },
        [](const auto&) { return Result(); });
}

/// Whether the exact result of an integer operation does not fit in so many bits.
bool overflows(tac::Arithmetic op, Word left, Word right, int bits);

}  // namespace cminus::typed
