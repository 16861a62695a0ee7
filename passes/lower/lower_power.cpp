// Removes `^`.
//
//     2 ^ 5       =>      32
//     x ^ 3       =>      x * x * x
//     x ^ n       =>      integer.power(x, n)
//
// That function is generated once. It squares and multiplies:
//
//     result = 1;
//     while (exponent > 0) {
//         if (exponent % 2 != 0) result = result * base;
//         base = base * base;
//         exponent = exponent / 2;
//     }
//     return result;

#include <optional>

#include "ir/typed/constant.hpp"
#include "ir/typed/rebuild.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace {

FunctionId add_power_function(typed::WithoutPower& module) {
    using enum tac::Arithmetic;
    using namespace typed;
    Builder build{module, {}};
    const VariableId base = build.variable("base", integer_type, Storage::parameter);
    const VariableId exponent = build.variable("exponent", integer_type, Storage::parameter);
    const VariableId result = build.variable("result", integer_type, Storage::local);
    const auto update = [&](VariableId variable, tac::Arithmetic op, ExpressionId operand) {
        return build.assign(build.use(variable), build.arithmetic(op, build.use(variable), operand));
    };

    const ExpressionId is_odd = build.compare(
        tac::Relation::ne, build.arithmetic(rem, build.use(exponent), build.integer(2)), build.integer(0));
    const StatementId round =
        build.block({build.statement(If{{{is_odd, update(result, mul, build.use(base))}}}),
                     update(base, mul, build.use(base)), update(exponent, div, build.integer(2))});
    const StatementId body = build.block(
        {build.statement(Declare{result, false}), build.assign(build.use(result), build.integer(1)),
         build.statement(While{build.compare(tac::Relation::gt, build.use(exponent), build.integer(0)), round}),
         build.statement(Return{build.use(result)})});
    return module.functions.add({"integer.power", integer_type, {base, exponent}, {result}, body});
}

std::optional<Word> literal_value(const typed::WithoutPower::Expression& expression) {
    const auto* constant = get_if<typed::Constant>(&expression.node);
    return constant ? std::optional(constant->value) : std::nullopt;
}

using PowerlessNode = typed::WithoutPower::Expression::Node;

std::optional<PowerlessNode> without_a_call(typed::Builder<typed::WithoutPower> build, typed::Power power) {
    constexpr Word most_factors = 4;
    const typed::WithoutPower& module = build.module;
    const std::optional<Word> exponent = literal_value(module[power.exponent]);
    if (!exponent) return std::nullopt;
    if (const auto base = literal_value(module[power.base]))
        return typed::Constant{typed::power(module, *base, *exponent)};

    const typed::VariableId base = module.variable_of(power.base);
    if (!base || *exponent < 2 || *exponent > most_factors) return std::nullopt;
    typed::Arithmetic product{power.base};
    for (Word i = 1; i < *exponent; ++i)
        product.links.push_back({tac::Arithmetic::mul, build.use(base), build.position});
    return product;
}

}  // namespace

typed::WithoutPower lower_power(typed::WithoutPrint module, Context& /*context*/) {
    using namespace typed;
    FunctionId function;
    return rebuild<WithoutPower>(std::move(module), [&](const Power& power, Builder<WithoutPower> build) {
        if (std::optional<PowerlessNode> simple = without_a_call(build, power)) return std::move(*simple);
        if (!function) function = add_power_function(build.module);
        return PowerlessNode(Call{function, {power.base, power.exponent}});
    });
}

}  // namespace cminus
