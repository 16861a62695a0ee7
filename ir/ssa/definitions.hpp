// Where each value is defined, and how often it is used.
#pragma once

#include "ir/ssa/traverse.hpp"

namespace cminus::ssa {

/// `base + amount`.
struct Sum {
    Operand base;
    Word amount = 0;
};

/// Points into the function: an instruction may be rewritten in place, but not added to a block or removed from it.
class Definitions {
public:
    explicit Definitions(const Function& function);

    /// The entry for a parameter or a constant; none for a value that is newer than this table.
    BlockId block(const Operand& operand) const { return value_of(operand) ? site(operand).block : entry_; }
    const Instruction* instruction(const Operand& operand) const { return site(operand).instruction; }
    const Phi* phi(const Operand& operand) const { return site(operand).phi; }

    /// The operation that defines an operand, if it is of this kind.
    template <class Kind>
    const Kind* as(const Operand& operand) const {
        const Instruction* definition = instruction(operand);
        return definition ? get_if<Kind>(&definition->operation) : nullptr;
    }
    const Binary* as(Arithmetic op, const Operand& operand) const {
        const auto* binary = as<Binary>(operand);
        return binary && binary->op == op ? binary : nullptr;
    }

    /// Splits off the constant of `x add 3`. Any other operand is itself plus 0.
    Sum as_sum(const Operand& operand) const {
        const Binary* sum = as(Arithmetic::add, operand);
        return sum && is<Integer>(sum->right) ? Sum{sum->left, *constant_of(sum->right)} : Sum{operand};
    }

    /// Replaces an operand by what it is a copy of.
    void skip_copies(Operand& operand) const {
        while (const Copy* copy = as<Copy>(operand)) operand = copy->source;
    }

private:
    struct Site {
        BlockId block;
        const Instruction* instruction = nullptr;
        const Phi* phi = nullptr;
    };
    Site site(const Operand& operand) const {
        const ValueId value = value_of(operand);
        return sites_.contains(value) ? sites_[value] : Site{};
    }

    BlockId entry_;
    IdVector<ValueId, Site> sites_;
};

IdVector<ValueId, int> count_uses(const Function& function);

}  // namespace cminus::ssa
