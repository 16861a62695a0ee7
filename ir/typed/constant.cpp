#include "ir/typed/constant.hpp"

#include "ir/tac/evaluate.hpp"
#include "ir/typed/traverse.hpp"

namespace cminus::typed {

Word negate(const Module& module, TypeId type, Word operand) {
    if (type == real_type) return runtime::from_float(runtime::to_float(operand) * -1.0F);
    return runtime::subtract(0, operand, module.machine.word_bits);
}

Word convert(const Module& module, TypeId from, TypeId to, Word operand) {
    return from == boolean_type ? operand : tac::convert(representation(module, to), operand);
}

Word power(const Module& module, Word base, Word exponent) {
    const int bits = module.machine.word_bits;
    Word result = 1;
    for (; exponent > 0; exponent /= 2, base = runtime::multiply(base, base, bits)) {
        if (exponent % 2 != 0) result = runtime::multiply(result, base, bits);
    }
    return result;
}

bool is_constant(const Module& module, ExpressionId id) {
    bool constant = match(
        module[id].node,
        [](const OneOf<Constant, Negate, Not, Convert, Arithmetic, Power, Compare, Logical> auto&) { return true; },
        [](const auto&) { return false; });
    for_each_operand(module[id], [&](ExpressionId operand) { constant = constant && is_constant(module, operand); });
    return constant;
}

std::optional<Word> constant_value(const Module& module, ExpressionId id) {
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
        [](const auto&) { return Result(); });
}

bool overflows(tac::Arithmetic op, Word left, Word right, int bits) {
    Word exact = 0;
    const bool too_wide = op == tac::Arithmetic::add   ? __builtin_add_overflow(left, right, &exact)
                          : op == tac::Arithmetic::sub ? __builtin_sub_overflow(left, right, &exact)
                          : op == tac::Arithmetic::mul ? __builtin_mul_overflow(left, right, &exact)
                                                       : left == runtime::smallest_word(bits) && right == -1;
    return too_wide || exact != runtime::wrap(exact, bits);
}

}  // namespace cminus::typed
