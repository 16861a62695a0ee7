// `mir` as text. A register is `sum` while it is virtual and `r1:sum` once it is real; `#5` and `[@size]` are
// constants.
#pragma once

#include <functional>
#include <string>

#include "ir/listing.hpp"
#include "ir/mir/mir.hpp"
#include "ir/tac/names.hpp"

namespace cminus::mir {

template <AnyModule Module>
Listing print(const Module& module);

/// Spells the parts of one function. Repeated names are numbered in the order of their ids, and so is a value that has
/// the name of a register.
class Printer {
public:
    template <AnyModule Module>
    Printer(const Module& module, const typename Module::Function& function)
        : module_(module),
          function_(function),
          has_addresses_(Module::stage == Stage::framed),
          name_of_function_([&module](FunctionId id) { return module.functions[id].name; }),
          labels_(tac::NameSpace().claim_all(function.blocks)) {
        name_values_and_slots();
    }

    const std::string& value(ValueId value) const { return values_[value]; }
    const std::string& label(BlockId block) const { return labels_[block]; }
    const std::string& slot(SlotId slot) const { return slots_[slot]; }
    std::string operand(Register operand) const;
    std::string symbol_name(const Symbol& symbol) const;
    std::string callee(const Call& made) const;
    std::string callee(const TailCall& made) const { return name_of_function_(made.callee); }

    /// Or a terminator.
    template <class Instruction>
    std::string instruction(const Instruction& instruction) const {
        return visit([this](const auto& node) { return this->spell(node); }, instruction.node);
    }

private:
    void name_values_and_slots();
    std::string address(const Symbol& symbol, Word d, Register base) const;
    std::string call(std::string_view name, const std::vector<Register>& arguments) const;
    std::string test(const Condition& condition) const;

    std::string spell(const Constant& constant) const;
    std::string spell(const Operation& operation) const;
    std::string spell(const Check& check) const;
    std::string spell(const Call& made) const;
    std::string spell(const Move& move) const;
    std::string spell(const Spill& spill) const;
    std::string spell(const Reload& reload) const;
    std::string spell(const LoadConstant& load) const;
    static std::string spell(const MoveStack& move);
    std::string spell(const ReturnIf& early) const;
    std::string spell(const Jump& jump) const;
    std::string spell(const Branch& branch) const;
    std::string spell(const Return& leave) const;
    std::string spell(const TailCall& made) const;
    std::string spell(const JumpTable& table) const;
    std::string spell(const Halt& halt) const;

    const ModuleData& module_;
    const FunctionData& function_;
    bool has_addresses_;
    std::function<std::string(FunctionId)> name_of_function_;
    IdVector<BlockId, std::string> labels_;
    IdVector<ValueId, std::string> values_;
    IdVector<SlotId, std::string> slots_;
};

}  // namespace cminus::mir
