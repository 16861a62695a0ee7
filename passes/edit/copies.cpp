// Copy propagation, which in SSA is plain substitution: a copy's source dominates every use of its result.
#include "passes/edit/edit.hpp"

namespace cminus::ssa {
namespace {

class Substitution {
public:
    explicit Substitution(const Function& function) : value_count_(function.values.size()) {}

    /// Most runs find nothing, so the table is made only now.
    void add(ValueId value, const Operand& replacement) {
        replacement_.resize(value_count_, ValueId{});
        const Operand original = resolve(replacement);
        if (value_of(original) != value) replacement_[value] = original;
    }
    bool replaces(ValueId value) const { return !replacement_.empty() && replacement_[value] != Operand(ValueId{}); }

    Operand resolve(Operand operand) {
        Operand last = operand;
        while (value_of(last) && replaces(value_of(last))) last = replacement_[value_of(last)];
        while (operand != last) operand = std::exchange(replacement_[value_of(operand)], last);
        return last;
    }

private:
    std::size_t value_count_;
    IdVector<ValueId, Operand> replacement_;  ///< No value where there is none.
};

/// The one value, besides its own, that a phi can take.
std::optional<Operand> only_choice(const Phi& phi, Substitution& substitution) {
    std::optional<Operand> only;
    for (const Phi::Input& input : phi.inputs) {
        const Operand value = substitution.resolve(input.value);
        if (value_of(value) == phi.result || value == only) continue;
        if (only) return std::nullopt;
        only = value;
    }
    return only;
}

bool erase_trivial_phis(Function& function, Substitution& substitution) {
    std::size_t erased = 0;
    for (const BlockId block : function.order) {
        erased += std::erase_if(function[block].phis, [&](const Phi& phi) {
            const std::optional<Operand> only = only_choice(phi, substitution);
            if (only) substitution.add(phi.result, *only);
            return only.has_value();
        });
    }
    return erased > 0;
}

}  // namespace

bool forward_copies(Function& function) {
    Substitution substitution(function);
    bool changed = erase_instructions(function, [&](const Instruction& instruction) {
        const auto* copy = get_if<Copy>(&instruction.operation);
        if (copy) substitution.add(instruction.result, copy->source);
        return copy != nullptr;
    });
    // Removing one phi can make another trivial.
    while (erase_trivial_phis(function, substitution)) changed = true;
    if (changed) for_each_operand(function, [&](Operand& operand) { operand = substitution.resolve(operand); });
    return changed;
}

}  // namespace cminus::ssa
