#include "ir/typed/constant.hpp"

#include "ir/tac/evaluate.hpp"
#include "ir/typed/traverse.hpp"

namespace cminus::typed {

Word negate(const Declarations& module, TypeId type, Word operand) {
    const int real_bits = module.machine.real_bits;
    if (type == real_type) return runtime::from_real(runtime::to_real(operand, real_bits) * -1.0, real_bits);
    return runtime::subtract(0, operand, module.machine.word_bits);
}

Word convert(const Declarations& module, TypeId from, TypeId to, Word operand) {
    if (!is_number(from) || !is_number(to)) return operand;
    return tac::convert(representation(module, from), representation(module, to), operand);
}

Word power(const Declarations& module, Word base, Word exponent) {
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
        [](const OneOf<Constant, Negate, Not, Convert, Arithmetic, Power, Compare, Logical, Choice> auto&) {
            return true;
        },
        [](const auto&) { return false; });
    for_each_operand(module[id], [&](ExpressionId operand) { constant = constant && is_constant(module, operand); });
    return constant;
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
