// Calls. A function calls only those before it, or its own recursive group with less fuel, so every program ends; an
// estimate of each function's cost keeps it brief.
#include <algorithm>
#include <span>
#include <utility>

#include "tools/fuzz/generator/generator.hpp"

namespace cminus::fuzz {

/// None if it would cost too much, or an array that it needs is lacking.
std::optional<Expression> Generator::call(const Function& callee) {
    constexpr std::int64_t dearest_call = 2500;  // In statements run, over all the times that it is reached.
    const bool recursive = std::ranges::count(recursion_.group, &callee) > 0;
    if (recursive && recursion_.repeats_left < scope_.repeats) return std::nullopt;
    if (!recursive && scope_.repeats > 1 && scope_.repeats * callee.cost > dearest_call) return std::nullopt;
    (recursive ? recursion_.repeats_left : function_->cost) += scope_.repeats * (recursive ? -1 : callee.cost);

    Expression made{.kind = Expression::Kind::call, .type = callee.result, .range = callee.range, .function = &callee};
    if (recursive) {
        const Expression fuel = place(*function_->parameters.front());
        made.operands.push_back(random_.percent(85) || !dialect_.division
                                    ? shifted(fuel, random_.one_of({-1, -1, -1, -2}))
                                    : arithmetic("/", {fuel, literal(2)}));
    }
    ++calls_open_;
    for (const Variable* parameter : std::span(callee.parameters).subspan(made.operands.size())) {
        if (std::optional<Expression> given = argument(*parameter)) made.operands.push_back(std::move(*given));
    }
    --calls_open_;
    if (made.operands.size() < callee.parameters.size()) return std::nullopt;
    std::erase(uncalled_, &callee);
    return made;
}

std::optional<Expression> Generator::argument(const Variable& parameter) {
    if (!parameter.extents.empty()) return array_for(parameter);
    if (random_.percent(20)) return constant(parameter.type, parameter.range);
    const bool own = std::ranges::count(function_->parameters, &parameter) > 0;
    return own && random_.percent(35) ? place(parameter) : value_for(parameter.type, parameter.range);
}

std::optional<Expression> Generator::any_call(std::optional<Type> type, bool effects) {
    std::vector<const Function*> callees = finished_;
    for (int copies = 0; copies < 2; ++copies) {
        callees.insert(callees.end(), recursion_.group.begin(), recursion_.group.end());
    }
    std::erase_if(callees, [&](const Function* callee) {
        return callee->result != type.value_or(callee->result) || (!callee->pure && (function_->pure || !effects));
    });
    if (callees.empty() || calls_open_ > 1) return std::nullopt;
    return call(*random_.pick(callees));
}

}  // namespace cminus::fuzz
